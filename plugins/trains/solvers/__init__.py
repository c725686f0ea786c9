"""Solvers for every rail plan."""

from abc import abstractmethod

from ganttry.engine import Run, Solver

from ..features import FEATURES
from ..kind import RailKind
from ..pathing.records import line_of
from ..plan import RailPlan, Timetable
from .goal import Goal, horizon, is_too_dense
from .incumbent import Incumbent
from .search import warm_up
from .strategy import Strategy, begin


class _General(Solver[RailPlan, Timetable]):
    kind = RailKind.name
    features = frozenset(FEATURES)

    def solve(self, run: Run[RailPlan, Timetable]) -> None:
        best = Incumbent(run)
        begin(best)
        if best.score is not None and best.is_open():
            self.improve(best)
        best.hand_over()

    @abstractmethod
    def improve(self, best: Incumbent) -> None: ...


class FirstIn(_General):
    name = "first-in"
    title = "First in, first served"
    summary = "Each train in turn takes its earliest path between those before it."
    resumes = False

    def improve(self, best: Incumbent) -> None:
        return


class Search(_General):
    name = "search"
    title = "Path search"
    summary = "Simulated annealing on all threads, giving a few trains at a time new paths."

    def warm_up(self) -> None:
        warm_up()

    def improve(self, best: Incumbent) -> None:
        Strategy(best).search()


class CpSat(_General):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming on the whole plan, which proves small ones optimal."

    def objection(self, plan: RailPlan) -> str | None:
        if is_too_dense(line := line_of(plan)):
            return "Too many trains follow one another under block signals."
        if Goal(plan).is_countable(horizon(line)):
            return None
        return "It counts in whole numbers, and the weights are too large or too finely divided."

    def improve(self, best: Incumbent) -> None:
        Strategy(best).prove(best.is_open)


class Automatic(Search):
    name = "automatic"
    title = "Automatic"
    summary = "A timetable at once, then the path search, and CP-SAT for bounds and proofs."

    def improve(self, best: Incumbent) -> None:
        Strategy(best).search_and_prove()


SOLVERS = (Automatic(), Search(), CpSat(), FirstIn())
