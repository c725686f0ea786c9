"""The best roster of a run and the bound on its price, and what the planner is told of them."""

from collections.abc import Callable
from math import ceil, inf
from time import monotonic

from ganttry.engine import Run
from ganttry.engine.shop import RunRecord, Schedule, ShopPlan

from .shortage import plain_obstacle, shortage
from .timetable import timetable
from .workload import Roster, Workload

_OFFER_SECONDS = 1.0
"""Between two schedules, since making one takes longer than finding a better roster."""
_LAST_SECONDS = 0.3
"""From here to the time limit, no better roster is kept waiting."""
_ROUNDING = 1e-3


def whole(bound: float) -> float:
    """The least whole price that a bound from floating-point arithmetic leaves possible."""
    return bound if abs(bound) == inf else ceil(bound - _ROUNDING - 1e-9 * abs(bound))


class Incumbent:
    def __init__(self, record: RunRecord) -> None:
        self.record = record
        self.load = Workload(record.run.plan)
        self.roster: Roster | None = None
        self.price = inf
        self.bound = 0.0
        self._is_offered = True
        self._next_offer = 0.0

    def is_open(self) -> bool:
        """Whether to go on. Asking also hands over a roster that has waited long enough."""
        if monotonic() >= self._next_offer or self.record.remaining() < _LAST_SECONDS:
            self.offer()
        return self.bound < self.price and self.record.is_open()

    def start_from(self, schedule: Schedule) -> None:
        if not self.record.offer(schedule):
            return
        self.roster = self.load.roster_of(schedule.roster)
        self.price = float(self.load.prices @ self.roster)

    def take(self, roster: Roster) -> None:
        """Note a roster that is enough for all the work."""
        if (price := float(self.load.prices @ roster)) < self.price:
            self.roster, self.price, self._is_offered = roster, price, False
            self.is_open()

    def raise_bound(self, price: float) -> None:
        """State that no roster but the best one costs less. Infinity means that there is none."""
        if (bound := min(whole(price), self.price)) > self.bound:
            self.bound = bound
            if bound < inf:
                weight = self.load.plan.objective.terms[0]["labour cost"]
                self.record.raise_bound(0, int(bound) * self.load.unit * weight)
        self.is_open()

    def offer(self) -> None:
        if self.roster is not None and not self._is_offered:
            self._is_offered = True
            if not self.record.offer(timetable(self.load, self.roster)):
                raise ValueError("A roster that passed as enough has no valid schedule.")
            self._next_offer = monotonic() + _OFFER_SECONDS


def solve_with(method: Callable[[Incumbent], None], run: Run[ShopPlan, Schedule]) -> None:
    best = Incumbent(RunRecord(run))
    if reason := plain_obstacle(best.load):
        best.record.prove_infeasible(reason)
        return
    if run.start:
        best.start_from(run.start)
    if best.is_open():
        method(best)
    best.offer()
    if best.bound == inf:
        best.record.prove_infeasible(shortage(best.load, best.record))
