"""The best timetable of a run and its bounds, shared by all methods and threads."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from threading import Lock
from time import monotonic

from ganttry.engine import Number, Run
from ganttry.engine.toolkit import BestSoFar

from ..pathing.paths import find_path, reset_limits
from ..pathing.records import empty_traffic, line_of
from ..pathing.tightening import tighten
from ..plan import RailPlan, Timetable, calls_of
from ..single_track import makespan_bound
from .goal import Goal

_CHECKING_SECONDS = 1e-5
"""About what a leg takes to be handed over and checked."""
_OFFER_SECONDS = 0.2
_OVERTIME_SECONDS = 0.3


class Incumbent(BestSoFar[RailPlan, list[int]]):
    """A solution is all the departures, by leg. Scores and bounds are in the goal's numbers."""

    def __init__(self, run: Run[RailPlan, Timetable]) -> None:
        self.plan, self.line, self.goal = run.plan, line_of(run.plan), Goal(run.plan)
        checking = _CHECKING_SECONDS * len(self.line.train)
        super().__init__(run, pause=_OFFER_SECONDS + 10 * checking, reserve=checking)
        self.tightened: Callable[[list[int]], list[int] | None] = self._tightened
        """Plain Python, until the search has compiled code to put in its place."""
        self._tightening = Lock()

    @property
    def departures(self) -> list[int]:
        return self.solution or []

    def arrivals(self, departures: Sequence[int]) -> list[int]:
        line = self.line
        return [int(departures[end - 1]) + line.run_time[end - 1] for end in line.first_leg[1:]]

    def is_beaten_by(self, departures: Sequence[int]) -> bool:
        return self.score is None or self.goal.score(self.arrivals(departures)) < self.score

    def take(self, departures: list[int], *, is_tight: bool = False) -> None:
        """Keep valid departures if they are better, without the waits that have no reason."""
        with self._tightening:
            if self.is_beaten_by(departures):
                tight = departures if is_tight else self.tightened(departures)
                if tight is not None:
                    self.keep(tight, self.goal.score(self.arrivals(tight)))

    def take_timetable(self, timetable: Timetable, *, is_tight: bool = False) -> None:
        calls = (call for name in self.plan.trains for call in timetable.calls[name])
        self.take([at for _, _, at in calls if at is not None], is_tight=is_tight)

    @cached_property
    def alone(self) -> list[int]:
        """The departures of each train if it had the line to itself."""
        traffic = empty_traffic(self.plan)
        for train in range(len(self.plan.trains)):
            reset_limits(traffic, train)
            find_path(traffic, train, 0)
        return list(traffic.path)

    def first_bounds(self) -> tuple[int, ...]:
        makespan = makespan_bound(self.plan) if "makespan" in self.plan.objective.measures else 0
        return self.goal.score(self.arrivals(self.alone), makespan)

    def schedule_of(self, solution: list[int]) -> Timetable:
        trains = zip(self.plan.trains.values(), pairwise(self.line.first_leg), strict=True)
        return Timetable({t.name: calls_of(t, solution[first:end]) for t, (first, end) in trains})

    def measured(self, value: Number) -> float:
        return float(self.plan.measure(Fraction(value, self.goal.terms[0].scale)))

    def _tightened(self, departures: list[int]) -> list[int] | None:
        """None if the run ends first, and there is another timetable to show for it."""
        traffic, times, began = empty_traffic(self.plan), list(departures), monotonic()
        while tighten(traffic, times):
            is_over = not self.run.remaining and monotonic() > began + _OVERTIME_SECONDS
            if is_over and self.score is not None:
                return None
        return times
