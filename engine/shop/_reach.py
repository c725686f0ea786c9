"""Refusing a job that its shifts draw out for longer than weekly shifts are followed.

This is a limit of Ganttry and no proof that there is no schedule, so it is a fault of the tables.
"""

from .._limits import Limits
from .._problems import InputError, Place, Problem
from ._calendar import DAY, WEEK
from ._core import lower
from ._obstacles.availability import FOR_EVER, Availability
from ._obstacles.steps import impossible_steps
from ._obstacles.times import Times
from ._plan import Job, ShopPlan
from ._roster import with_hours
from ._tables import JOBS


def refuse_endless_jobs(plan: ShopPlan) -> None:
    """Raises InputError."""
    limit, plan = Limits.duration_days * DAY, with_hours(plan)
    if not (suspects := _suspects(plan, limit)):
        return
    if any(impossible_steps(plan, Availability(plan))):
        return  # the obstacles name a plainer cause
    times = Times(lower(plan), Availability(plan, limit // WEEK + 1))
    for job in suspects:
        tasks = [times.core.tasks[o.key] for o in job.operations if o.key in times.core.tasks]
        began = min((times.starts[task] for task in tasks), default=0)
        if any(began + limit < times.ends[task] < FOR_EVER for task in tasks):
            text = (
                f"{JOBS.name}: {job.name} has too much work. Within its shifts it would take more "
                f"than the limit of {Limits.duration_days:,} days, even with the shop to itself. "
                "Look for a quantity or a duration that is too large."
            )
            raise InputError(Problem(text, Place(JOBS.name)))


def _suspects(plan: ShopPlan, limit: int) -> list[Job]:
    """Those that would pass the limit in the shortest working week. Most plans have none."""
    calendars = {machine.calendar for machine in plan.machines.values()}
    calendars |= {worker.calendar for worker in plan.workers.values()}
    weeks = [sum(end - start for _, start, end in c.weekly) for c in calendars if c.weekly]
    if not weeks:
        return []
    most = limit // WEEK * min(weeks)
    return [j for j in plan.jobs.values() if sum(o.modes[0].work for o in j.operations) > most]
