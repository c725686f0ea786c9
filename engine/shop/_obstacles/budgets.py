"""Budgets that even the cheapest alternatives overspend."""

from collections.abc import Iterator
from functools import cache, partial

from ..._problems import Problem
from .._plan import ShopPlan
from .steps import modes_allowed, size_fault


def overspent_budgets(plan: ShopPlan) -> Iterator[Problem]:
    fault = cache(partial(size_fault, plan))
    prices = {
        key: [dict(mode.spends) for mode in modes_allowed(plan, key) if not fault(mode)]
        for key in (plan.operations if plan.budgets else ())
    }
    for budget, size in plan.budgets.items():
        least = {k: min((p.get(budget, 0) for p in some), default=0) for k, some in prices.items()}
        if (short := sum(least.values()) - plan.budgets_left[budget]) > 0:
            yield Problem(
                f"The budget {budget} has {size}, but even the cheapest alternatives that can be "
                f"done spend {size + short}.",
                items=tuple(key for key, amount in least.items() if amount),
            )
