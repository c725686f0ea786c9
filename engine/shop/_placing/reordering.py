"""A search over priorities: change a few preferences, and build the whole schedule again."""

import math
from typing import NamedTuple

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .annealing import (
    Annealing,
    accepts,
    copy_board,
    copy_costs,
    is_record,
    troubled_task,
)
from .costs import evaluate, order_end
from .dispatching import Agenda, Preference, dispatch
from .records import Board


class Priorities(NamedTuple):
    current: list[Preference]
    candidate: list[Preference]


class Boards(NamedTuple):
    base: Board
    """What every schedule is built on: nothing, or pinned work as it stands."""
    current: Board
    candidate: Board
    best: Board


@kernel
def reorder(
    shop: Shop,
    boards: Boards,
    agenda: Agenda,
    priorities: Priorities,
    annealing: Annealing,
    in_series: bool,
    steps: int,
    heat: float,
    reach: int,
) -> None:
    """Take some steps, in which keys move by up to about `reach`. With no steps, just build the
    current preferences and go on from there."""
    for _ in range(max(1, steps)):
        _copy_preferences(priorities.current, priorities.candidate)
        while steps:
            _mutate(shop, boards.current, priorities.candidate, annealing, reach)
            if uniform(annealing.dice) > 0.3:
                break
        copy_board(boards.base, boards.candidate)
        dispatch(shop, boards.candidate, agenda, priorities.candidate, in_series)
        if boards.candidate.totals[0].overflow:
            return
        evaluate(shop, boards.candidate, annealing.candidate)
        if steps == 0:
            copy_costs(annealing.candidate, annealing.current)
        if steps == 0 or accepts(annealing, heat):
            _copy_preferences(priorities.candidate, priorities.current)
            copy_board(boards.candidate, boards.current)
            if is_record(annealing):
                copy_board(boards.current, boards.best)


@kernel
def _mutate(
    shop: Shop, board: Board, preferences: list[Preference], annealing: Annealing, reach: int
) -> None:
    shift = reach * math.exp(-3.5 * uniform(annealing.dice))
    task = below(annealing.dice, len(preferences))
    if uniform(annealing.dice) < 0.4:
        task, shift = troubled_task(shop, board, annealing), -shift
    elif uniform(annealing.dice) < 0.35:
        shift = -shift
    job, move = shop.jobs[shop.tasks[task].job], uniform(annealing.dice)
    if move < 0.4:
        first = job.first_task if move < 0.3 else task
        for other in range(first, job.last_task):
            preferences[other].key += shift
    elif move < 0.65:
        preferences[task].key += shift
    elif move < 0.7:
        _hurry_the_late(shop, board, preferences, annealing, abs(shift))
    else:
        _change_choice(shop, board, preferences[task], task, annealing)


@kernel
def _hurry_the_late(
    shop: Shop, board: Board, preferences: list[Preference], annealing: Annealing, shift: float
) -> None:
    """Many late orders at once, the heavier the further."""
    share = uniform(annealing.dice)
    for index in range(len(shop.orders)):
        order = shop.orders[index]
        if order.first_task == order.last_task:
            continue
        if order_end(shop, board, index) > min(order.due, shop.tasks[order.first_task].deadline):
            step = (
                shift * order.weight / (1 + order.weight)
                if uniform(annealing.dice) < share
                else 0.0
            )
            for task in range(order.first_task, order.last_task):
                preferences[task].key -= step


@kernel
def _change_choice(
    shop: Shop, board: Board, preference: Preference, task: int, annealing: Annealing
) -> None:
    facts, placed, move = shop.tasks[task], board.placements[task], uniform(annealing.dice)
    if facts.first_mode == facts.last_mode:
        return
    mode = shop.modes[facts.first_mode]
    if mode.batch != NONE and uniform(annealing.dice) < 0.4:
        preference.joining = int(mode.work * (12 * uniform(annealing.dice) ** 3 - 1))
    elif move < 0.4 and facts.last_mode - facts.first_mode > 1:
        drawn = facts.first_mode + below(annealing.dice, facts.last_mode - facts.first_mode)
        preference.mode = NONE if preference.mode != NONE and move < 0.2 else drawn
    elif move < 0.65 and mode.first_seat < mode.last_seat:
        preference.crew_choice = below(annealing.dice, shop.first_pool - shop.first_worker)
    elif move < 0.85:
        preference.patience = 0 if preference.patience else 1 + below(annealing.dice, mode.work + 1)
    elif preference.floor or placed.mode == NONE:
        preference.floor = 0
    else:
        room = facts.latest - placed.start if facts.latest < NEVER else mode.work
        preference.floor = placed.start + 1 + below(annealing.dice, max(0, room))


@kernel
def _copy_preferences(source: list[Preference], target: list[Preference]) -> None:
    for task in range(len(source)):
        target[task] = source[task]
