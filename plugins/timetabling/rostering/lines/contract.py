"""A worker's rules in numbers: an automaton for the order of days, and budgets for the totals."""

from typing import NamedTuple

import numpy as np

from ..period import SATURDAY, SUNDAY
from ..plan import Line, RosterPlan, Share, Worker
from .automaton import DEAD, OFF, START, UNLIMITED, Array, Automaton, automaton_of

_NO_SHARE = Share(0, 0, 0)


class Contract(NamedTuple):
    order: Automaton
    start: int
    closing: Array
    """By state after the last day: zero if the line may end in it, and otherwise infinite."""
    weekday: Array
    """By day. All are Mondays where weekends need no counting."""
    weekends: int
    length: Array
    """By choice."""
    min_work: int
    max_work: int
    limited: Array
    """The choices that have a limit or a fair share."""
    limits: Array
    fair: Array
    """For weekends, and then for each limited choice: the least and the most of its limit that it
    is fair to leave unused, and the penalty for each one outside that."""


def contract_of(plan: RosterPlan, worker: Worker) -> Contract:
    days = plan.period.days
    length = np.array([0, *(shift.length for shift in plan.shifts.values())], np.int64)
    order = automaton_of(plan, worker, length)
    limited = {
        choice: shift
        for choice, shift in enumerate(plan.shifts, 1)
        if worker.max_shifts.get(shift, shift in worker.shares)
    }
    weekends = len({plan.period.weekend(day) for day in range(days)} - {None})
    limits = [
        weekends if worker.max_weekends is None else min(weekends, worker.max_weekends),
        *(min(days, worker.max_shifts.get(shift, days)) for shift in limited.values()),
    ]
    shares = (worker.shares.get(shared, _NO_SHARE) for shared in (None, *limited.values()))
    fair = [(n - s.most, n - s.least, s.weight) for n, s in zip(limits, shares, strict=True)]
    contract = Contract(
        order=order,
        start=START,
        closing=np.where(np.arange(order.step.shape[1]) == DEAD, np.inf, 0.0),
        weekday=np.array([plan.period.weekday(day) for day in range(days)], np.int64),
        weekends=limits[0],
        length=length,
        min_work=worker.min_work - worker.credit,
        max_work=UNLIMITED if worker.max_work is None else worker.max_work - worker.credit,
        limited=np.array(list(limited), np.int64),
        limits=np.array(limits[1:], np.int64),
        fair=np.array(fair, np.int64),
    )
    return _without_idle_limits(contract)


def within(contract: Contract, line: Array, days: slice) -> Contract:
    """What is left of the contract for some days, while the rest of the line stays as it is.

    The days must not end between a Saturday and its Sunday.
    """
    outside, order = line.copy(), contract.order
    outside[days] = OFF
    work, spare = int(contract.length[outside].sum()), spare_of(contract, outside)
    start = contract.start
    for layer, choice in zip(order.layer.tolist(), line[: days.start].tolist(), strict=False):
        start = int(order.step[layer, start, choice])
    left = contract._replace(
        order=order._replace(layer=order.layer[days]),
        start=start,
        closing=_closing(contract, line, days.stop),
        weekday=contract.weekday[days],
        weekends=int(spare[0]),
        min_work=contract.min_work - work,
        max_work=contract.max_work - work,
        limits=spare[1:],
    )
    return _without_idle_limits(left)


def unfairness(contract: Contract, line: Array) -> int:
    """The penalty for how far the line is from the worker's fair shares."""
    least, most, weights = contract.fair.T
    if not weights.any():
        return 0
    spare = spare_of(contract, line)
    return int(weights @ np.maximum(0, np.maximum(least - spare, spare - most)))


def costs_of(plan: RosterPlan, worker: Worker) -> Array:
    """By day and choice: the weight of the requests that it goes against, or infinity."""
    shifts = [None, *plan.shifts]
    costs = np.zeros((plan.period.days, len(shifts)))
    for request in worker.requests:
        costs[request.day] += [0 if request.is_met_by(s) else request.weight for s in shifts]
    costs[:, [shift is not None and not worker.takes(shift) for shift in shifts]] = np.inf
    costs[sorted(worker.days_off), 1:] = np.inf
    for day, pinned in worker.pins.items():
        costs[day, [shift != pinned for shift in shifts]] = np.inf
    return costs


def encoded(plan: RosterPlan, line: Line) -> Array:
    choices = {shift: choice for choice, shift in enumerate(plan.shifts, 1)}
    days = range(plan.period.days)
    return np.array([choices.get(line.get(day, ""), OFF) for day in days], np.int64)


def decoded(plan: RosterPlan, line: Array) -> Line:
    shifts = list(plan.shifts)
    return {day: shifts[choice - 1] for day, choice in enumerate(line.tolist()) if choice != OFF}


def spare_of(contract: Contract, line: Array) -> Array:
    """What the line leaves of the limit on weekends, and of that on each limited choice."""
    worked = line != OFF
    saturdays = worked & (contract.weekday == SATURDAY)
    lone_sundays = worked & (contract.weekday == SUNDAY) & ~np.append(False, worked[:-1])
    counts = np.bincount(line, minlength=len(contract.length))[contract.limited]
    weekends = contract.weekends - saturdays.sum() - lone_sundays.sum()
    return np.append(weekends, contract.limits - counts)


def _closing(contract: Contract, line: Array, first: int) -> Array:
    """Once the states that survive have all become one, the days after can tell no more."""
    order, states = contract.order, np.arange(len(contract.closing))
    for layer, choice in zip(order.layer[first:], line[first:], strict=True):
        states = order.step[layer, states, choice]
        if len(set(states.tolist()) - {DEAD}) <= 1:
            return np.where(states == DEAD, np.inf, 0.0)
    closing: Array = contract.closing[states]
    return closing


def _without_idle_limits(contract: Contract) -> Contract:
    """A limit that cannot be reached would only make the search keep more lines apart."""
    weekday, is_shared = contract.weekday, contract.fair[:, 2] > 0
    fitting = contract.max_work // np.maximum(1, contract.length[contract.limited])
    fitting[contract.length[contract.limited] == 0] = len(weekday)
    matters = (contract.limits < np.minimum(len(weekday), fitting)) | is_shared[1:]
    contract = contract._replace(
        limited=contract.limited[matters],
        limits=contract.limits[matters],
        fair=contract.fair[np.append(True, matters)],
    )
    weekends = (weekday == SATURDAY).sum() + (weekday[0] == SUNDAY)
    if contract.weekends >= weekends and not is_shared[0]:
        return contract._replace(weekday=np.zeros_like(weekday), weekends=0)
    return contract
