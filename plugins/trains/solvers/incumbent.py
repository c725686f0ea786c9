"""The best timetable of a run and its bounds, shared by all methods and threads."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from threading import RLock
from time import monotonic

from ganttry.engine import Run

from ..pathing.paths import find_path, reset_limits
from ..pathing.records import empty_traffic, line_of
from ..pathing.tightening import tighten
from ..plan import RailPlan, Timetable, calls_of
from .goal import Goal

_CHECKING_SECONDS = 1e-5
"""About what a leg takes to be handed over and checked."""
_OFFER_SECONDS = 0.2
_OVERTIME_SECONDS = 0.3


class Incumbent:
    """Departures are one list, by leg. `floor` has a lower bound for each term of the score."""

    def __init__(self, run: Run[RailPlan, Timetable]) -> None:
        self.run, self.plan = run, run.plan
        self.line, self.goal = line_of(run.plan), Goal(run.plan)
        self.departures: list[int] = []
        self.score: tuple[int, ...] | None = None
        self.floor = [0] * len(self.goal.terms)
        self.tightened: Callable[[list[int]], list[int] | None] = self._tightened
        """Plain Python, until the search has compiled code to put in its place."""
        self._checking = _CHECKING_SECONDS * len(self.line.train)
        self._offered: tuple[int, ...] | None = None
        self._next_offer = 0.0
        self._lock = RLock()

    @property
    def is_optimal(self) -> bool:
        return self.score is not None and self.score <= tuple(self.floor)

    def wanted(self) -> bool:
        """Whether to go on. It also hands over a timetable that was held back."""
        if monotonic() >= self._next_offer:
            self._offer()
        return self.run.remaining > self._checking and not self.is_optimal

    def arrivals(self, departures: Sequence[int]) -> list[int]:
        line = self.line
        return [int(departures[end - 1]) + line.run_time[end - 1] for end in line.first_leg[1:]]

    def is_beaten_by(self, departures: Sequence[int]) -> bool:
        return self.score is None or self.goal.score(self.arrivals(departures)) < self.score

    def take(self, departures: list[int], *, is_tight: bool = False) -> None:
        """Keep valid departures if they are better, without the waits that have no reason."""
        with self._lock:
            if self.is_beaten_by(departures):
                tight = departures if is_tight else self.tightened(departures)
                if tight is not None:
                    self.departures, self.score = tight, self.goal.score(self.arrivals(tight))
        self.wanted()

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

    @property
    def open_term(self) -> int:
        """The first term of the score that is not known to be at its best."""
        pairs = zip(self.score or (), self.floor, strict=False)
        return next((term for term, (value, floor) in enumerate(pairs) if value > floor), 0)

    def raise_floor(self, term: int, value: int) -> None:
        """The bound need hold only for timetables that are optimal in the earlier terms."""
        with self._lock:
            if value > self.floor[term]:
                self.floor[term] = value
                if term == 0:
                    self.run.prove_bound(self.goal.shown(value))

    def finish(self) -> None:
        self._offer()
        if self.is_optimal:
            self.run.prove_optimal()

    def _tightened(self, departures: list[int]) -> list[int] | None:
        """None if the run ends first, and there is another timetable to show for it."""
        traffic, times, began = empty_traffic(self.plan), list(departures), monotonic()
        while tighten(traffic, times):
            is_over = not self.run.remaining and monotonic() > began + _OVERTIME_SECONDS
            if is_over and self.score is not None:
                return None
        return times

    def _offer(self) -> None:
        with self._lock:
            if self.score == self._offered:
                return
            trains = zip(self.plan.trains.values(), pairwise(self.line.first_leg), strict=True)
            calls = {t.name: calls_of(t, self.departures[first:end]) for t, (first, end) in trains}
            self.run.offer(Timetable(calls))
            self._offered = self.score
            self._next_offer = monotonic() + _OFFER_SECONDS + 10 * self._checking
