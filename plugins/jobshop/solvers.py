"""The solvers as the engine lists them. One for plain job shops goes before its namesake."""

from ganttry.engine import Run, Solver, shop
from ganttry.engine.shop import RunRecord, Schedule, ShopPlan

from .methods import AnyShop, PlainShop
from .rules import RULES, Rule
from .strategy import begin, search, search_and_prove

ANY_SHOP, PLAIN_SHOP = AnyShop(), PlainShop()


class ShopSolver(Solver[ShopPlan, Schedule]):
    kind = "shop"

    def __init__(self, methods: AnyShop = ANY_SHOP) -> None:
        self._methods, self.features = methods, methods.features

    def preference(self, plan: ShopPlan) -> int:
        return self._methods.preference


class Dispatcher(ShopSolver):
    resumes = False

    def __init__(self, rule: Rule, methods: AnyShop = ANY_SHOP) -> None:
        super().__init__(methods)
        self.name, self.title, self.summary = rule.name, rule.title, rule.summary

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        rule = next(rule for rule in RULES if rule.name == self.name)
        RunRecord(run).offer(self._methods.dispatched(run.plan, rule))


class ShopSearch(ShopSolver):
    name = "search"
    title = "Shop search"
    summary = "Reorders and reassigns work on all threads, with the moves that suit the shop."

    def warm_up(self) -> None:
        shop.Search.warm_up()

    def warm_up_for(self, plan: ShopPlan) -> None:
        shop.Search(plan).prepare()

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search(begin(run, self._methods), self._methods)


class Tabu(ShopSearch):
    """The shop search under the name of the method that it takes for most plain job shops."""

    name = "tabu"
    title = "Tabu search"
    summary = "Reorders and reassigns critical operations on all threads. Quick at any size."


class Automatic(ShopSearch):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the shop search, and CP-SAT where a proof is within reach."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search_and_prove(begin(run, self._methods), self._methods)


class CpSat(ShopSolver):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming. Proves small plans optimal, or says which limits collide."

    def objection(self, plan: ShopPlan) -> str | None:
        return self._methods.objection_to_proof(plan)

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        record = begin(run, self._methods)
        self._methods.prove(record, run.threads, record.is_open)
