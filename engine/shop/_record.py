"""The best schedule of one run, and what is proven about it, shared by the methods."""

from threading import Lock
from typing import TypeAlias

from .._objective import Number
from .._solver import Run
from ._check import check
from ._obstacles import earliest_times
from ._plan import ShopPlan
from ._schedule import Schedule

Score: TypeAlias = tuple[Number, ...]

_HANDOVER_SECONDS_PER_OPERATION = 1.6e-4
"""Kept back so that the last schedule is sent and checked within the time limit."""


class RunRecord:
    """It may have no schedule yet: deadlines and pins make even a first one hard to find.

    A term's bound holds among the schedules that are best in all the terms before it.
    """

    def __init__(self, run: Run[ShopPlan, Schedule]) -> None:
        self.run = run
        self.schedule: Schedule | None = None
        self.score: Score | None = None
        self._bounds: Score | None = None
        self._fewest_problems = float("inf")
        self._is_impossible = False
        self._lock = Lock()

    @property
    def bounds(self) -> Score:
        """Worked out when first asked for, so that the first schedule does not wait for them."""
        if self._bounds is None:
            self._bounds = _lower_bounds(self.run.plan)
            self.run.prove_bound(float(self._bounds[0]))
        return self._bounds

    @property
    def open_term(self) -> int | None:
        """The first term that is not yet proven to be at its best."""
        if self.score is None:
            return 0
        pairs = enumerate(zip(self.score, self.bounds, strict=True))
        return next((term for term, (value, bound) in pairs if value > bound), None)

    def remaining(self) -> float:
        """Seconds left to work in, which are none once there is nothing left to find."""
        if self._is_impossible or self.open_term is None:
            return 0.0
        handover = _HANDOVER_SECONDS_PER_OPERATION * len(self.run.plan.operations)
        return max(0.0, self.run.remaining - handover)

    def is_open(self) -> bool:
        """Whether there is both time left and something to find."""
        return self.remaining() > 0

    def offer(self, schedule: Schedule) -> bool:
        """Take any attempt at a schedule. Returns whether it is valid."""
        verdict = check(self.run.plan, schedule)
        score = self.run.plan.objective.score(verdict.measures)
        with self._lock:
            if verdict.valid and (self.score is None or score < self.score):
                self.run.offer(schedule)
                self.schedule, self.score = schedule, score
                self._claim_proof()
            elif self.score is None and len(verdict.problems) < self._fewest_problems:
                self._fewest_problems = len(verdict.problems)
                self.run.offer_partial(schedule)
        return verdict.valid

    def raise_bound(self, term: int, value: Number) -> None:
        """State that the term with this index cannot be below the value."""
        with self._lock:
            if value > self.bounds[term]:
                self._bounds = (*self.bounds[:term], value, *self.bounds[term + 1 :])
                if term == 0:
                    self.run.prove_bound(float(value))
                self._claim_proof()

    def prove_infeasible(self, reason: str) -> None:
        self._is_impossible = True
        self.run.prove_infeasible(reason)

    def _claim_proof(self) -> None:
        if self.open_term is None:
            self.run.prove_optimal()


def _lower_bounds(plan: ShopPlan) -> Score:
    """From giving each job the shop to itself."""
    times = earliest_times(plan)
    ends = [(job, max(times[o.key][1] for o in job.operations)) for job in plan.jobs.values()]
    late = [(job, end - job.due) for job, end in ends if job.due is not None and end > job.due]
    measures: dict[str, Number] = dict.fromkeys(plan.objective.measures, 0)
    measures["makespan"] = max([0, *(end for _, end in ends)])
    measures["completion"] = sum(job.weight * end for job, end in ends)
    measures["tardiness"] = sum(job.weight * by for job, by in late)
    measures["late jobs"] = len(late)
    return plan.objective.score(measures)
