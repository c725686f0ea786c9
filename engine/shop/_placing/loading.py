"""Putting the pieces of an existing schedule on a board, as far as they fit."""

from collections.abc import Iterable

from .._schedule import Schedule
from .booking import commit
from .decoding import trial_of
from .encoding import Encoding
from .pools import pool_stretch
from .records import NONE, Board, Booking, Shop, Trial
from .timeline import seek


def load(encoding: Encoding, board: Board, schedule: Schedule, tasks: Iterable[int]) -> None:
    """Book these tasks as the schedule has them, leaving out any that would collide."""
    for task in tasks:
        trial = trial_of(encoding, board, task, schedule.work.get(encoding.keys[task], ()))
        if trial and all(fits(encoding.shop, board, claim) for claim in claims_of(board, trial)):
            commit(encoding.shop, board, trial)


def claims_of(board: Board, trial: Trial) -> list[Booking]:
    return board.claims[trial.first_claim : trial.last_claim]


def fits(shop: Shop, board: Board, claim: Booking) -> bool:
    """Whether its lane has room for it."""
    lane, start, end = claim.lane, claim.start, claim.end
    if lane >= shop.first_pool:
        return pool_stretch(shop, board, lane, claim.value, start, end) == (start, end)
    return lane == NONE or board.bookings[seek(board, lane, start)].start >= end
