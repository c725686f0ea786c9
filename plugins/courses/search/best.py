"""The best timetable so far, of a round and of the run, shared between threads."""

from threading import Lock
from typing import TypeAlias

from ganttry.engine import Run
from ganttry.engine.toolkit import BestSoFar

from ..check import penalty
from ..plan import CoursePlan, Timetable
from .bound import lower_bound

_OFFER_SECONDS = 0.3

Priced: TypeAlias = tuple[Timetable, int]
"""With its penalty. The pair is replaced as a whole, so any thread may read it."""


class Leader:
    """The best of one round."""

    def __init__(self, timetable: Timetable, penalty: int) -> None:
        self.solution: Priced = timetable, penalty
        self._lock = Lock()

    @property
    def penalty(self) -> int:
        return self.solution[1]

    def offer(self, timetable: Timetable, penalty: int) -> None:
        with self._lock:
            if penalty < self.penalty:
                self.solution = timetable, penalty


class Incumbent(BestSoFar[CoursePlan, Priced]):
    solution: Priced

    def __init__(self, run: Run[CoursePlan, Timetable], timetable: Timetable) -> None:
        super().__init__(run, pause=_OFFER_SECONDS)
        self.offer(timetable, penalty(run.plan, timetable))

    @property
    def penalty(self) -> int:
        return self.solution[1]

    def offer(self, timetable: Timetable, penalty: int) -> None:
        self.keep((timetable, penalty), (penalty,))

    def first_bounds(self) -> tuple[int]:
        is_all_pinned = all(
            sum(map(bool, course.pins.values())) == course.lectures
            for course in self.run.plan.courses.values()
        )
        return (self.penalty if is_all_pinned else lower_bound(self.run.plan),)

    def schedule_of(self, solution: Priced) -> Timetable:
        return solution[0]
