"""Work that cannot end by the last time that a table can hold."""

from collections import Counter
from collections.abc import Iterator

from ..._problems import Problem
from .._plan import ShopPlan
from .availability import Availability
from .windows import Forward


def past_the_horizon(plan: ShopPlan, availability: Availability) -> Iterator[Problem]:
    horizon = plan.clock.horizon
    if _rough_end(plan) <= horizon:
        return
    limit = f"by {plan.clock.cell(horizon)}, the limit of every plan"
    ends = Forward(plan, availability).ends
    if key := next((key for key, end in ends.items() if end > horizon), None):
        cause = "Look for a quantity, a duration or a wait that is too large."
        yield Problem(f"{key} cannot end {limit}. {cause}", items=(key,))
        return
    for machine, work in _bound_work(plan).items():
        if plan.now + work > horizon:
            yield Problem(f"{machine} has more work than it can do {limit}.")


def _rough_end(plan: ShopPlan) -> int:
    """With one operation after another. It only spares most plans a closer look."""
    jobs, operations = plan.jobs.values(), plan.operations.values()
    start = max([plan.now, *(job.release for job in jobs)])
    waits = sum(link.min_wait for operation in operations for link in operation.after)
    return start + waits + sum(job.lag for job in jobs) + sum(o.modes[0].work for o in operations)


def _bound_work(plan: ShopPlan) -> Counter[str]:
    """For each machine, the work that no other can do."""
    work: Counter[str] = Counter()
    for modes in filter(None, map(plan.modes_left, plan.operations)):
        if (machine := modes[0].machine) and all(mode.machine == machine for mode in modes):
            work[machine] += min(mode.work for mode in modes)
    return work
