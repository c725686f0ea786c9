"""For proving lower bounds."""

from collections.abc import Iterable
from heapq import heappop, heappush

EXACT_UP_TO = 2**53
"""Bounds are reported as floats, by CP-SAT too, and those hold whole numbers up to here. Weights
with very many decimals can scale an objective past it."""


def one_machine_bound(tasks: Iterable[tuple[int, int, int]]) -> int:
    """A makespan that no order of these tasks on one resource beats.

    Each is (head, work, tail): its earliest start, its time on the resource, and the least time
    from then to the end. The bound is the end of Jackson's preemptive schedule (Carlier, 1982),
    in which the resource drops its work whenever a longer tail arrives.
    """
    coming = sorted(tasks, reverse=True)
    waiting: list[tuple[int, int]] = []
    now = makespan = 0
    while coming or waiting:
        if not waiting:
            now = coming[-1][0]
        while coming and coming[-1][0] <= now:
            _, work, tail = coming.pop()
            heappush(waiting, (-tail, work))
        urgency, left = heappop(waiting)
        done = min(left, coming[-1][0] - now) if coming else left
        now += done
        if done < left:
            heappush(waiting, (urgency, left - done))
        else:
            makespan = max(makespan, now - urgency)
    return makespan
