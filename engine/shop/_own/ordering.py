"""An order of jobs and steps in which every precedence leads forward, as the core needs it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from graphlib import TopologicalSorter
from typing import TypeVar

from .._plan import Job, Key, ShopPlan
from .stated import Wait

_T = TypeVar("_T", bound=Hashable)


def in_order_of(plan: ShopPlan, waits: Iterable[Wait]) -> dict[str, Job]:
    """The jobs, with the lots of each order together. Raises CycleError."""
    jobs = dict(plan.jobs)
    lots: dict[str, dict[str, list[str]]] = defaultdict(dict)
    orders: dict[str, list[str]] = defaultdict(list)
    steps: dict[str, dict[Key, list[Key]]] = {}
    for name, job in jobs.items():
        lots[job._order][name] = []
        orders[job._order] += [jobs[other]._order for other in job.after]
    for wait in waits:
        first, second = jobs[wait.before.job], jobs[wait.after.job]
        if first._order != second._order:
            orders[second._order].append(first._order)
        elif first is not second:
            lots[first._order][second.name].append(first.name)
        else:
            if first.name not in steps:
                steps[first.name] = {o.key: [a.before for a in o.after] for o in first.operations}
            steps[first.name][wait.after].append(wait.before)
    for name, after in steps.items():
        operations = tuple(plan.operations[key] for key in _sorted(after))
        jobs[name] = replace(jobs[name], operations=operations)
    return {name: jobs[name] for order in _sorted(orders) for name in _sorted(lots[order])}


def _sorted(after: dict[_T, list[_T]]) -> list[_T]:
    return list(TopologicalSorter(after).static_order() if any(after.values()) else after)
