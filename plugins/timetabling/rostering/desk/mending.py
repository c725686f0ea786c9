"""The valid line that differs from a broken one on the fewest days.

It is the solvers' search for a cheapest line, with a high cost on every change and the penalty
to break ties. Over a few weeks it runs as plain Python, so a drag never waits for the compiler.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from ..check import broken_rules
from ..lines.automaton import Array
from ..lines.contract import Contract, contract_of, costs_of, decoded, encoded, within
from ..lines.finder import Finder
from ..lines.ward import stretch
from ..plan import Duty, Line, Roster, RosterPlan, Worker

_REACHES = (6, 21)
"""How many days to either side of an edit may change: the second only if the first fails."""
_QUICK_WIDTH = 24
_THOROUGH_WIDTHS = (200, 5000)
_ROUNDS = 16


def mended_near(
    plan: RosterPlan, roster: Roster, worker: Worker, edited: Mapping[int, str | None]
) -> Line | None:
    """The worker's line in the roster, made valid without a change on the edited days."""
    line = roster.line(worker.name)
    worker = replace(worker, pins={**edited, **worker.pins})
    if not broken_rules(plan, worker, line):
        return line
    contract, choices = contract_of(plan, worker), encoded(plan, line)
    for days in _stretches(plan, edited):
        finder = Finder([within(contract, choices, days)], interpreted=True)
        costs = _costs(plan, roster, worker, days)
        for found in finder.find(0, costs, width=_QUICK_WIDTH, rounds=0).lines:
            mended = decoded(plan, np.r_[choices[: days.start], found, choices[days.stop :]])
            if not broken_rules(plan, worker, mended):
                return mended
    return None


def mended_anywhere(plan: RosterPlan, roster: Roster, worker: Worker) -> Line | None:
    """Any day may change. The compiled search is called on only if the plain one fails."""
    contract = contract_of(plan, worker)
    costs = _costs(plan, roster, worker, slice(0, plan.period.days))
    attempts = [(False, width) for width in _THOROUGH_WIDTHS]
    if plan.period.days <= 2 * _REACHES[-1]:
        attempts.insert(0, (True, _QUICK_WIDTH))
    lines = (_cheapest(contract, costs, interpreted, width) for interpreted, width in attempts)
    return next((decoded(plan, line) for found in lines for line in found), None)


def _cheapest(contract: Contract, costs: Array, interpreted: bool, width: int) -> Array:
    finder = Finder([contract], interpreted=interpreted)
    return finder.find(0, costs, width=width, rounds=0 if interpreted else _ROUNDS).lines


def _stretches(plan: RosterPlan, days: Collection[int]) -> list[slice]:
    near, far = (stretch(plan.period, min(days) - r, max(days) + r + 1) for r in _REACHES)
    return [near] if near == far else [near, far]


def _costs(plan: RosterPlan, roster: Roster, worker: Worker, days: slice) -> Array:
    """One change outweighs all that the penalty can differ by."""
    line, costs = roster.line(worker.name), costs_of(plan, worker)[days]
    for day, today in enumerate(costs, days.start):
        for choice, shift in enumerate(plan.shifts, 1):
            more = -1 if line.get(day) == shift else 1
            today[choice] += more * roster.cost_of_change(plan, Duty(worker.name, day, shift), more)
    largest = np.abs(costs[np.isfinite(costs)]).max(initial=0)
    largest += sum(share.weight for share in worker.shares.values())
    is_change = np.arange(costs.shape[1]) != encoded(plan, line)[days, None]
    weighed: Array = is_change * (2 * len(costs) * largest + 1) + costs
    return weighed
