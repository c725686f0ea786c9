"""The solvers as the engine lists them. Each gives way to its namesake for plain job shops."""

from ganttry.engine import Number, Run, Solver, shop
from ganttry.engine.shop import FEATURES, ExactSearch, RunRecord, Schedule, Search, ShopPlan

from ..rules import RULES, Rule
from .rules import dispatched
from .strategy import begin, prove, search_and_prove, search_on_all_threads

_MOST_TIME_INDEXED = 600
"""With more operations than this, HiGHS does not get through even a coarse grid in time."""
_MOST_TIME_STEPS = 10**6
"""The finest grid lists each of them for each operation."""
_HIGHEST_PRICE = 10**9
"""Of a job's end. With prices some way above it, HiGHS's floating-point arithmetic fails."""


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
    features = ShopSolver.features | frozenset(shop.RULES)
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
    features = ShopSolver.features | frozenset(shop.RULES)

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
    features = ShopSolver.features | frozenset(shop.RULES)

    def objection(self, plan: ShopPlan) -> str | None:
        return ExactSearch(plan).objection()

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        record = begin(run)
        prove(record, run.threads, record.is_open)


class TimeIndexed(ShopSolver):
    name = "time-indexed"
    title = "Time-indexed"
    summary = "Thörnblad's integer programs on ever finer time steps, for work that never pauses."
    features = frozenset(
        {"alternatives", "releases", "deadlines", "no machine", "min waits", "max waits"}
        | {"job order", "calendars", "handover crews", "unmanned", "pools", "profiles", "holds"}
        | {"maintenance", "pins", "priorities", "makespan", "tardiness", "late jobs"}
        | {"completion", "changeover", "labour cost"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        if (count := len(plan.operations)) > _MOST_TIME_INDEXED:
            return f"It takes up to {_MOST_TIME_INDEXED} operations, and the plan has {count}."
        if (end := ExactSearch(plan).likely_end()) - plan.now > _MOST_TIME_STEPS:
            return f"It takes up to {_MOST_TIME_STEPS:,} steps of time, and the work may need more."
        if _highest_price(plan, end) > _HIGHEST_PRICE:
            return f"It takes times of up to {_HIGHEST_PRICE:,} once they are weighted."
        return None

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        if (record := begin(run)).is_open():
            from .timeindexed import refine

            refine(record)


def _highest_price(plan: ShopPlan, end: int) -> Number:
    jobs = plan.jobs.values()
    heaviest = max([1, *(job.weight for job in jobs)])
    longest = end - min([0, *(job.due or 0 for job in jobs)])
    return max(sum(term.values()) for term in plan.objective.terms) * heaviest * longest
