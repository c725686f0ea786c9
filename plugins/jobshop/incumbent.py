"""The best schedule and the best bounds of one run, shared by the methods that take part."""

from ganttry.engine import Run
from ganttry.engine.shop import Schedule, ShopPlan
from ganttry.engine.toolkit import BestSoFar

from .bounds import lower_bounds
from .scoring import Score, score

_HANDOVER_SECONDS_PER_OPERATION = 4e-5


class Incumbent(BestSoFar[ShopPlan, Schedule]):
    """A plain job shop always has a schedule, and scoring one needs no checker."""

    solution: Schedule
    score: Score

    def __init__(self, run: Run[ShopPlan, Schedule], first: Schedule) -> None:
        super().__init__(run, reserve=_HANDOVER_SECONDS_PER_OPERATION * len(first.pieces))
        self.offer(first)

    def first_bounds(self) -> Score:
        return lower_bounds(self.run.plan)

    def offer(self, schedule: Schedule) -> None:
        self.keep(schedule, score(self.run.plan, schedule))
