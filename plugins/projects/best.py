"""The shortest schedule of one run, and what is proven about it, shared by the methods."""

from math import ceil
from threading import Lock

from ganttry.engine import Run
from ganttry.engine.shop import Schedule, ShopPlan

from .project import Placement
from .reading import project_of

_HANDOVER_SECONDS_PER_ACTIVITY = 1.6e-4
"""Kept back so that the last schedule is sent and checked within the time limit."""
_TOLERANCE = 1e-6


class Best:
    """Any thread may use it. `makespan` and `bound` count in the project's units.

    Only budgets can leave it without a `placement`; `makespan` is then past the horizon.
    """

    def __init__(self, run: Run[ShopPlan, Schedule]) -> None:
        self.run = run
        self.project = project_of(run.plan)
        self.placement: Placement | None = None
        self.makespan = self.project.horizon + 1
        self.bound = 0
        (weight,) = run.plan.objective.terms[0].values()
        self._worth = float(weight * self.project.unit)
        self._lock = Lock()

    def remaining(self) -> float:
        """Seconds left to work in, which are none once there is nothing left to find."""
        if self.bound >= self.makespan:
            return 0.0
        handover = _HANDOVER_SECONDS_PER_ACTIVITY * len(self.project.activities)
        return max(0.0, self.run.remaining - handover)

    def is_open(self) -> bool:
        return self.remaining() > 0

    def offer(self, placement: Placement) -> None:
        """Take a valid placement, if it is the shortest so far."""
        makespan = int(self.project.makespan(placement))
        with self._lock:
            if makespan < self.makespan:
                self.run.offer(self.project.schedule(placement))
                self.placement, self.makespan = placement, makespan
                self._claim_proof()

    def raise_bound(self, value: float) -> None:
        """State that no schedule shorter than the best one ends before `value`."""
        with self._lock:
            bound = ceil(min(value, self.makespan) - _TOLERANCE) if value > 0 else 0
            if bound > self.bound:
                self.bound = bound
                if bound <= self.project.horizon:
                    self.run.prove_bound(bound * self._worth)
                self._claim_proof()

    def prove_infeasible(self, reason: str) -> None:
        self.bound = self.makespan
        self.run.prove_infeasible(reason)

    def _claim_proof(self) -> None:
        if self.bound < self.makespan:
            return
        if self.placement is None:
            self.run.prove_infeasible("No choice of alternatives keeps within all the budgets.")
        else:
            self.run.prove_optimal()
