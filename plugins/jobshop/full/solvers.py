"""The solvers as the engine lists them. Each gives way to its namesake for plain job shops."""

from ganttry.engine import Run, Solver
from ganttry.engine.shop import FEATURES, RunRecord, Schedule, Search, ShopPlan

from ..dispatch import RULES, Rule
from .cpsat.horizon import likely_end
from .cpsat.size import LARGEST, size
from .rules import dispatched
from .strategy import begin, prove, search_and_prove, search_on_all_threads

_MOST_TIME_INDEXED = 600
"""With more operations than this, HiGHS does not get through even a coarse grid in time."""


class ShopSolver(Solver[ShopPlan, Schedule]):
    kind = "shop"
    features = frozenset(FEATURES) - {
        "options",
        "one option",
        "rest",
        "pinned options",
        "posted crews",
    }


class Dispatcher(ShopSolver):
    resumes = False

    def __init__(self, rule: Rule) -> None:
        self.name, self.title, self.summary = rule.name, rule.title, rule.summary
        self._rule_name = rule.name

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        rule = next(rule for rule in RULES if rule.name == self._rule_name)
        RunRecord(run).offer(dispatched(run.plan, rule))


class Annealing(ShopSolver):
    name = "search"
    title = "Shop search"
    summary = "Anneals priorities, machines and crews on all threads, under every rule of the shop."

    def warm_up(self) -> None:
        Search.warm_up(repairs=True)

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search_on_all_threads(begin(run))


class Automatic(Annealing):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then the shop search, and CP-SAT where a proof is within reach."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        search_and_prove(begin(run))


class CpSat(ShopSolver):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming. Proves small plans optimal, or says which limits collide."

    def objection(self, plan: ShopPlan) -> str | None:
        if size(plan, likely_end(plan)) <= LARGEST:
            return None
        return (
            "The plan is too large for it. Its model grows with every step, with every break "
            "that a step could pause over, and with the length of work that may be split at will."
        )

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        record = begin(run)
        prove(record, run.threads, record.is_open)


class TimeIndexed(ShopSolver):
    name = "time-indexed"
    title = "Time-indexed"
    summary = "Thörnblad's integer programs on ever finer time steps, for work that never pauses."
    features = ShopSolver.features - (
        {"pauses", "splitting", "parallel steps", "dedicated crews"}
        | {"changeovers", "progress", "changes", "budgets"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        if (count := len(plan.operations)) <= _MOST_TIME_INDEXED:
            return None
        return f"It takes up to {_MOST_TIME_INDEXED} operations, and the plan has {count}."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        if (record := begin(run)).is_open():
            from .timeindexed import refine

            refine(record)
