"""What the checker's rules have in common: the facts of a schedule, and the list of findings."""

from bisect import bisect_right
from typing import NamedTuple

from ..._problems import Problem
from .._calendar import Calendar, Span
from .._plan import Key, Mode, ShopPlan
from .._schedule import Piece, Schedule


class Work(NamedTuple):
    """An operation as scheduled. `pieces` and `mode` leave out what Progress says has happened."""

    key: Key
    machine: str | None
    start: int
    end: int
    pieces: list[Piece]
    mode: Mode | None


class Audit:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self.plan = plan
        self.schedule = schedule
        self.show = plan.clock.show
        self.length = plan.clock.show_duration
        self.problems: list[Problem] = []
        self.work: dict[Key, Work] = {}
        times = [time for piece in schedule.pieces for time in (piece.start, piece.end)]
        self._extent = (min(times, default=0), max(times, default=0) + 1)
        self._gaps: dict[int, list[Span]] = {}

    def report(self, text: str, *keys: Key) -> None:
        self.problems.append(Problem(text, items=keys))

    def first_off(self, calendar: Calendar, start: int, end: int) -> int | None:
        """The first instant of `[start, end)` at which the calendar is off."""
        if calendar.unbroken or end <= start:
            return None
        if start < self._extent[0] or end > self._extent[1]:
            return next((gap[0] for gap in calendar.gaps(start, end)), None)
        if (gaps := self._gaps.get(id(calendar))) is None:
            gaps = self._gaps[id(calendar)] = calendar.gaps(*self._extent)
        index = bisect_right(gaps, start, key=lambda gap: gap[1])
        return max(start, gaps[index][0]) if index < len(gaps) and gaps[index][0] < end else None
