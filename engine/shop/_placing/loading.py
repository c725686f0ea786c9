"""Putting the pieces of an existing schedule on a board, as far as they fit."""

from collections.abc import Iterable, Iterator

from .._core import Core
from .._schedule import Schedule
from .booking import fits
from .decoding import trial_of
from .records import Board, Booking, Trial


def sound_trials(
    core: Core, board: Board, schedule: Schedule, tasks: Iterable[int]
) -> Iterator[Trial]:
    """These tasks as the schedule has them, to book one by one, but for any that collide."""
    for task in tasks:
        trial = trial_of(core, board, task, schedule.work.get(core.keys[task], ()))
        if trial and all(fits(core.shop, board, claim) for claim in claims_of(board, trial)):
            yield trial


def claims_of(board: Board, trial: Trial) -> list[Booking]:
    return board.claims[trial.first_claim : trial.last_claim]
