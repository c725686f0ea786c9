"""The general solvers, which take their namesakes' places where a plan is a project."""

from collections import Counter

from ganttry.engine.shop import ShopPlan, Staffing
from ganttry.engine.toolkit import side_by_side

from .base import ProjectSolver
from .best import Best
from .search import warm_up
from .sketching import is_all_on_machines
from .strategy import prove, search_and_prove, searchers


class _General(ProjectSolver):
    features = ProjectSolver.features | {"handover crews"}

    def objection(self, plan: ShopPlan) -> str | None:
        """Where everybody has one skill, handing over gains nothing."""
        is_versatile = any(len(worker.skills) > 1 for worker in plan.workers.values())
        modes = (mode for operation in plan.operations.values() for mode in operation.modes)
        if (
            plan.staffing is not Staffing.DEDICATED
            and is_versatile
            and any(m.skills for m in modes)
        ):
            return "It cannot handle crews that hand over."
        return super().objection(plan)

    def preference(self, plan: ShopPlan) -> int:
        return -1 if _is_a_shop(plan) else 5


def _is_a_shop(plan: ShopPlan) -> bool:
    """Whether every step has a machine, and nothing is shared out in amounts."""
    people = Counter(skill for worker in plan.workers.values() for skill in worker.skills)
    is_counted = plan.budgets or max([0, *plan.pools.values(), *people.values()]) > 1
    return not is_counted and is_all_on_machines(plan)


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
