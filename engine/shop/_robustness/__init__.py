"""Each order's chance of being on time, when work overruns and keeps its order.

The durations, and the rule that nothing starts before its published time, follow Mountakis, Klos
and Witteveen (MISTA 2015). The order of work on pools is Wilmer and Klos's chaining (MISTA 2015).
"""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..._problems import InputError
from ..._study import Study
from .._check.measures import order_ends
from .._plan import Job, ShopPlan
from .hours import Times, Timetables
from .network import Network
from .overruns import USUAL_OVERRUN, Overruns
from .simulation import Simulation

__all__ = ["USUAL_OVERRUN", "OrderRisk", "Robustness", "robustness"]

_MOST_RUNS, _FEWEST_RUNS = 2000, 100
_STRETCHES_IN_ALL = 4_000_000
"""A larger plan gets fewer runs, which bounds the time and the memory."""


@dataclass(frozen=True)
class OrderRisk:
    """An order's prospects. A time is None where the working hours run out before the work."""

    job: str
    target: int
    """Its due date or deadline or, with neither, the end of the whole schedule."""
    planned: int
    chance: float
    likely: int | None
    """The median finish."""
    ninetieth: int | None
    overdue_wait: float
    """The share of runs in which it waits longer than a max wait allows."""


@dataclass(frozen=True)
class Robustness:
    """`orders` has the worst first, and leaves out those that are finished."""

    orders: list[OrderRisk]
    runs: int
    all_on_time: float
    """The chance that every one of them is on time."""

    @property
    def expected_late(self) -> float:
        return sum(1 - order.chance for order in self.orders)


def robustness(
    study: Study, overrun: float = USUAL_OVERRUN, seed: int = 0, runs: int | None = None
) -> Robustness:
    """`overrun` is the worst, as a share of the planned work. Raises InputError."""
    plan = _plan_of(study)
    network, overruns = Network(plan, study.schedule), Overruns(overrun, seed)
    affordable = _STRETCHES_IN_ALL // max(1, len(network.stretches))
    runs = runs or max(_FEWEST_RUNS, min(_MOST_RUNS, affordable))
    timetables = Timetables(plan, study.schedule, overruns.longest)
    simulation = Simulation(network, timetables, overruns, runs)
    planned: dict[str, int] = {}
    for name, end in order_ends(plan, study.schedule).items():
        planned[plan.jobs[name]._order] = end
    core, horizon = network.core, timetables.horizon
    last, orders, on_time = max(planned.values(), default=0), [], np.ones(runs, bool)
    positions = {name: position for position, name in enumerate(plan.jobs)}
    for first, order in sorted(
        zip(core.orders, core.shop.orders, strict=True), key=lambda pair: positions[pair[0]]
    ):
        if tasks := range(order.first_task, order.last_task):
            name, target = plan.jobs[first]._order, _target(plan.jobs[first], last)
            ends = reduce(np.maximum, (simulation.ends[core.keys[task]] for task in tasks))
            on_time &= (in_time := ends <= min(target, horizon))
            likely, ninetieth = (_percentile(ends, share, horizon) for share in (0.5, 0.9))
            overdue = float(reduce(np.logical_or, map(simulation.overdue, tasks)).mean())
            chance = float(in_time.mean())
            orders.append(
                OrderRisk(name, target, planned[name], chance, likely, ninetieth, overdue)
            )
    orders.sort(key=_worst_first)
    return Robustness(orders, runs, float(on_time.mean()))


def _plan_of(study: Study) -> ShopPlan:
    if study.plan is None:
        raise InputError("The tables have faults. Mend them first.")
    if not isinstance(study.plan, ShopPlan):
        raise InputError("Overruns are simulated for shop plans and projects only.")
    if study.schedule is None:
        raise InputError("There is no schedule to test. Solve the plan first.")
    if not study.valid:
        raise InputError("The schedule breaks some rules. Repair it first.")
    return study.plan


def _target(job: Job, last: int) -> int:
    return min((time for time in (job.due, job.deadline) if time is not None), default=last)


def _percentile(ends: Times, share: float, horizon: int) -> int | None:
    time = math.ceil(np.quantile(ends, share, method="inverted_cdf"))
    return time if time <= horizon else None


def _worst_first(order: OrderRisk) -> tuple[float, float]:
    return order.chance, -math.inf if order.ninetieth is None else order.target - order.ninetieth
