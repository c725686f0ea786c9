"""The solvers as the engine lists them. Each gives way to its namesake for plain job shops."""

from concurrent.futures import ThreadPoolExecutor

from ganttry.engine import Run, Solver
from ganttry.engine.shop import FEATURES, Schedule, Search, ShopPlan, build

from ..dispatch import RULES, Rule
from .record import Record
from .rules import dispatched
from .searching import search


class ShopSolver(Solver[ShopPlan, Schedule]):
    kind = "shop"
    features = frozenset(FEATURES)


class Dispatcher(ShopSolver):
    def __init__(self, rule: Rule) -> None:
        self.name, self.title, self.summary = rule.name, rule.title, rule.summary
        self._rule_name = rule.name

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        rule = next(rule for rule in RULES if rule.name == self._rule_name)
        Record(run).offer(dispatched(run.plan, rule))


class Annealing(ShopSolver):
    name = "search"
    title = "Shop search"
    summary = "Anneals priorities, machines and crews on all threads, under every rule of the shop."

    def warm_up(self) -> None:
        Search.warm_up()

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        record = begin(run)
        with ThreadPoolExecutor(run.threads) as pool:
            seeds = range(run.seed * run.threads, (run.seed + 1) * run.threads)
            if record.remaining():
                list(pool.map(lambda seed: search(record, seed, record.remaining), seeds))


class Automatic(Annealing):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the shop search, and CP-SAT where a proof is within reach."


def begin(run: Run[ShopPlan, Schedule]) -> Record:
    """A record with the given start in it or, without one, a schedule by due date."""
    record = Record(run)
    record.offer(run.start or build(run.plan))
    return record
