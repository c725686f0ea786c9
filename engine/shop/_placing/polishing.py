"""Making a repair gentler: refitting or inserting what has moved, and keeping what does less harm.

A step is judged by the tasks that it has touched, so it costs the same in a shop of any size.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .arcs import is_held, ready_time
from .booking import begin_change, has_room, keep_change, undo_change
from .costs import has_moved, order_end
from .faults import faults, task_faults
from .inserting import insert
from .records import Board, Position
from .refitting import choose_at_random, fit
from .rivals import Turn, remove_obstacle, remove_rivals

_DRAWS = 4
_MOST_RIVALS = 3
_MOST_TURNS = 40
_SHARE_OF_INSERTIONS = 0.5
_LONG_JOB = 50
"""Refitting a job with more tasks, as a project is, would reshuffle much of the schedule."""
_STEPS_PER_MOVE = 1000


@dataclass(slots=True)
class Prices:
    """What harm counts for, in ticks of lateness."""

    move: float = 0.0
    other_machine: float = 0.0
    other_crew: float = 0.0
    """For a task that has not moved, but is booked anew."""
    shift: float = 0.0
    """For the square of how far a task has moved."""
    delay: float = 0.0
    """For the square of how much later an order ends."""
    lateness: float = 0.0
    net_lateness: float = 0.0
    """For what all orders together are later than they were. It pays to make up for harm with
    gains for other late orders, but no further."""
    changeover: float = 0.0
    long_delay: float = math.inf
    """Past this, the price of a delay grows only in proportion."""
    heat: float = 0.0
    """About how much more harm a search may accept at first."""


@dataclass(slots=True)
class Promise:
    """An order's `end` before the repair, and up to when it is no later than it may be."""

    end: int = NEVER
    due: int = NEVER
    weight: float = 0.0
    closes: int = NEVER
    opens: int = NEVER
    """The next weekend or holiday, which is no part of a delay."""
    on_time: int = NEVER
    harm: float = 0.0
    net: float = 0.0
    change: int = 0


class Past(NamedTuple):
    """The schedule that is being repaired, with the polishing's scratch space."""

    olds: list[Position]
    """A task that was not sound there has no leader."""
    order: list[int]
    promises: list[Promise]
    prices: list[Prices]
    harms: list[float]
    """For each task, and last the sum of all."""
    moved: list[int]


@kernel
def polish(
    shop: Shop,
    board: Board,
    past: Past,
    turns: list[Turn],
    dice: list[int],
    effort: int,
    heat: float,
) -> None:
    """Search for so much `Totals.effort`. Leaves the sum of the harm in `past.harms`."""
    totals, prices, count, harm, net = board.totals[0], past.prices[0], 0, 0.0, 0.0
    for task in range(len(shop.tasks)):
        past.harms[task] = _task_harm(shop, board, past, task)
        harm += past.harms[task]
        if past.harms[task] or has_moved(shop, board, task):
            past.moved[count], count = task, count + 1
    for order in range(len(shop.orders)):
        promise = past.promises[order]
        promise.harm, promise.net = _order_harm(shop, board, past, order)
        promise.change, harm, net = 0, harm + promise.harm, net + promise.net
    broken = faults(shop, board) if effort and totals.intricate else 0.0
    totals.effort, since = 0, _first_disturbance(shop, board, past, count)
    for _ in range(_STEPS_PER_MOVE * count):
        if totals.effort >= effort:
            break
        changeover, unsound = totals.changeover, totals.squeezed + totals.unprepared
        seed = _seed(shop, board, past, dice, count)
        begin_change(board)
        if uniform(dice) < _SHARE_OF_INSERTIONS:
            insert(shop, board, past.olds, turns, dice, seed)
        else:
            _refit(shop, board, past, turns, dice, seed, since)
        more, later = _added_harm(shop, board, past, False)
        more += prices.net_lateness * (max(0.0, net + later) - max(0.0, net))
        more += prices.changeover * (totals.changeover - changeover)
        allowed = -heat * (1 - totals.effort / effort) ** 2 * math.log(uniform(dice))
        is_sound = totals.squeezed + totals.unprepared <= unsound and not totals.overflow
        if more < allowed - 1e-9 and is_sound and _is_valid(shop, board, broken):
            count = _note_moved(shop, board, past, count)
            harm, net = harm + _added_harm(shop, board, past, True)[0], net + later
            keep_change(shop, board)
        else:
            undo_change(shop, board)
        totals.overflow, totals.effort = 0, totals.effort + 4 * totals.noted
    harm += prices.net_lateness * max(0.0, net)
    past.harms[len(shop.tasks)] = harm + prices.changeover * totals.changeover


@kernel
def _first_disturbance(shop: Shop, board: Board, past: Past, count: int) -> int:
    since = NEVER
    for index in range(count):
        task = past.moved[index]
        since = min(since, board.placements[task].first, shop.tasks[task].baseline_start)
    return since


