"""The best solution of a run, and what is proven about it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from threading import RLock
from time import monotonic
from typing import Any, Generic, TypeVar

from .._objective import Number
from .._solver import Run

_Plan = TypeVar("_Plan")
_Solution = TypeVar("_Solution")


class BestSoFar(ABC, Generic[_Plan, _Solution]):
    """Shared by the methods and threads of one run. It offers each improvement and each bound to
    the run, and claims the optimum once they meet.

    A solution is a schedule in whatever form suits the search, and a score has a value for each
    term of the objective. Offers are `pause` seconds apart at least, so with a pause, end by
    calling `hand_over`. The last `reserve` seconds of the run are left for sending and checking.
    """

    def __init__(self, run: Run[_Plan, Any], *, pause: float = 0, reserve: float = 0) -> None:
        self.run = run
        self.solution: _Solution | None = None
        self.score: tuple[Number, ...] | None = None
        self._bounds: tuple[Number, ...] | None = None
        self._pause, self._reserve = pause, reserve
        self._next_offer = 0.0
        self._is_held_back = self._is_settled = False
        self._lock = RLock()

    @abstractmethod
    def first_bounds(self) -> Sequence[Number]:
        """A value for each term that no solution beats. The first offer does not wait for them."""

    def schedule_of(self, solution: _Solution) -> Any:
        """Override it if solutions are not schedules. Only those that are offered come here."""
        return solution

    def measured(self, value: Number) -> float:
        """Override it if scores count the first term in another unit than the checker does."""
        return float(value)

    @property
    def bounds(self) -> tuple[Number, ...]:
        """A term's bound holds among the solutions that are best in all the terms before it."""
        if self._bounds is None:
            with self._lock:
                if self._bounds is None:
                    self._bounds = tuple(self.first_bounds())
                    self.run.prove_bound(self.measured(self._bounds[0]))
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
        return 0.0 if self._is_settled else max(0.0, self.run.remaining - self._reserve)

    def is_open(self) -> bool:
        """Whether to go on. Asking also hands over a solution that has waited out the pause."""
        if self._is_held_back and monotonic() >= self._next_offer:
            self.hand_over()
        return self.remaining() > 0

    def keep(self, solution: _Solution, score: tuple[Number, ...], *, ties: bool = False) -> None:
        """Take a valid solution if it is the best. With `ties`, one that is just as good replaces
        the best without being offered, which lets a search cross a plateau."""
        with self._lock:
            if self.score is None or score < self.score:
                self.solution, self.score = solution, score
                if monotonic() >= self._next_offer or self.open_term is None:
                    self._offer(solution)
                else:
                    self._is_held_back = True
            elif ties and score == self.score:
                self.solution = solution

    def raise_bound(self, term: int, value: Number) -> None:
        """State that the term with this index cannot be below the value."""
        with self._lock:
            if value > self.bounds[term]:
                self._bounds = (*self.bounds[:term], value, *self.bounds[term + 1 :])
                if term == 0:
                    self.run.prove_bound(self.measured(value))
                if self.open_term is None:
                    self.hand_over()
                    self._claim_optimum()

    def prove_infeasible(self, reason: str) -> None:
        """State that there is no solution, and why, in the planner's words."""
        self._is_settled = True
        self.run.prove_infeasible(reason)

    def hand_over(self) -> None:
        """Offer the best solution now, if the pause has held it back."""
        with self._lock:
            if self._is_held_back and self.solution is not None:
                self._offer(self.solution)

    def _offer(self, solution: _Solution) -> None:
        self._is_held_back = False
        self.run.offer(self.schedule_of(solution))
        self._next_offer = monotonic() + self._pause
        self._claim_optimum()

    def _claim_optimum(self) -> None:
        if self.open_term is None and not self._is_settled:
            self._is_settled = True
            self.run.prove_optimal()
