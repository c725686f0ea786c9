"""Prices for activities, from the shortest schedule in which work may be interrupted.

That is a linear program over the sets of activities that can run together (Mingozzi, Maniezzo,
Ricciardelli and Bianco 1998), solved by column generation. Its dual prices make one more limit,
which often is much tighter than any pool or skill.
"""

from collections.abc import Sequence
from math import floor, inf
from random import Random

import numpy as np
from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted
from ganttry.engine.toolkit.cpsat import new_solver, solve_while
from ganttry.engine.toolkit.highs import Program

from .limits import Limit, Limits

_SCALE = 55440
"""Prices are mostly simple fractions, which stay exact in these parts."""
_GREEDY_TRIES = 12


def priced_limit(limits: Limits, wanted: Wanted, useful: float = 0) -> Limit | None:
    """The tightest limit that was proven while that was wanted, and while there was hope of one
    that the work takes a `useful` time to get through."""
    durations = [activity.shortest for activity in limits.project.activities]
    program = Program()
    for duration in durations:
        program.add_row({}, least=duration)
    sets = {frozenset([activity]) for activity in limits.lasting}
    random = Random(0)
    tightest, longest = None, 0.0
    while sets and wanted():
        for together in sets:
            program.add_column(inf, cost=1, entries=dict.fromkeys(together, 1))
        relaxed = program.relax()
        hope, duals = relaxed.bound, relaxed.duals
        if duals is None or hope < useful:
            break
        prices = [max(0, floor(dual * _SCALE + 1e-4)) for dual in duals]
        sets = _dear_sets(limits, prices, random)
        if not sets:
            dearest = _dearest_set(limits, prices, wanted)
            if dearest is None:
                break
            size = max(1, sum(prices[activity] for activity in dearest))
            if (length := float(np.dot(prices, durations)) / size) > longest:
                tightest, longest = Limit(size, prices), length
            if size <= _SCALE:
                break
            sets = {frozenset(limits.fill([*dearest, *limits.lasting], limits.binding))}
    return tightest


def _dear_sets(limits: Limits, prices: Sequence[int], random: Random) -> set[frozenset[int]]:
    found = set()
    for _ in range(_GREEDY_TRIES):
        order = sorted(limits.lasting, key=lambda n: -(prices[n] + 1) * random.uniform(0.3, 1))
        together = limits.fill(order, limits.binding)
        if sum(prices[activity] for activity in together) > _SCALE * 1.001:
            found.add(frozenset(together))
    return found


def _dearest_set(limits: Limits, prices: Sequence[int], wanted: Wanted) -> list[int] | None:
    priced = [activity for activity in limits.lasting if prices[activity]]
    model = cp_model.CpModel()
    runs = [model.new_bool_var("") for _ in priced]
    for one, other in np.argwhere(np.triu(limits.apart[np.ix_(priced, priced)], 1)):
        model.add_implication(runs[one], ~runs[other])
    for size, takes in map(limits.limit, limits.binding):
        model.add(cp_model.LinearExpr.weighted_sum(runs, [takes[n] for n in priced]) <= size)
    model.maximize(cp_model.LinearExpr.weighted_sum(runs, [prices[n] for n in priced]))
    solver = new_solver(1)
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    if solve_while(solver, model, wanted) != cp_model.OPTIMAL:
        return None
    return [activity for activity, run in zip(priced, runs, strict=True) if solver.value(run)]
