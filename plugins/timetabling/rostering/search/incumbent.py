"""The best lines so far, of a whole roster or of a part. They are replaced and never changed."""

from typing import TypeAlias

from ganttry.engine import Run
from ganttry.engine.toolkit import BestSoFar

from ..lines.automaton import Array
from ..lines.contract import decoded
from ..lines.ward import Ward
from ..plan import Roster, RosterPlan

_OFFER_SECONDS = 0.2
_CHECKING_SECONDS_PER_DAY = 8e-6
"""For each worker. Checking takes a core from the search, so a large roster is offered seldom."""


class Part:
    """Some workers and days, which one thread works on."""

    def __init__(self, ward: Ward, lines: Array) -> None:
        self.ward, self.lines, self.penalty = ward, lines, ward.penalty(lines)

    def offer(self, lines: Array) -> None:
        if (penalty := self.ward.penalty(lines)) <= self.penalty:
            self.lines, self.penalty = lines, penalty


class Incumbent(BestSoFar[RosterPlan, Array]):
    solution: Array
    score: tuple[int]

    def __init__(self, run: Run[RosterPlan, Roster], ward: Ward, lines: Array) -> None:
        checking = _CHECKING_SECONDS_PER_DAY * lines.size
        super().__init__(run, pause=_OFFER_SECONDS + 10 * checking, reserve=checking)
        self.ward = ward
        self.offer(lines)

    @property
    def lines(self) -> Array:
        return self.solution

    @property
    def penalty(self) -> int:
        return self.score[0]

    def offer(self, lines: Array) -> None:
        self.keep(lines, (self.ward.penalty(lines),), ties=True)

    def first_bounds(self) -> tuple[int]:
        return (0,)

    def schedule_of(self, solution: Array) -> Roster:
        plan = self.run.plan
        lines = (decoded(plan, line) for line in solution)
        return Roster(()).with_lines(dict(zip(plan.workers, lines, strict=True)))


Best: TypeAlias = Part | Incumbent
