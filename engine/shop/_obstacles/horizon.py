"""Work that cannot end by the last time that a table can hold."""

from collections import Counter
from collections.abc import Iterator

from ..._problems import Problem
from .._calendar import WEEK
from .._core.records import NONE
from .._plan import ShopPlan
from .times import Times


def may_pass_the_horizon(plan: ShopPlan) -> bool:
    """With one operation after another. It only spares most plans a closer look."""
    jobs, operations = plan.jobs.values(), plan.operations.values()
    links = [link for operation in operations for link in operation.after]
    start = max([plan.now, plan.frozen_until, *(job.release for job in jobs)])
    waits = sum(max(0, link.min_wait) for link in links) + sum(job.lag for job in jobs)
    days = sum(link.min_days for link in links) + sum(job.lag_days for job in jobs)
    work = sum(m.setup + m.work + WEEK * m.lead_days for o in operations for m in o.modes[:1])
    return start + waits + WEEK * days + work > plan.clock.horizon


def past_the_horizon(times: Times) -> Iterator[Problem]:
    core, clock = times.core, times.core.plan.clock
    limit = f"by {clock.cell(clock.horizon)}, the limit of every plan"
    ends = zip(core.keys, times.ends, strict=True)
    if key := next((key for key, end in ends if end > clock.horizon), None):
        cause = "Look for a quantity, a duration or a wait that is too large."
        yield Problem(f"{key} cannot end {limit}. {cause}", items=(key,))
        return
    work: Counter[int] = Counter()
    for choices in times.choices:
        machine, *others = choices.machines
        if machine != NONE and not others and not choices.is_batched:
            work[machine] += choices.busy
    for machine, busy in work.items():
        if core.shop.now + busy > clock.horizon:
            yield Problem(f"{core.resources[machine]} has more work than it can do {limit}.")
