"""A start for a shop whose operators or pools are nearly enough: the best order of work on the
machines alone, which the shop's search finds far sooner than breeding does."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from ganttry.engine import shop
from ganttry.engine.shop import Job, ShopPlan
from ganttry.engine.toolkit import Wanted, while_compiling

from .best import Best
from .project import Placement


def is_all_on_machines(plan: ShopPlan) -> bool:
    return all(mode.machine for step in plan.operations.values() for mode in step.modes)


def can_sketch(plan: ShopPlan) -> bool:
    return not plan.budgets and is_all_on_machines(plan)


def sketch(
    best: Best, seconds: float, stand_in: Callable[[Wanted], None], wanted: Wanted
) -> Placement | None:
    """It may need more people or more of a pool than there are, so it is only a seed."""
    plan = best.run.plan
    jobs = {name: _on_machines_alone(job) for name, job in plan.jobs.items()}
    search = shop.Search(replace(plan, jobs=jobs, workers={}), best.run.seed)
    while_compiling(best.run, search.prepare, stand_in, wanted)
    if not wanted():
        return None
    ends = monotonic() + seconds
    for _ in search.improve(lambda: max(0.0, ends - monotonic()) * wanted()):
        pass
    return None if search.cost[0] else best.project.placement(search.best())


def _on_machines_alone(job: Job) -> Job:
    operations = (
        replace(step, modes=tuple(replace(mode, skills=(), uses=()) for mode in step.modes))
        for step in job.operations
    )
    return replace(job, operations=tuple(operations))
