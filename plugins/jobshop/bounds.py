"""Lower bounds that cost next to nothing.

Each job is bounded by its own length. The makespan is also bounded by each machine alone, through
Jackson's preemptive schedule (Carlier, 1982), and by the load on each set of alternative machines.
"""

from collections import defaultdict
from heapq import nsmallest

from ganttry.engine.shop import ShopPlan
from ganttry.engine.toolkit import one_machine_bound

from .routes import Window, windows
from .scoring import Score, measures

_MOST_GROUPS = 200
"""Comparing sets of machines with each other is quadratic, so only the busiest are tried."""


def lower_bounds(plan: ShopPlan) -> Score:
    """A value for each term of the objective that no schedule can beat."""
    ends: dict[str, int] = {}
    groups: defaultdict[frozenset[str | None], list[Window]] = defaultdict(list)
    for job in plan.jobs.values():
        for window in windows(plan, job):
            ends[job.name] = window.head + window.work
            if window.work:
                groups[frozenset(mode.machine for mode in window.operation.modes)].append(window)
    least = measures(plan, ends)
    alone = [
        one_machine_bound((window.head, window.work, window.tail) for window in work)
        for machines, work in groups.items()
        if len(machines) == 1
    ]
    least["makespan"] = max([least["makespan"], *alone, *_loads(groups)])
    return plan.objective.score(least)


def _loads(groups: dict[frozenset[str | None], list[Window]]) -> list[int]:
    """For sets of machines, the whole shop among them: the work that cannot go elsewhere."""
    shared = [machines for machines in groups if len(machines) > 1]
    if not shared:
        return []
    shared.sort(key=lambda machines: -len(groups[machines]))
    return [
        _shared_load([w for own, work in groups.items() if own <= pool for w in work], len(pool))
        for pool in (frozenset().union(*groups), *shared[:_MOST_GROUPS])
    ]


def _shared_load(work: list[Window], machines: int) -> int:
    """Each machine in use idles for one head and one tail. How many are in use is not known."""
    heads = nsmallest(machines, (window.head for window in work))
    tails = nsmallest(machines, (window.tail for window in work))
    total = sum(window.work for window in work)
    spans = []
    for used, (head, tail) in enumerate(zip(heads, tails, strict=True), start=1):
        total += head + tail
        spans.append(-(-total // used))
    return min(spans)
