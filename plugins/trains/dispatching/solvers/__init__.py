"""Solvers for dispatching plans."""

from abc import abstractmethod

from ganttry.engine import Run, Solver

from ..kind import FEATURES, DispatchKind
from ..plan import DispatchPlan, Events
from ..routing.network import network_of
from ..search import warm_up
from .best import Best
from .scopes import is_countable
from .strategy import Strategy


class _Dispatching(Solver[DispatchPlan, Events]):
    kind = DispatchKind.name
    features = frozenset(FEATURES)

    def solve(self, run: Run[DispatchPlan, Events]) -> None:
        best = Best(run)
        strategy = Strategy(best)
        strategy.begin()
        if best.score is not None and best.is_open():
            self.improve(strategy)
        best.hand_over()

    @abstractmethod
    def improve(self, strategy: Strategy) -> None: ...


class FirstIn(_Dispatching):
    name = "first-in"
    title = "First in, first served"
    summary = "Each train in turn takes its cheapest route between those before it."
    resumes = False

    def improve(self, strategy: Strategy) -> None:
        return


class Search(_Dispatching):
    name = "search"
    title = "Route search"
    summary = "Simulated annealing on all threads, which reorders and reroutes the trains."

    def warm_up(self) -> None:
        warm_up()

    def improve(self, strategy: Strategy) -> None:
        strategy.search()


class CpSat(_Dispatching):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming on the whole plan, which proves small ones optimal."

    def objection(self, plan: DispatchPlan) -> str | None:
        if is_countable(network_of(plan)):
            return None
        return "It counts in whole numbers, and the weights are too large."

    def improve(self, strategy: Strategy) -> None:
        strategy.prove()


class Automatic(Search):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the route search, and CP-SAT for neighbourhoods and proofs."

    def improve(self, strategy: Strategy) -> None:
        strategy.search_and_prove()


SOLVERS = (Automatic(), Search(), CpSat(), FirstIn())
