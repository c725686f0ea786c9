"""Quick proofs that a plan has no valid schedule, in the planner's words.

Each test ignores some of the rules, so whatever fails one is impossible under all of them.
"""

from ..._problems import Problem
from .._plan import Key, ShopPlan
from .._roster import with_hours
from .availability import Availability
from .budgets import overspent_budgets
from .crews import crews_tied_up
from .horizon import past_the_horizon
from .people import too_few_people
from .steps import impossible_steps
from .windows import Forward, impossible_windows

_MOST = 20


def earliest_times(plan: ShopPlan) -> dict[Key, tuple[int, int]]:
    """For each operation, a start and an end that no valid schedule can beat. The start is that
    of the work still to do or, if there is none, the end."""
    everyone = with_hours(plan)
    forward = Forward(everyone, Availability(everyone))
    return {key: (forward.starts.get(key, end), end) for key, end in forward.ends.items()}


def obstacles(plan: ShopPlan) -> list[Problem]:
    everyone = with_hours(plan)
    availability = Availability(everyone)
    if found := list(impossible_steps(everyone, availability)) or list(overspent_budgets(plan)):
        return found[:_MOST]
    if found := list(past_the_horizon(everyone, availability)):
        return found[:_MOST]
    has_deadlines = any(job.deadline is not None for job in plan.jobs.values())
    if not (has_deadlines or plan.pins or plan.maintenance or plan.progress):
        return []
    forward = Forward(everyone, availability)
    found = impossible_windows(everyone, forward) or list(too_few_people(plan, forward.starts))
    return found[:_MOST] or list(crews_tied_up(everyone))
