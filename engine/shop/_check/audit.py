"""What the checker's rules have in common: the facts of a schedule, and the list of findings."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ..._objective import Number
from ..._problems import Problem
from .._calendar import Calendar, Span, merge, subtract
from .._modes import ModeIndex
from .._plan import Key, Mode, ShopPlan, Staffing
from .._roster import option_of
from .._schedule import Duty, Piece, Schedule


class Work(NamedTuple):
    """An operation as scheduled. `pieces` and `mode` leave out what Progress says has happened.

    `start` is that of the work. For what was set aside, it is that of the rest.
    """

    key: Key
    machine: str | None
    start: int
    end: int
    pieces: list[Piece]
    mode: Mode | None


class Stay(NamedTuple):
    """A time for which something is taken. `words` make a phrase of the key."""

    start: int
    end: int
    key: Key
    words: str = "{}"

    @property
    def is_work(self) -> bool:
        return self.words == "{}"

    def __str__(self) -> str:
        return self.words.format(self.key)


def overlaps(stays: list[Stay]) -> Iterator[tuple[Stay, Stay]]:
    """Among stays in order of time."""
    longest = None
    for stay in stays:
        if stay.start < stay.end:
            if longest and stay.start < longest.end:
                yield longest, stay
            if longest is None or stay.end > longest.end:
                longest = stay


class Audit:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self.plan = plan
        self.schedule = schedule
        self.modes = ModeIndex(plan)
        self.show = plan.clock.show
        self.length = plan.clock.show_duration
        self.problems: list[Problem] = []
        self.work: dict[Key, Work] = {}
        self.runs = self.work
        """Like `work`, but with each batch once, under the key of its leader."""
        self.leader: dict[Key, Key] = {}
        self.members: dict[Key, list[Key]] = {}
        self.setups: dict[Key, list[Piece]] = {}
        """By run, and from now on."""
        self.crewed_changeovers: list[Piece] = []
        self.changeover_cost: Number = 0
        self.batch_machines: dict[str | None, Number] = {
            name: machine.batch_size
            for name, machine in plan.machines.items()
            if machine.batch_size
        }
        times = [piece.start for piece in schedule.pieces] + [p.end for p in schedule.pieces]
        self._extent = (min(times, default=0), max(times, default=0) + 1)
        self._hours: dict[tuple[str, str, str | None], Calendar] = {}
        self._gaps: dict[int, tuple[list[int], list[int]]] = {}
        """By the calendar's identity, the starts and the ends of its times off."""
        self._gaps_of_equals: dict[Calendar, tuple[list[int], list[int]]] = {}

    def report(self, text: str, *keys: Key | Duty) -> None:
        self.problems.append(Problem(text, items=keys))

    def is_under_way(self, key: Key) -> bool:
        """Or finished. What was set aside is not."""
        progress = self.plan.progress.get(key)
        return progress is not None and progress.stopped is None

    def is_fixed(self, key: Key) -> bool:
        """Whether it may lie in the frozen period."""
        pin = self.plan.pins.get(key)
        return self.is_under_way(key) or (pin is not None and pin.start is not None)

    def is_batched(self, key: Key, mode: Mode) -> bool:
        return mode.machine in self.batch_machines and mode.work > 0 and key.job in self.plan.jobs

    def start_ahead(self, work: Work) -> int:
        """The start of the setup that is still to come or, without one, of the work."""
        setup = self.setups.get(self.leader.get(work.key, work.key)) if self.setups else None
        return min(setup[0].start, work.start) if setup else work.start

    def first_start(self, work: Work) -> int:
        progress = self.plan.progress.get(work.key)
        return progress.started if progress else self.start_ahead(work)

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
        if end <= start:
            return None
        if start < self._extent[0] or end > self._extent[1]:
            return next((gap[0] for gap in calendar.gaps(start, end)), None)
        starts, ends = self._gaps.get(id(calendar)) or self._note_gaps(calendar)
        index = bisect_right(ends, start)
        return max(start, starts[index]) if index < len(ends) and starts[index] < end else None

    def _note_gaps(self, calendar: Calendar) -> tuple[list[int], list[int]]:
        if calendar not in self._gaps_of_equals:
            gaps = calendar.gaps(*self._extent)
            self._gaps_of_equals[calendar] = [gap[0] for gap in gaps], [gap[1] for gap in gaps]
        self._gaps[id(calendar)] = self._gaps_of_equals[calendar]
        return self._gaps[id(calendar)]
