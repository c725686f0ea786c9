"""The solvers as the engine lists them."""

from ganttry.engine import Run, Solver

from .plan import Roster, RosterPlan


class RosterSolver(Solver[RosterPlan, Roster]):
    kind = "roster"
    features = frozenset(
        {
            "pins",
            "clock times",
            "limits on shifts in a row",
            "skills",
            "weekly hours",
            "fair shares",
            "history",
        }
    )

    def warm_up(self) -> None:
        from .search.strategy import compile_kernels

        compile_kernels()


class Automatic(RosterSolver):
    name = "automatic"
    title = "Automatic"
    summary = "A valid roster first, then branch and price beside a neighbourhood search."

    def solve(self, run: Run[RosterPlan, Roster]) -> None:
        from .search import strategy

        strategy.solve(run, strategy.alternate, strategy.search_neighbourhoods)


class BranchAndPrice(RosterSolver):
    name = "branch-and-price"
    title = "Branch and price"
    summary = "Column generation with dives, on one thread. Bounds and proofs for a few weeks."

    def solve(self, run: Run[RosterPlan, Roster]) -> None:
        from .search import strategy

        strategy.solve(run, strategy.branch_and_price)


class NeighbourhoodSearch(RosterSolver):
    name = "neighbourhoods"
    title = "Neighbourhood search"
    summary = "Workers take the shifts that offer most, until the cover is met. For any size."

    def solve(self, run: Run[RosterPlan, Roster]) -> None:
        from .search import strategy

        strategy.solve(run, strategy.search_neighbourhoods, strategy.search_neighbourhoods)
