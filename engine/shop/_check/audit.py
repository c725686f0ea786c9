"""What the checker's rules have in common: the facts of a schedule, and the list of findings."""

from bisect import bisect_right
from typing import NamedTuple

from ..._problems import Problem
from .._calendar import Calendar, Span, merge, subtract
from .._modes import ModeIndex
from .._plan import Key, Mode, ShopPlan, Staffing
from .._roster import option_of
from .._schedule import Duty, Piece, Schedule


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
        self.modes = ModeIndex(plan)
        self.show = plan.clock.show
        self.length = plan.clock.show_duration
        self.problems: list[Problem] = []
        self.work: dict[Key, Work] = {}
        times = [time for piece in schedule.pieces for time in (piece.start, piece.end)]
        self._extent = (min(times, default=0), max(times, default=0) + 1)
        self._hours: dict[tuple[str, str, str | None], Calendar] = {}
        self._gaps: dict[int, list[Span]] = {}

    def report(self, text: str, *keys: Key | Duty) -> None:
        self.problems.append(Problem(text, items=keys))

    def hours(self, name: str, skill: str, machine: str | None) -> Calendar:
        """When a worker may serve in that skill on that machine, given the roster."""
        worker = self.plan.workers[name]
        if not worker.options:
            return worker.calendar
        if (name, skill, machine) not in self._hours:
            there = worker.calendar.windows(*self._extent)
            elsewhere: list[Span] = []
            for duty in self.schedule.roster:
                if duty.worker == name and (option := option_of(self.plan, duty)):
                    serves = option.skill in (None, skill)
                    if self.plan.staffing is Staffing.POSTED:
                        serves = (duty.skill, duty.machine) == (skill, machine)
                    (there if serves else elsewhere).extend(option.hours.windows(*self._extent))
            stretches = tuple(subtract(merge(there), merge(elsewhere)))
            calendar = Calendar(self.plan.clock, False, (), stretches, worker.calendar.absences)
            self._hours[name, skill, machine] = calendar
        return self._hours[name, skill, machine]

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