@kernel
def _seed(shop: Shop, board: Board, past: Past, dice: list[int], count: int) -> int:
    """One of the tasks that have moved. Those whose orders suffer most are likelier."""
    chosen, most = past.moved[below(dice, count)], 0.0
    for _ in range(below(dice, 1 + _DRAWS + count // 8)):
        task = past.moved[below(dice, count)]
        order = shop.jobs[shop.tasks[task].job].order
        harm = past.harms[task] + (0.0 if order == NONE else past.promises[order].harm)
        if past.harms[task] and harm > most and not is_held(shop, board, task):
            chosen, most = task, harm
    return chosen


@kernel
def _refit(
    shop: Shop, board: Board, past: Past, turns: list[Turn], dice: list[int], seed: int, since: int
) -> None:
    """A task that is held up may take one more job off the board, and that job's tasks likewise.
    A long job stays as it is before the time `since` which the schedule is disturbed."""
    position, count = 0, remove_rivals(shop, board, turns, dice, seed, _MOST_RIVALS)
    pushing = uniform(dice)
    while position < count:
        task = turns[position].task
        if count < _MOST_TURNS and uniform(dice) < pushing and _is_held_up(shop, board, past, task):
            count = remove_obstacle(shop, board, turns, dice, position, count)
        position += 1
        choose_at_random(shop, board, task, dice)
        placed, was = board.placements[task], past.olds[task]
        if uniform(dice) < 0.25:
            placed.wanted_mode = was.mode
        if uniform(dice) < 0.5:
            placed.floor = was.start
        may_stay = 0.95 if shop.tasks[task].job != shop.tasks[seed].job else 0.4
        is_staying = shop.tasks[task].baseline_start < NEVER and uniform(dice) < may_stay
        job = shop.jobs[shop.tasks[task].job]
        if job.last_task - job.first_task > _LONG_JOB:
            is_staying = is_staying or shop.tasks[task].baseline_start < since
            placed.floor = max(placed.floor, min(since, shop.tasks[task].baseline_start))
        fit(shop, board, past.olds, task, is_staying)


@kernel
def _is_held_up(shop: Shop, board: Board, past: Past, task: int) -> bool:
    """Whether a task that is off the board has moved, or has to."""
    was = past.olds[task]
    if past.harms[task] or ready_time(shop, board, task) > was.first:
        return True
    return was.leader == task and not has_room(shop, board, past.olds, task)


@kernel
def _added_harm(shop: Shop, board: Board, past: Past, keeps: bool) -> tuple[float, float]:
    """By the present change, and the net lateness likewise."""
    totals, total, later = board.totals[0], 0.0, 0.0
    stamp = 2 * totals.change + keeps
    for index in range(totals.noted):
        task = board.noted[index]
        harm, order = _task_harm(shop, board, past, task), shop.jobs[shop.tasks[task].job].order
        total += harm - past.harms[task]
        past.harms[task] = harm if keeps else past.harms[task]
        if order != NONE and past.promises[order].change != stamp:
            promise = past.promises[order]
            harm, net = _order_harm(shop, board, past, order)
            total, later, promise.change = (
                total + harm - promise.harm,
                later + net - promise.net,
                stamp,
            )
            if keeps:
                promise.harm, promise.net = harm, net
    return total, later


@kernel
def _is_valid(shop: Shop, board: Board, broken: float) -> bool:
    for index in range(board.totals[0].noted):
        if task_faults(shop, board, board.noted[index]):
            return False
    return not board.totals[0].intricate or faults(shop, board) <= broken


@kernel
def _note_moved(shop: Shop, board: Board, past: Past, count: int) -> int:
    for index in range(board.totals[0].noted):
        task = board.noted[index]
        is_new = not past.harms[task] and _task_harm(shop, board, past, task) > 0
        if is_new and count < len(past.moved):
            past.moved[count], count = task, count + 1
    return count


@kernel
def _task_harm(shop: Shop, board: Board, past: Past, task: int) -> float:
    facts, placed, prices = shop.tasks[task], board.placements[task], past.prices[0]
    if not has_moved(shop, board, task):
        return prices.other_crew * (placed.chain != past.olds[task].chain)
    is_elsewhere = shop.modes[placed.mode].machine != facts.baseline_machine
    shift = float(placed.start - facts.baseline_start)
    return prices.move + prices.other_machine * is_elsewhere + prices.shift * shift * shift


@kernel
def _order_harm(shop: Shop, board: Board, past: Past, order: int) -> tuple[float, float]:
    promise, prices, end = past.promises[order], past.prices[0], order_end(shop, board, order)
    delay = max(0, end - promise.end - max(0, min(end, promise.opens) - promise.closes))
    squared = float(min(delay, prices.long_delay))
    late = promise.weight * max(0, end - promise.due)
    gain = promise.weight * max(0, promise.end - max(end, promise.on_time))
    return prices.lateness * late + prices.delay * squared * (2 * delay - squared), late - gain
