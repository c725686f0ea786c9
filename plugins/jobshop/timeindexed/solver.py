"""The time-indexed solver as the engine lists it."""

from ganttry.engine import Number, Run, Solver, shop
from ganttry.engine.shop import Schedule, ShopPlan

from ..methods import AnyShop
from ..strategy import begin

_MOST_TIME_INDEXED = 600
"""With more operations than this, HiGHS does not get through even a coarse grid in time."""
_MOST_TIME_STEPS = 10**6
"""The finest grid lists each of them for each operation."""
_HIGHEST_PRICE = 10**9
"""Of a job's end. With prices some way above it, HiGHS's floating-point arithmetic fails."""


class TimeIndexed(Solver[ShopPlan, Schedule]):
    kind = "shop"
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
        if (end := shop.ExactSearch(plan).likely_end()) - plan.now > _MOST_TIME_STEPS:
            return f"It takes up to {_MOST_TIME_STEPS:,} steps of time, and the work may need more."
        if _highest_price(plan, end) > _HIGHEST_PRICE:
            return f"It takes times of up to {_HIGHEST_PRICE:,} once they are weighted."
        return None

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        if (record := begin(run, AnyShop())).is_open():
            from .procedure import refine

            refine(record)


def _highest_price(plan: ShopPlan, end: int) -> Number:
    jobs = plan.jobs.values()
    heaviest = max([1, *(job.weight for job in jobs)])
    longest = end - min([0, *(job.due or 0 for job in jobs)])
    return max(sum(term.values()) for term in plan.objective.terms) * heaviest * longest
