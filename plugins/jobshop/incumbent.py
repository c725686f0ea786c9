"""The best schedule and the best bounds of one run, shared by the methods that take part."""

from threading import Lock

from ganttry.engine import Number, Run
from ganttry.engine.shop import Schedule, ShopPlan

from .bounds import lower_bounds
from .scoring import Score, score

_HANDOVER_SECONDS_PER_OPERATION = 4e-5
"""Kept back so that the last schedule is sent and checked within the time limit."""


class Incumbent:
    """Passes every improvement on to the run, and claims a proof once the bounds are met.

    A term's bound holds among the schedules that are best in all the terms before it.
    """

    def __init__(self, run: Run[ShopPlan, Schedule], first: Schedule) -> None:
        run.offer(first)
        self.run = run
        self.schedule = first
        self.score: Score = score(run.plan, first)
        self.bounds: Score = lower_bounds(run.plan)
        self._handover = _HANDOVER_SECONDS_PER_OPERATION * len(first.pieces)
        self._lock = Lock()
        run.prove_bound(float(self.bounds[0]))
        self._claim_proof()

    @property
    def open_term(self) -> int | None:
        """The first term that is not yet proven to be at its best."""
        pairs = enumerate(zip(self.score, self.bounds, strict=True))
        return next((term for term, (value, bound) in pairs if value > bound), None)

    def is_open(self) -> bool:
        """Whether there is time left, and something left to find."""
        return self.run.remaining > self._handover and self.open_term is not None

    def offer(self, schedule: Schedule) -> None:
        value = score(self.run.plan, schedule)
        with self._lock:
            if value < self.score:
                self.run.offer(schedule)
                self.schedule, self.score = schedule, value
                self._claim_proof()

    def raise_bound(self, term: int, value: Number) -> None:
        with self._lock:
            if value > self.bounds[term]:
                self.bounds = (*self.bounds[:term], value, *self.bounds[term + 1 :])
                if term == 0:
                    self.run.prove_bound(float(value))
                self._claim_proof()

    def _claim_proof(self) -> None:
        if self.open_term is None:
            self.run.prove_optimal()
