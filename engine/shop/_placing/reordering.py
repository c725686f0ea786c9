"""A search over priorities: change some preferences, and build the whole schedule again.

In a crowded shop, any change upsets all that comes after it, so the cost of one build says little
about the change. But each order's own lateness says much. So while orders are late, most steps
hurry those that were late in the last few builds, kept or not: the squeaky wheel of Joslin and
Clements (1999), tied to the current priorities.
"""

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

_HURRYING_SHARE = 0.95
"""Of the steps. It is less in a small plan, where single changes tell."""
_MEMORY = 0.8
"""What is left of an order's lead after one more build."""
_GAIN = 0.06
"""The lead for each tick that an order of the usual weight is late."""
_JITTER = 0.1
"""Of the reach: by how much a key varies at random, so that close calls go both ways."""


class Priorities(NamedTuple):
    current: list[Preference]
    candidate: list[Preference]
    leads: list[float]
    """For each order, by how much the next candidate hurries it."""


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
    is_late = _note_lateness(shop, boards.current, priorities.leads, reach)
    share = min(_HURRYING_SHARE, len(shop.tasks) / 200)
    for _ in range(max(1, steps)):
        _copy_preferences(priorities.current, priorities.candidate)
        is_hurrying = steps > 0 and is_late and uniform(annealing.dice) < share
        if is_hurrying:
            _hurry(shop, priorities, annealing.dice, reach)
        while steps and not is_hurrying:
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
        is_kept = steps == 0 or accepts(annealing, heat)
        if is_kept:
            if not is_hurrying:
                _copy_preferences(priorities.candidate, priorities.current)
            copy_board(boards.candidate, boards.current)
            if is_record(annealing):
                copy_board(boards.current, boards.best)
            _spend_leads(shop, priorities, is_hurrying)
        if is_kept or is_hurrying:
            is_any_late = _note_lateness(shop, boards.candidate, priorities.leads, reach)
            is_late = is_any_late if is_kept else is_late


@kernel
def _note_lateness(shop: Shop, board: Board, leads: list[float], reach: int) -> bool:
    """Let the leads fade, and add to those of the late orders. Tells whether there are any. A
    missed deadline counts as a missed due date of a heavy order."""
    usual, counts_lateness, is_any_late = 0.0, False, False
    for index in range(len(shop.orders)):
        usual += shop.orders[index].weight / len(shop.orders)
    for index in range(len(shop.terms)):
        counts_lateness |= shop.terms[index].tardiness + shop.terms[index].late_jobs > 0
    for index in range(len(shop.orders)):
        order, end, late = shop.orders[index], order_end(shop, board, index), 0.0
        if counts_lateness and end > order.due and order.weight:
            late = (end - order.due) * order.weight / usual
        if order.first_task < order.last_task:
            late = max(late, 4.0 * (end - shop.tasks[order.last_task - 1].deadline))
        leads[index] = _MEMORY * leads[index] + _GAIN * min(late, reach)
        is_any_late |= late > 0
    return is_any_late


@kernel
def _hurry(shop: Shop, priorities: Priorities, dice: list[int], reach: int) -> None:
    jitter = _JITTER * reach * uniform(dice)
    for index in range(len(shop.orders)):
        for task in range(shop.orders[index].first_task, shop.orders[index].last_task):
            chance = jitter * (2 * uniform(dice) - 1)
            priorities.candidate[task].key += chance - priorities.leads[index]


@kernel
def _spend_leads(shop: Shop, priorities: Priorities, are_kept: bool) -> None:
    """The jitter is never kept: it would add up, and blur what has been learnt."""
    for index in range(len(shop.orders)):
        for task in range(shop.orders[index].first_task, shop.orders[index].last_task):
            priorities.current[task].key -= priorities.leads[index] * are_kept
        priorities.leads[index] = 0.0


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
    elif move < 0.7:
        preferences[task].key += shift
    else:
        _change_choice(shop, board, preferences[task], task, annealing)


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
