"""A worker's rules in numbers: an automaton for the order of days, and budgets for the totals."""

from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..period import SATURDAY, SUNDAY
from ..plan import Line, RosterPlan, Shift, Worker

Array: TypeAlias = NDArray[Any]

OFF = 0
DEAD = 0
"""The state after a broken rule."""
_UNLIMITED = 2**60


class Contract(NamedTuple):
    step: Array
    """By state and choice: the state on the next morning."""
    working: Array
    """By state: whether the day before was worked."""
    start: int
    closing: Array
    """By state: zero if the line may end in it, and otherwise infinite."""
    weekday: Array
    """By day. All are Mondays where weekends need no counting."""
    weekends: int
    length: Array
    """By choice."""
    min_work: int
    max_work: int
    limited: Array
    """The choices that have a limit."""
    limits: Array


class _Run(NamedTuple):
    """The days on or off that lead up to a morning, as far as the rules need to know them."""

    working: bool
    days: int
    may_end: bool
    barred: frozenset[str] = frozenset()


def contract_of(plan: RosterPlan, worker: Worker) -> Contract:
    days = plan.period.days
    if (worker.max_days_on or 0) >= days:
        worker = replace(worker, max_days_on=None)
    step, working = _automaton(plan, worker)
    limits = {
        choice: worker.max_shifts[shift]
        for choice, shift in enumerate(plan.shifts, 1)
        if worker.max_shifts.get(shift)
    }
    contract = Contract(
        step=step,
        working=working,
        start=1,
        closing=np.where(np.arange(len(step)) == DEAD, np.inf, 0.0),
        weekday=np.array([plan.period.weekday(day) for day in range(days)], np.int64),
        weekends=days if worker.max_weekends is None else worker.max_weekends,
        length=np.array([0, *(shift.length for shift in plan.shifts.values())], np.int64),
        min_work=worker.min_work - worker.credit,
        max_work=_UNLIMITED if worker.max_work is None else worker.max_work - worker.credit,
        limited=np.array(list(limits), np.int64),
        limits=np.array(list(limits.values()), np.int64),
    )
    return _without_idle_limits(contract)


def within(contract: Contract, line: Array, days: slice) -> Contract:
    """What is left of the contract for some days, while the rest of the line stays as it is.

    The days must not end between a Saturday and its Sunday.
    """
    outside = line.copy()
    outside[days] = OFF
    worked = outside != OFF
    saturdays = worked & (contract.weekday == SATURDAY)
    lone_sundays = worked & (contract.weekday == SUNDAY) & ~np.append(False, worked[:-1])
    work = int(contract.length[outside].sum())
    start = contract.start
    for choice in line[: days.start].tolist():
        start = int(contract.step[start, choice])
    left = contract._replace(
        start=start,
        closing=_closing(contract, line[days.stop :]),
        weekday=contract.weekday[days],
        weekends=contract.weekends - int(saturdays.sum() + lone_sundays.sum()),
        min_work=contract.min_work - work,
        max_work=contract.max_work - work,
        limits=contract.limits
        - np.bincount(outside, minlength=len(contract.length))[contract.limited],
    )
    return _without_idle_limits(left)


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


def _automaton(plan: RosterPlan, worker: Worker) -> tuple[Array, Array]:
    shifts = [None, *plan.shifts.values()]
    runs = [_Run(False, 0, True)]
    states = {runs[0]: 1}
    step = [[DEAD] * len(shifts)]
    for run in runs:
        afters = [_after(worker, run, shift) for shift in shifts]
        for after in afters:
            if after and after not in states:
                runs.append(after)
                states[after] = len(runs)
        step.append([states[after] if after else DEAD for after in afters])
    return np.array(step, np.int64), np.array([False, *(run.working for run in runs)])


def _after(worker: Worker, run: _Run, shift: Shift | None) -> _Run | None:
    """A run that begins on the first day may be short: it may have begun before the roster."""
    goes_on = run.days == 0 or run.working == (shift is not None)
    if not goes_on and not run.may_end:
        return None
    days = run.days + 1 if goes_on else 1
    least = worker.min_days_on if shift else worker.min_days_off
    may_end = days >= least or (goes_on and run.may_end)
    if shift is None:
        return _Run(False, 1 if may_end else days, may_end)
    if not worker.takes(shift.name) or shift.name in run.barred:
        return None
    if worker.max_days_on is None:
        days = 1 if may_end else days
    elif days > worker.max_days_on:
        return None
    return _Run(True, days, may_end, frozenset(filter(worker.takes, shift.not_followed_by)))


def _closing(contract: Contract, following: Array) -> Array:
    """Once the states that survive have all become one, the days after can tell no more."""
    states = np.arange(len(contract.step))
    for choice in following:
        states = contract.step[states, choice]
        if len(set(states.tolist()) - {DEAD}) <= 1:
            return np.where(states == DEAD, np.inf, 0.0)
    closing: Array = contract.closing[states]
    return closing


def _without_idle_limits(contract: Contract) -> Contract:
    """A limit that cannot be reached would only make the search keep more lines apart."""
    weekday = contract.weekday
    fitting = contract.max_work // np.maximum(1, contract.length[contract.limited])
    fitting[contract.length[contract.limited] == 0] = len(weekday)
    binding = contract.limits < np.minimum(len(weekday), fitting)
    contract = contract._replace(limited=contract.limited[binding], limits=contract.limits[binding])
    if contract.weekends >= (weekday == SATURDAY).sum() + (weekday[0] == SUNDAY):
        return contract._replace(weekday=np.zeros_like(weekday), weekends=0)
    return contract
