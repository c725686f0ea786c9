"""The objective as a function of when the jobs end."""

from collections.abc import Mapping
from math import lcm
from typing import TypeAlias

from ganttry.engine import Number
from ganttry.engine.shop import Schedule, ShopPlan
from ganttry.engine.toolkit import EXACT_UP_TO

from .routes import horizon

Score: TypeAlias = tuple[Number, ...]

UNCOUNTABLE = "It counts in whole numbers, and the weights are too large or too finely divided."


def measures(plan: ShopPlan, ends: Mapping[str, int]) -> dict[str, Number]:
    """Every measure, given each job's end. None of them falls when a job ends later."""
    jobs = [(plan.jobs[name], end) for name, end in ends.items()]
    late = [(job, end - job.due) for job, end in jobs if job.due is not None and end > job.due]
    return {
        "makespan": max(ends.values(), default=0),
        "tardiness": sum(job.weight * delay for job, delay in late),
        "late jobs": len(late),
        "completion": sum(job.weight * end for job, end in jobs),
        "changeover": 0,
        "labour cost": 0,
    }


def score(plan: ShopPlan, schedule: Schedule) -> Score:
    ends: dict[str, int] = {}
    for piece in schedule.pieces:
        ends[piece.key.job] = max(piece.end, ends.get(piece.key.job, 0))
    return plan.objective.score(measures(plan, ends))


def ceilings(plan: ShopPlan) -> Score:
    """A value for each term that no sensible schedule exceeds."""
    return plan.objective.score(measures(plan, dict.fromkeys(plan.jobs, horizon(plan))))


def is_countable(plan: ShopPlan, term: int) -> bool:
    """Whether the term stays within the whole numbers that CP-SAT's bounds can express."""
    return ceilings(plan)[term] * denominator(plan, plan.objective.terms[term]) < EXACT_UP_TO


def only_makespan(plan: ShopPlan) -> bool:
    """Whether a schedule is better exactly when it is shorter."""
    counted = {name for term in plan.objective.terms for name, weight in term.items() if weight}
    if all(job.due is None for job in plan.jobs.values()):
        counted -= {"tardiness", "late jobs"}
    return counted - {"changeover", "labour cost"} == {"makespan"}


def denominator(plan: ShopPlan, term: Mapping[str, Number]) -> int:
    """A factor that makes every value of the term, and every price in it, whole."""
    of_jobs = lcm(*(job.weight.denominator for job in plan.jobs.values()))
    weighted = "tardiness" in term or "completion" in term
    return lcm(*(weight.denominator for weight in term.values())) * (of_jobs if weighted else 1)
