"""The best lines so far, of a whole roster or of a part."""

from threading import Lock
from time import monotonic

from ganttry.engine import Run

from ..lines.contract import Array, decoded
from ..lines.ward import Ward
from ..plan import Roster, RosterPlan

_OFFER_SECONDS = 0.2
_CHECKING_SECONDS_PER_DAY = 8e-6
"""For each worker. Checking takes a core from the search, so a large roster is offered seldom."""


class Best:
    """`lines` is replaced and never changed, so any thread may hold on to it."""

    def __init__(self, ward: Ward, lines: Array) -> None:
        self.ward, self.lines, self.penalty = ward, lines, ward.penalty(lines)
        self._lock = Lock()

    def offer(self, lines: Array) -> None:
        """Lines that are just as good are taken too, which lets a search cross a plateau."""
        penalty = self.ward.penalty(lines)
        with self._lock:
            if penalty <= self.penalty:
                self.lines, self.penalty = lines, penalty


class Incumbent(Best):
    """Passes improvements and bounds on to the run."""

    def __init__(self, run: Run[RosterPlan, Roster], ward: Ward, lines: Array) -> None:
        super().__init__(ward, lines)
        self.run, self.bound = run, 0
        self._checking = _CHECKING_SECONDS_PER_DAY * lines.size
        self._offered, self._offer_at = self.penalty + 1, 0.0
        self.hand_over()
        run.prove_bound(self.bound)

    def is_open(self) -> bool:
        """Whether there is time left, and something left to find. Hands over when it is due."""
        if monotonic() > self._offer_at:
            self.hand_over()
        return self.run.remaining > self._checking and self.penalty > self.bound

    def raise_bound(self, bound: int) -> None:
        if bound > self.bound:
            self.bound = bound
            self.run.prove_bound(bound)

    def hand_over(self) -> None:
        with self._lock:
            if self.penalty < self._offered:
                plan = self.run.plan
                lines = (decoded(plan, line) for line in self.lines)
                self.run.offer(Roster(()).with_lines(dict(zip(plan.workers, lines, strict=True))))
                self._offered = self.penalty
                self._offer_at = monotonic() + _OFFER_SECONDS + 10 * self._checking
