"""Quick proofs that a plan has no valid schedule, in the planner's words.

Each test ignores some of the rules, so whatever fails one is impossible under all of them.
"""

from ..._problems import Problem
from .._plan import Key, ShopPlan
from .availability import Availability
from .steps import impossible_steps
from .windows import Forward, impossible_windows

_MOST = 20


def earliest_times(plan: ShopPlan) -> dict[Key, tuple[int, int]]:
    """For each operation, a start and an end that no valid schedule can beat. The start is that
    of the work still to do or, if there is none, the end."""
    forward = Forward(plan, Availability(plan))
    return {key: (forward.starts.get(key, end), end) for key, end in forward.ends.items()}


def obstacles(plan: ShopPlan) -> list[Problem]:
    availability = Availability(plan)
    found = list(impossible_steps(plan, availability))
    return (found or impossible_windows(plan, availability))[:_MOST]
