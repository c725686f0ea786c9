"""The best timetable so far, shared between threads."""

from threading import Lock
from time import monotonic

from ganttry.engine import Run

from ..check import penalty
from ..plan import CoursePlan, Timetable
from .bound import lower_bound

_OFFER_SECONDS = 0.3


class Best:
    def __init__(self, timetable: Timetable, penalty: int) -> None:
        self.held = timetable, penalty
        """Replaced as a whole, so any thread may read it."""
        self._lock = Lock()

    @property
    def penalty(self) -> int:
        return self.held[1]

    def offer(self, timetable: Timetable, penalty: int) -> None:
        with self._lock:
            if penalty < self.penalty:
                self.held = timetable, penalty


class Incumbent(Best):
    """Passes improvements and the bound on to the run."""

    def __init__(self, run: Run[CoursePlan, Timetable], timetable: Timetable) -> None:
        super().__init__(timetable, penalty(run.plan, timetable))
        self.run = run
        self._offered, self._offer_at = self.penalty + 1, 0.0
        self.hand_over()
        is_settled = all(
            sum(map(bool, course.pins.values())) == course.lectures
            for course in run.plan.courses.values()
        )
        self.bound = self.penalty if is_settled else lower_bound(run.plan)
        run.prove_bound(self.bound)

    def is_open(self) -> bool:
        """Whether there is time left, and something left to find. Hands over when it is due."""
        if monotonic() > self._offer_at:
            self.hand_over()
        return self.run.remaining > 0 and self.penalty > self.bound

    def hand_over(self) -> None:
        with self._lock:
            if self.penalty < self._offered:
                timetable, self._offered = self.held
                self.run.offer(timetable)
                self._offer_at = monotonic() + _OFFER_SECONDS
