"""The general solvers, which take their namesakes' places where a plan is a project."""

from ganttry.engine.shop import ShopPlan
from ganttry.engine.toolkit import side_by_side

from .base import ProjectSolver
from .best import Best


class _General(ProjectSolver):
    def preference(self, plan: ShopPlan) -> int:
        return 5  # below the tabu search, for plans that have nothing but machines


class Breeding(_General):
    name = "search"
    title = "Project search"
    summary = "Breeds priority lists on all threads, each pulled tight forwards and backwards."

    def warm_up(self) -> None:
        from .search.nursery import compile_kernels

        compile_kernels()

    def work(self, best: Best) -> None:
        from .search.nursery import improve

        side_by_side([lambda wanted: improve(best, wanted)] * best.run.threads, best.is_open)


class CpSat(_General):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming: times against the capacities of skill sets, then crews."

    def work(self, best: Best) -> None:
        from .proving import prove

        prove(best, best.run.threads, best.is_open)


class Automatic(Breeding):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the project search, and CP-SAT for bounds and proofs."
