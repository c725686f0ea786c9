"""From a shop plan to a project: numbering its parts, and finding its unit of time."""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from math import gcd

from ganttry.engine.shop import Key, Mode, Operation, ShopPlan

from .project import Activity, Project, Use, Way


def project_of(plan: ShopPlan) -> Project:
    """The plan must have no feature beyond those of a `ProjectSolver`."""
    modes = [mode for operation in plan.operations.values() for mode in operation.modes]
    skills = tuple(dict.fromkeys(skill for mode in modes if mode.work for skill, _ in mode.skills))
    machines = dict.fromkeys(mode.machine for mode in modes if mode.machine is not None)
    pools = {("pool", name): size for name, size in plan.pools.items()}
    pools |= {("machine", name): 1 for name in machines}
    numbers = {name: number for number, name in enumerate(pools)}
    masters = {
        name: known
        for name, worker in plan.workers.items()
        if (known := frozenset(n for n, skill in enumerate(skills) if skill in worker.skills))
    }
    unit = _time_unit(plan)

    def way(mode: Mode) -> Way:
        uses = [
            Use(numbers["pool", use.pool], use.amount, use.start // unit, use.end // unit)
            for use in mode.uses
            if use.amount and use.start < use.end
        ]
        if mode.machine is not None and mode.work:
            uses.append(Use(numbers["machine", mode.machine], 1, 0, mode.work // unit))
        needs = _amounts(skills, mode.skills if mode.work else ())
        spends = _amounts(tuple(plan.budgets), mode.spends)
        return Way(mode.work // unit, tuple(uses), needs, spends, mode)

    index: dict[Key, int] = {}
    activities: list[Activity] = []
    for operation in _in_order(plan):
        after = tuple((index[key], wait // unit) for key, wait in _waits(plan, operation).items())
        release = max(0, plan.now, plan.jobs[operation.key.job].release) // unit
        index[operation.key] = len(activities)
        activities.append(Activity(operation.key, tuple(map(way, operation.modes)), after, release))
    return Project(
        tuple(activities),
        tuple(pools.values()),
        tuple(plan.budgets.values()),
        skills,
        tuple(masters),
        tuple(masters.values()),
        unit,
    )


def _time_unit(plan: ShopPlan) -> int:
    times = {max(0, plan.now)}
    for job in plan.jobs.values():
        times |= {max(0, job.release), job.lag}
    for operation in plan.operations.values():
        times.update(link.min_wait for link in operation.after)
        for mode in operation.modes:
            times.update((mode.work, *(time for u in mode.uses for time in (u.start, u.end))))
    return gcd(*times) or 1


def _amounts(names: Sequence[str], pairs: Sequence[tuple[str, int]]) -> tuple[int, ...]:
    return tuple(sum(amount for other, amount in pairs if other == name) for name in names)


def _in_order(plan: ShopPlan) -> list[Operation]:
    jobs = TopologicalSorter({name: job.after for name, job in plan.jobs.items()}).static_order()
    return [operation for name in jobs for operation in plan.jobs[name].operations]


def _waits(plan: ShopPlan, operation: Operation) -> Mapping[Key, int]:
    """A job's first steps follow the last steps of the jobs before it."""
    if operation.after:
        return {link.before: link.min_wait for link in operation.after}
    job = plan.jobs[operation.key.job]
    steps = [step for name in job.after for step in plan.jobs[name].operations]
    inner = {link.before for step in steps for link in step.after}
    return {step.key: job.lag for step in steps if step.key not in inner}
