"""An objective of any number of terms as one cost, which is all that a walk can compare."""

from collections import defaultdict

import numpy as np

from ganttry.engine.shop import ShopPlan

from ..scoring import ceilings, denominator
from .graph import NEVER
from .lateness import JOB, Prices
from .shop import Shop


def prices(shop: Shop) -> Prices:
    price = _price_of_measures(shop.plan)
    jobs = [
        (
            last_step,
            NEVER if job.due is None else job.due,
            price["completion"] * job.weight,
            price["tardiness"] * job.weight,
            price["late jobs"],
        )
        for job, last_step in zip(shop.jobs, shop.last_steps, strict=True)
    ]
    return Prices(np.array(jobs, JOB), price["makespan"])


def _price_of_measures(plan: ShopPlan) -> dict[str, float]:
    """The least step in one term outweighs all later terms. Rounding can blur the last terms
    of a huge plan, which costs only quality: schedules are compared exactly when offered."""
    price: dict[str, float] = defaultdict(float)
    unit = 1.0
    for term, most in zip(reversed(plan.objective.terms), reversed(ceilings(plan)), strict=True):
        unit_price = unit * denominator(plan, term)
        for measure, weight in term.items():
            price[measure] += unit_price * weight
        unit += unit_price * most
    return price
