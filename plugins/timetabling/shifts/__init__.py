"""Options in any shop plan: a search over rosters, with the shop search inside it."""

from ganttry.engine import Run, Solver
from ganttry.engine.shop import FEATURES, RunRecord, Schedule, ShopPlan

_FACTORY_RULES = frozenset(
    {"setups", "setups on change", "link types", "negative lags", "overlap", "blocking", "lots"}
    | {"outside processes", "working days", "batches", "set aside", "out of order", "frozen"}
    | {"set up for", "changeover crews", "unbroken changeovers"}
    | {"materials", "material limits", "purchases"}
    | {"earliness", "flow time", "changeover cost", "machine cost", "energy cost", "own rules"}
)


class ShiftSearch(Solver[ShopPlan, Schedule]):
    name = "shift-search"
    title = "Shift search"
    summary = "Adds, drops and swaps shifts where that pays, under every rule of the shop."
    kind = "shop"
    features = frozenset(FEATURES) | _FACTORY_RULES

    def objection(self, plan: ShopPlan) -> str | None:
        return None if plan.has_options else "The plan has no Options to choose from."

    def preference(self, plan: ShopPlan) -> int:
        return -1

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .search import search

        search(RunRecord(run))


class Automatic(ShiftSearch):
    name = "automatic"
    title = "Automatic"


SOLVERS = (Automatic(), ShiftSearch())
