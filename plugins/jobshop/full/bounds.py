"""Bounds from giving each job the shop to itself."""

from ganttry.engine import Number
from ganttry.engine.shop import ShopPlan, earliest_times

from ..scoring import Score


def lower_bounds(plan: ShopPlan) -> Score:
    times = earliest_times(plan)
    ends = [(job, max(times[o.key][1] for o in job.operations)) for job in plan.jobs.values()]
    late = [(job, end - job.due) for job, end in ends if job.due is not None and end > job.due]
    measures: dict[str, Number] = dict.fromkeys(plan.objective.measures, 0)
    measures["makespan"] = max([0, *(end for _, end in ends)])
    measures["completion"] = sum(job.weight * end for job, end in ends)
    measures["tardiness"] = sum(job.weight * by for job, by in late)
    measures["late jobs"] = len(late)
    return plan.objective.score(measures)
