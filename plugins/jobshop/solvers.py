"""The solvers as the engine lists them."""

from ganttry.engine import Run, Solver
from ganttry.engine.shop import Schedule, ShopPlan

from .incumbent import Incumbent
from .rules import Rule
from .scoring import UNCOUNTABLE, is_countable
from .strategy import begin, dispatched, prove, search, search_and_prove


class JobShopSolver(Solver[ShopPlan, Schedule]):
    """For plans that have nothing but machines and straight routes."""

    kind = "shop"
    features = frozenset(
        {"alternatives", "releases", "min waits", "priorities"}
        | {"makespan", "tardiness", "completion", "late jobs", "changeover", "labour cost"}
    )

    def preference(self, plan: ShopPlan) -> int:
        return 10


class Dispatcher(JobShopSolver):
    resumes = False

    def __init__(self, rule: Rule) -> None:
        self.name, self.title, self.summary = rule.name, rule.title, rule.summary
        self._rule = rule

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        Incumbent(run, dispatched(run.plan, self._rule))


class Tabu(JobShopSolver):
    name = "tabu"
    title = "Tabu search"
    summary = "Reorders and reassigns critical operations on all threads. Quick at any size."

    def warm_up(self) -> None:
        from .tabu.search import compile_kernels

        compile_kernels()

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search(begin(run))


class CpSat(JobShopSolver):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming. Proves small plans optimal, and bounds larger ones."

    def objection(self, plan: ShopPlan) -> str | None:
        return None if is_countable(plan, 0) else UNCOUNTABLE

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        incumbent = begin(run)
        prove(incumbent, run.threads, incumbent.is_open)


class Automatic(Tabu):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then tabu search, and CP-SAT where a proof is within reach."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search_and_prove(begin(run))
