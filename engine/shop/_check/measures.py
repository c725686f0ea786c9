"""The measures of a schedule. A job that is missing from it counts for nothing."""

from fractions import Fraction

from ..._objective import Number, exact
from .._plan import Pin, ShopPlan
from .._roster import labour_cost
from .._schedule import Activity, Schedule


def job_ends(plan: ShopPlan, schedule: Schedule) -> dict[str, int]:
    ends: dict[str, int] = {}
    for key, pieces in schedule.work.items():
        if key.job in plan.jobs and key in plan.operations:
            ends[key.job] = max(pieces[-1].end, ends.get(key.job, pieces[-1].end))
    return ends


def lateness(plan: ShopPlan, ends: dict[str, int]) -> dict[str, int]:
    """By how much each late job is late."""
    dues = ((name, end, plan.jobs[name].due) for name, end in ends.items())
    return {name: end - due for name, end, due in dues if due is not None and end > due}


def measures(plan: ShopPlan, schedule: Schedule) -> dict[str, Number]:
    ends = job_ends(plan, schedule)
    late = lateness(plan, ends)
    values: dict[str, Number] = {
        "makespan": max([0, *ends.values()]),
        "tardiness": _weighted(plan, late),
        "late jobs": len(late),
        "completion": _weighted(plan, ends),
        "labour cost": exact(Fraction(labour_cost(plan, schedule.roster))),
        "changeover": sum(
            piece.end - piece.start
            for piece in schedule.pieces
            if piece.activity is Activity.CHANGEOVER and piece.end > plan.now
        ),
    }
    if "changes" in plan.objective.measures:
        stands = {
            key: Pin(first.start, first.machine) for key, (first, *_) in schedule.work.items()
        }
        values["changes"] = sum(stands.get(key) != was for key, was in plan.baseline.items())
    return values


def _weighted(plan: ShopPlan, times: dict[str, int]) -> Number:
    return exact(Fraction(sum(plan.jobs[name].weight * time for name, time in times.items())))
