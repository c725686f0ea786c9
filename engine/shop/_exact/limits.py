"""What a planner can lift: deadlines, pins, latest starts, max waits, the frozen period, and the
shop's own rules."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from .._plan import Job, Key, Operation, Pin, ShopPlan


class _Kind(Enum):
    DEADLINE = auto()
    LATEST_START = auto()
    PIN = auto()
    MAX_WAIT = auto()
    FROZEN = auto()
    OWN_RULE = auto()


class Limit(NamedTuple):
    kind: _Kind
    subject: str | Key
    words: str


def limits_of(plan: ShopPlan) -> list[Limit]:
    show, length = plan.clock.show, plan.clock.show_duration
    limits = [
        Limit(_Kind.DEADLINE, name, f"{name} has the deadline {show(job.deadline)}")
        for name, job in plan.jobs.items()
        if job.deadline is not None
    ]
    limits += [
        Limit(_Kind.LATEST_START, name, f"{name} must start by {show(task.latest)}")
        for name, task in plan.maintenance.items()
        if task.latest is not None
    ]
    limits += [
        Limit(
            _Kind.PIN,
            key,
            f"{key} is {'frozen' if pin.frozen else 'pinned'} to {_place(plan, pin)}",
        )
        for key, pin in plan.pins.items()
    ]
    for key, operation in plan.operations.items():
        if waits := [link.max_wait for link in operation.after if link.max_wait is not None]:
            limits.append(
                Limit(_Kind.MAX_WAIT, key, f"{key} has a max wait of {length(min(waits))}")
            )
    if plan.frozen_until > plan.now:
        limits.append(
            Limit(_Kind.FROZEN, "", f"the plan is frozen until {show(plan.frozen_until)}")
        )
    rules = dict.fromkeys(statement.rule for statement in plan._own.statements)
    return limits + [Limit(_Kind.OWN_RULE, rule, rule) for rule in rules]


def with_only(plan: ShopPlan, limits: Iterable[Limit]) -> ShopPlan:
    """The plan with all its other limits lifted."""
    kept = {(limit.kind, limit.subject) for limit in limits}

    def eased_step(operation: Operation) -> Operation:
        if (_Kind.MAX_WAIT, operation.key) in kept:
            return operation
        return replace(operation, after=tuple(replace(a, max_wait=None) for a in operation.after))

    def eased_job(job: Job) -> Job:
        deadline = job.deadline if (_Kind.DEADLINE, job.name) in kept else None
        return replace(job, deadline=deadline, operations=tuple(map(eased_step, job.operations)))

    statements = tuple(s for s in plan._own.statements if (_Kind.OWN_RULE, s.rule) in kept)
    return replace(
        plan,
        _own=replace(plan._own, statements=statements),
        jobs={name: eased_job(job) for name, job in plan.jobs.items()},
        maintenance={
            name: task if (_Kind.LATEST_START, name) in kept else replace(task, latest=None)
            for name, task in plan.maintenance.items()
        },
        pins={key: pin for key, pin in plan.pins.items() if (_Kind.PIN, key) in kept},
        frozen_until=plan.frozen_until if (_Kind.FROZEN, "") in kept else 0,
    )


def _place(plan: ShopPlan, pin: Pin) -> str:
    if pin.start is None:
        return str(pin.machine)
    return f"start at {plan.clock.show(pin.start)}" + (f" on {pin.machine}" if pin.machine else "")
