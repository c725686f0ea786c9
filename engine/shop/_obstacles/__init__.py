"""Quick proofs: that a plan has no valid schedule, in the planner's words, and bounds.

Each leaves out only rules that forbid. It heeds those that permit more: overlap, links from a start
or to a finish, batches, setups that are left out, and purchases.
"""

from ..._objective import Number
from ..._problems import Problem
from .._core import lower
from .._core.records import NEVER
from .._plan import Key, ShopPlan
from .._roster import with_hours
from .availability import Availability
from .budgets import overspent_budgets
from .crews import crews_tied_up
from .horizon import may_pass_the_horizon, past_the_horizon
from .loads import least_makespan
from .materials import impossible_levels
from .people import too_few_people
from .steps import impossible_steps
from .times import Times
from .windows import impossible_windows

_MOST = 20


def earliest_times(plan: ShopPlan) -> dict[Key, tuple[int, int]]:
    """For each operation, a start and an end that no valid schedule can beat. The start is that
    of the work still to do or, if there is none, the end."""
    times = _times(plan)
    finished = {k: (p.finished,) * 2 for k, p in plan.progress.items() if p.finished is not None}
    spans = zip(times.starts, times.ends, strict=True)
    return finished | dict(zip(times.core.keys, spans, strict=True))


def least_measures(plan: ShopPlan) -> dict[str, Number]:
    """What no valid schedule beats in each measure of the objective. Costs, earliness and flow
    time gain from choices and from waiting, and get 0."""
    times = _times(plan)
    least: dict[str, Number] = dict.fromkeys(plan.objective.measures, 0)
    ends = [
        (plan.jobs[name], end)
        for name, order in zip(times.core.orders, times.shop.orders, strict=True)
        if (end := max([order.finished, *times.ends[order.first_task : order.last_task]])) > -NEVER
    ]
    late = [(job, end - job.due) for job, end in ends if job.due is not None and end > job.due]
    if "makespan" in least:
        least["makespan"] = max([0, least_makespan(times), *(end for _, end in ends)])
    least["completion"] = sum(job.weight * end for job, end in ends)
    least["tardiness"] = sum(job.weight * by for job, by in late)
    least["late jobs"] = len(late)
    return least


def obstacles(plan: ShopPlan) -> list[Problem]:
    everyone = with_hours(plan)
    availability = Availability(everyone)
    if found := list(impossible_steps(everyone, availability)) or list(overspent_budgets(plan)):
        return found[:_MOST]
    is_long = may_pass_the_horizon(plan)
    has_deadlines = any(job.deadline is not None for job in plan.jobs.values())
    has_windows = has_deadlines or plan.pins or plan.maintenance or plan.progress
    if not (is_long or has_windows or plan.materials or plan._own.statements):
        return []
    times = Times(lower(everyone), availability)
    found = (
        list(past_the_horizon(times) if is_long else ())
        or list(impossible_levels(times))
        or impossible_windows(times)
        or list(too_few_people(plan, times))
        or list(crews_tied_up(everyone))
    )
    return found[:_MOST]


def _times(plan: ShopPlan) -> Times:
    everyone = with_hours(plan)
    return Times(lower(everyone), Availability(everyone))
