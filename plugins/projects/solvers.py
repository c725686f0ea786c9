"""The general solvers, which take their namesakes' places where a plan is a project."""

from ganttry.engine.shop import ShopPlan
from ganttry.engine.toolkit import side_by_side

from .base import ProjectSolver
from .best import Best
from .search import warm_up
from .strategy import prove, search_and_prove, searchers


class _General(ProjectSolver):
    def preference(self, plan: ShopPlan) -> int:
        return 5  # below the tabu search, for plans that have nothing but machines


class Breeding(_General):
    name = "search"
    title = "Project search"
    summary = "Breeds priority lists on all threads, each pulled tight forwards and backwards."

    def warm_up(self) -> None:
        warm_up()

    def work(self, best: Best) -> None:
        side_by_side(searchers(best), best.is_open)


class CpSat(_General):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming: times against the capacities of skill sets, then crews."

    def work(self, best: Best) -> None:
        prove(best, best.run.threads, best.is_open)


class Automatic(Breeding):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the project search, and CP-SAT for bounds and proofs."

    def work(self, best: Best) -> None:
        search_and_prove(best)
