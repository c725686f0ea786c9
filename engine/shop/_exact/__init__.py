"""The shop as a constraint program for OR-Tools' CP-SAT, which supplies bounds and proofs.

Every valid schedule has a solution of the model that is at least as good, so bounds and proofs of
infeasibility are true. Solutions count only once the checker has passed them, since the model
permits more than the plan does in three cases: past the hours that it follows, in shops with very
many overlapping skills, and for a changeover next to a batch that blocks or is partly frozen.

OR-Tools loads only when a search begins.
"""

from functools import cached_property

from ...toolkit import Wanted
from .._core import Core, lower
from .._plan import ShopPlan
from .._record import RunRecord
from .._schedule import Schedule
from .horizon import first_look, likely_end
from .size import LARGEST, is_countable, size


class ExactSearch:
    """CP-SAT on a shop plan, under every rule. Settle any options with `Rostered` first."""

    def __init__(self, plan: ShopPlan) -> None:
        self._plan = plan

    @cached_property
    def _core(self) -> Core:
        return lower(self._plan)

    def likely_end(self) -> int:
        """A guess at when the work ends, for want of a schedule."""
        return likely_end(self._core)

    def size(self, schedule: Schedule | None = None) -> int:
        """About how many intervals the model needs to improve on a schedule. A proof within
        seconds is likely up to some hundreds. Counting stops where it would object."""
        if (left := len(self._plan.operations) - len(self._plan.progress)) > LARGEST:
            return left
        return size(self._core, first_look(self._core, schedule))

    def objection(self) -> str | None:
        """Why `minimise` would do nothing, in the planner's words."""
        if self.size() > LARGEST:
            return (
                "The plan is too large for it. Its model grows with every step, with every break "
                "that a step could pause over, with the length of work and of crewed changeovers "
                "that may be split at will, and with the pairs of steps that may share a batch."
            )
        if not is_countable(self._core.plan, self.likely_end()):
            return (
                "It counts in whole numbers, and the weights are too large or too finely divided."
            )
        return None

    def minimise(self, record: RunRecord, workers: int, wanted: Wanted) -> None:
        """Improve the record's schedule and bounds until they meet, or for as long as that is
        `wanted`. If there is no schedule, it tells the record why. It may give up early."""
        if wanted() and self.size(record.schedule) <= LARGEST:
            from .search import minimise

            minimise(self._core, record, workers, wanted)
