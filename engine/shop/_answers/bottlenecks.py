"""Ranking work centres, skills and pools by what they cost in lateness.

That is found by trial: the schedule is pulled forward with twice as much of one of them.
Waiting alone would mislead, as orders queue at the first step for want of room at a later one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..._objective import Number
from ..._progress import report_progress
from .._check import check
from .._check.measures import lateness, order_ends
from .._own.stated import Succession
from .._plan import Job, Key, Mode, Operation, ShopPlan
from .._schedule import Schedule
from .accounts import Accounts
from .causes import QUEUES, Cause, Stretch
from .searching import pulled_forward

_MOST_TRIED, _MOST_OPERATIONS_IN_TRIALS = 6, 12_000


class Bottleneck(NamedTuple):
    cause: Cause
    name: str
    waited: int
    """By the `waiting` operations: those that decide late orders or, with none late, all."""
    waiting: list[Key]
    cost: Number | None = None
    """The tardiness that goes with twice as much of it. None if that was not tried."""


def work_centre(plan: ShopPlan, machine: str) -> str:
    return plan.machines[machine].group or plan.machines[machine].work_centre or machine


def queues_of(plan: ShopPlan, accounts: Accounts, order: str | None = None) -> list[Bottleneck]:
    """By how long they are still to be waited for, by one order or by all."""
    return _ranked(plan, accounts, (s for s in _stretches(accounts, order) if s.cause in QUEUES))


def short_hours(plan: ShopPlan, accounts: Accounts, order: str | None = None) -> list[Bottleneck]:
    """Work centres, by how long they are still to be waited for outside their working hours. Such
    a one need have no queue, as where a last inspection works days only."""
    off = (s for s in _stretches(accounts, order) if s.cause is Cause.OFF_SHIFT)
    at_machines = (s._replace(cause=Cause.MACHINE) for s in off if s.resource in plan.machines)
    return _ranked(plan, accounts, at_machines)


def bottlenecks(plan: ShopPlan, schedule: Schedule, accounts: Accounts) -> list[Bottleneck]:
    """The costliest first. The larger the plan, the fewer are tried."""
    found = queues_of(plan, accounts)
    count = min(_MOST_TRIED, _MOST_OPERATIONS_IN_TRIALS // max(1, len(plan.operations)) - 1)
    if count < 2 or not accounts.late_orders or not found:
        return found
    if not check(plan, schedule := Schedule(schedule.pieces)).valid:
        return found
    usual = _tardiness(plan, pulled_forward(plan, schedule))
    tried = []
    for each in found[:count]:
        roomy = _doubled(plan, each)
        tried.append(
            each._replace(cost=max(0, usual - _tardiness(roomy, pulled_forward(roomy, schedule))))
        )
    return sorted(tried, key=lambda each: -(each.cost or 0)) + found[count:]


def _ranked(plan: ShopPlan, accounts: Accounts, stretches: Iterable[Stretch]) -> list[Bottleneck]:
    waited: Counter[tuple[Cause, str]] = Counter()
    waiting: dict[tuple[Cause, str], set[Key]] = defaultdict(set)
    for each in (each for each in stretches if each.end > plan.now):
        is_machine = each.cause is Cause.MACHINE
        what = each.cause, work_centre(plan, each.resource) if is_machine else each.resource
        waited[what] += each.end - max(each.start, plan.now)
        waiting[what].add(accounts.timeline.core.keys[each.task])
    return [Bottleneck(*what, time, sorted(waiting[what])) for what, time in waited.most_common()]


def _stretches(accounts: Accounts, order: str | None) -> Iterable[Stretch]:
    """Of that order, or else of the late ones, or else of all."""
    for each in (orders := [order] if order else accounts.late_orders):
        report_progress()
        yield from accounts.of(each).stretches
    for task in () if orders else accounts.timeline.placed:
        report_progress()
        yield from accounts.waits(task)


def _tardiness(plan: ShopPlan, schedule: Schedule) -> Number:
    late = lateness(plan, order_ends(plan, schedule))
    return sum(plan.jobs[name].weight * time for name, time in late.items())


def _doubled(plan: ShopPlan, bottleneck: Bottleneck) -> ShopPlan:
    name = bottleneck.name
    if bottleneck.cause is Cause.POOL:
        return replace(plan, pools={**plan.pools, name: 2 * plan.pools[name]})
    if bottleneck.cause is Cause.SKILL:
        able = (worker for worker in plan.workers.values() if name in worker.skills)
        more = (replace(worker, name=_twin(worker.name), skills=(name,)) for worker in able)
        return replace(plan, workers={**plan.workers, **{each.name: each for each in more}})
    members = {machine for machine in plan.machines if work_centre(plan, machine) == name}
    twins = {
        _twin(each): replace(plan.machines[each], name=_twin(each)) for each in sorted(members)
    }

    @cache
    def modes(own: tuple[Mode, ...]) -> tuple[Mode, ...]:
        return own + tuple(
            replace(m, machine=_twin(m.machine)) for m in own if m.machine in members
        )

    def operation(own: Operation) -> Operation:
        return own if own.key in plan.progress else replace(own, modes=modes(own.modes))

    def job(own: Job) -> Job:
        return replace(own, operations=tuple(map(operation, own.operations)))

    jobs = {each.name: job(each) for each in plan.jobs.values()}
    ruled = (s for s in plan._own.each(Succession) if s.machine in members)
    statements = (*plan._own.statements, *(replace(s, machine=_twin(s.machine)) for s in ruled))
    own = replace(plan._own, statements=statements)
    return replace(plan, machines={**plan.machines, **twins}, jobs=jobs, _own=own)


def _twin(name: str | None) -> str:
    return f"{name}\n"  # no table can hold it
