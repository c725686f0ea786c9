"""The best schedule of one run, and what is proven about it, shared by the methods."""

from .._garbage import without_collecting
from .._objective import Number
from .._solver import Run
from ..toolkit import BestSoFar
from ._check import check
from ._obstacles import least_measures
from ._plan import ShopPlan
from ._schedule import Schedule

_HANDOVER_SECONDS_PER_OPERATION = 1e-4


class RunRecord(BestSoFar[ShopPlan, Schedule]):
    """It checks and scores what it is offered, and starts with bounds that hold for any shop.

    It may have no schedule yet: deadlines and pins make even a first one hard to find.
    """

    def __init__(self, run: Run[ShopPlan, Schedule]) -> None:
        super().__init__(run, reserve=_HANDOVER_SECONDS_PER_OPERATION * len(run.plan.operations))
        self._fewest_problems = float("inf")

    @property
    def schedule(self) -> Schedule | None:
        return self.solution

    def offer(self, schedule: Schedule) -> bool:
        """Take any attempt at a schedule. Returns whether it is valid."""
        with without_collecting():
            verdict = check(self.run.plan, schedule)
        with self._lock:
            if verdict.valid:
                self.keep(schedule, self.run.plan.objective.score(verdict.measures))
            elif self.score is None and len(verdict.problems) < self._fewest_problems:
                self._fewest_problems = len(verdict.problems)
                self.run.offer_partial(schedule)
        return verdict.valid

    def first_bounds(self) -> tuple[Number, ...]:
        return self.run.plan.objective.score(least_measures(self.run.plan))
