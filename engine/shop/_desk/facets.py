"""What a shop's bars can be coloured and filtered by."""

from bisect import bisect_right
from collections.abc import Callable, Hashable

from ..._chart_extras import Facet
from .._check.measures import job_ends
from .._plan import Job, ShopPlan
from .._schedule import Schedule
from .loads import mode_taken

_SLACKS = ("Late", "Under 1 day", "1 to 3 days", "3 to 7 days", "A week or more")
_SLACK_DAYS = (0, 1, 3, 7)
_UNDATED_SLACKS = ("Late", "None to spare", "Some to spare")


def facets(plan: ShopPlan, schedule: Schedule) -> list[Facet]:
    """Those for which the plan has any value."""

    def by_job(value: Callable[[Job], str]) -> dict[Hashable, str]:
        jobs = ((job, value(job)) for job in plan.jobs.values())
        return {each.key: words for job, words in jobs if words for each in job.operations}

    ends, clock = job_ends(plan, schedule), plan.clock
    scale = _SLACKS if clock.dated else _UNDATED_SLACKS
    limits = [days * 86400 // clock.tick for days in _SLACK_DAYS] if clock.dated else [0, 1]

    def slack(job: Job) -> str:
        if job.due is None or job.name not in ends:
            return ""
        return scale[bisect_right(limits, job.due - ends[job.name])]

    found = (
        Facet("Customer", by_job(lambda job: job.customer)),
        Facet("Part", by_job(lambda job: job.part or job.route * (job.route != job.name))),
        Facet("Family", _families(plan, schedule)),
        Facet("Step", {key: each.name for key, each in plan.operations.items() if each.name}),
        Facet("Slack", by_job(slack), scale),
    )
    return [facet for facet in found if facet.values]


def _families(plan: ShopPlan, schedule: Schedule) -> dict[Hashable, str]:
    families: dict[Hashable, str] = {}
    for key, operation in plan.operations.items():
        if len(possible := {mode.family for mode in operation.modes}) > 1 and key in schedule.work:
            taken = mode_taken(plan, schedule.work[key])
            possible = {taken.family if taken else None}
        if family := possible.pop() if len(possible) == 1 else None:
            families[key] = family
    return families
