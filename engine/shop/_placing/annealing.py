"""Simulated annealing on vectors of costs.

A change is judged at the first level where the costs differ, against the usual size of a step
for the worse at that level. So no scale has to be chosen for any objective.
"""

import math
from typing import NamedTuple

from ...kernels import below, kernel, new_dice, uniform
from .._core.records import NONE, Shop
from .costs import order_end
from .faults import task_faults
from .records import Board

_DRAWS = 8
"""How many orders are drawn in the hope of one in trouble."""


class Annealing(NamedTuple):
    dice: list[int]
    current: list[float]
    candidate: list[float]
    best: list[float]
    usual: list[float]
    """For each level, the running mean of the logarithm of a step for the worse."""


def annealing_for(shop: Shop, seed: int) -> Annealing:
    levels = len(shop.terms) + 2
    current, candidate, best, usual = ([value] * levels for value in (0.0, 0.0, math.inf, 0.0))
    return Annealing(new_dice(seed), current, candidate, best, usual)


@kernel
def accepts(annealing: Annealing, heat: float) -> bool:
    """Whether to go from the current costs to the candidate's, which then become current.
    Without heat, only a gain will do."""
    for level in range(len(annealing.current)):
        step = annealing.candidate[level] - annealing.current[level]
        if step > 0:
            annealing.usual[level] += 0.02 * (math.log(step) - annealing.usual[level])
            if step > -heat * math.exp(annealing.usual[level]) * math.log(uniform(annealing.dice)):
                return False
            if level == 0 and annealing.current[0] == 0:
                return False
        if step != 0:
            break
        if heat == 0 and level == len(annealing.current) - 1:
            return False
    copy_costs(annealing.candidate, annealing.current)
    return True


@kernel
def is_record(annealing: Annealing) -> bool:
    """Whether the current costs, guidance aside, are the best yet, which they then become."""
    for level in range(len(annealing.current) - 1):
        if annealing.current[level] < annealing.best[level]:
            copy_costs(annealing.current, annealing.best)
            return True
        if annealing.current[level] > annealing.best[level]:
            break
    return False


@kernel
def copy_costs(source: list[float], target: list[float]) -> None:
    for level in range(len(source)):
        target[level] = source[level]


@kernel
def troubled_task(shop: Shop, board: Board, annealing: Annealing) -> int:
    """A task that breaks a rule, or one of a late order or, failing that, of one that ends last."""
    chosen, latest, seen = 0, -1, 0
    for task in range(len(shop.tasks) if annealing.current[0] > 0 else 0):
        if task_faults(shop, board, task):
            seen += 1
            chosen = task if below(annealing.dice, seen) == 0 else chosen
    if seen:
        return chosen
    for _ in range(_DRAWS + len(shop.orders) // _DRAWS):
        task = below(annealing.dice, len(shop.tasks))
        order = shop.jobs[shop.tasks[task].job].order
        if order == NONE:
            continue
        end = order_end(shop, board, order)
        if end > shop.orders[order].due:
            return task
        if end > latest:
            chosen, latest = task, end
    return chosen


@kernel
def copy_board(source: Board, target: Board) -> None:
    """Not for plain lists: it would share their records."""
    for index in range(source.totals[0].used):
        target.bookings[index] = source.bookings[index]
    for index in range(len(source.cursors)):
        target.cursors[index] = source.cursors[index]
    for index in range(len(source.busy)):
        target.busy[index] = source.busy[index]
    for index in range(len(source.last_asked)):
        target.last_asked[index] = source.last_asked[index]
    for index in range(len(source.placements)):
        target.placements[index] = source.placements[index]
    for index in range(len(source.holds)):
        target.holds[index] = source.holds[index]
    for index in range(len(source.funds)):
        target.funds[index] = source.funds[index]
    removals, changes_made = target.totals[0].removals, target.totals[0].changes_made
    target.totals[0] = source.totals[0]
    target.totals[0].removals, target.totals[0].changes_made = removals + 1, changes_made
