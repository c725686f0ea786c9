"""A roster plan and its roster, as immutable values with stable names."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

from ganttry.engine.tables import Clock

from .period import Period

Line: TypeAlias = Mapping[int, str]
"""One worker's shifts by day."""


class Shift(NamedTuple):
    name: str
    length: int
    not_followed_by: frozenset[str] = frozenset()
    hours: tuple[timedelta, timedelta] | None = None
    """Its start and end on the wall clock, from the midnight that begins its day."""
    max_in_a_row: int | None = None


class Need(NamedTuple):
    """The people wanted in one shift of one day, and the penalty for each too few or too many."""

    people: int = 0
    under: int = 0
    over: int = 1

    def penalty(self, present: int) -> int:
        missing = self.people - present
        return self.under * missing if missing > 0 else self.over * -missing


class Post(NamedTuple):
    """What has a need: a shift of one day, for anybody or for those with a skill."""

    day: int
    shift: str
    skill: str | None = None

    @property
    def title(self) -> str:
        return f"{self.shift} ({self.skill})" if self.skill else self.shift


class Share(NamedTuple):
    """A worker's fair number of some shift, or of weekends, and the penalty for each outside."""

    least: int
    most: int
    weight: int

    def penalty(self, count: int) -> int:
        return self.weight * max(0, self.least - count, count - self.most)

    def __str__(self) -> str:
        return str(self.least) if self.least == self.most else f"{self.least} or {self.most}"


class Request(NamedTuple):
    """A wish to work a shift, or not to. Without a shift it is about the whole day."""

    day: int
    shift: str | None
    to_work: bool
    weight: int

    def is_met_by(self, worked: str | None) -> bool:
        return (worked is not None and self.shift in (None, worked)) == self.to_work


@dataclass(frozen=True)
class Worker:
    """A limit of None is no limit. Limits on work and shifts are for the whole period."""

    name: str
    max_shifts: Mapping[str, int] = field(default_factory=dict)
    """By shift, for those that are limited. Zero for one that the worker never takes."""
    min_work: int = 0
    max_work: int | None = None
    min_days_on: int = 1
    max_days_on: int | None = None
    min_days_off: int = 1
    max_weekends: int | None = None
    days_off: frozenset[int] = frozenset()
    credits: Mapping[int, int] = field(default_factory=dict)
    """By day: the work that leave or illness counts as."""
    pins: Mapping[int, str | None] = field(default_factory=dict)
    """By day: the shift that must be worked, or None for a day that must stay free."""
    requests: tuple[Request, ...] = ()
    skills: frozenset[str] = frozenset()
    min_weekly: int = 0
    max_weekly: int | None = None
    history: Line = field(default_factory=dict)
    """The shifts before the roster, on days below 0."""
    shares: Mapping[str | None, Share] = field(default_factory=dict)
    """By shift, or None for weekends."""

    @property
    def credit(self) -> int:
        return sum(work for day, work in self.credits.items() if day >= 0)

    def takes(self, shift: str) -> bool:
        return self.max_shifts.get(shift) != 0


@dataclass(frozen=True)
class RosterPlan:
    clock: Clock
    period: Period
    shifts: Mapping[str, Shift]
    workers: Mapping[str, Worker]
    cover: Mapping[tuple[int, str], Need]
    """By day and shift, whatever the people's skills."""
    skilled: Mapping[str, Mapping[tuple[int, str], Need]] = field(default_factory=dict)
    """By skill: the cover wanted of those who have it."""
    rest: int = 0
    """The least minutes between two shifts."""
    days_before: int = 0
    """How far back the workers' history is known."""

    def need(self, day: int, shift: str, skill: str | None = None) -> Need:
        if skill is None:
            return self.cover.get((day, shift), _NOBODY)
        return self.skilled[skill].get((day, shift), _ANY_NUMBER)

    @property
    def rest_days(self) -> int:
        """How many days ahead a shift and the rest after it may reach. A day may have 23 hours."""
        return 2 + self.rest // (23 * 60)

    @cached_property
    def times(self) -> Mapping[tuple[int, str], tuple[int, int]]:
        """By day and shift with hours: its start and end, in elapsed minutes. It covers history,
        and the days after the roster that a rest can reach."""
        first = self.period.first

        def minutes(since: timedelta) -> int:
            if first is None:
                return since // timedelta(minutes=1)
            return self.clock.time(datetime.combine(first, time()) + since)

        return {
            (day, name): (minutes(timedelta(day) + hours[0]), minutes(timedelta(day) + hours[1]))
            for name, shift in self.shifts.items()
            if (hours := shift.hours)
            for day in range(-self.days_before, self.period.days + self.rest_days)
        }

    def needs(self) -> Iterator[tuple[Post, Need]]:
        """Every shift of every day, and then what is wanted of each skill."""
        for day, shift in product(range(self.period.days), self.shifts):
            yield Post(day, shift), self.need(day, shift)
        for skill, needs in self.skilled.items():
            yield from ((Post(*cell, skill), need) for cell, need in sorted(needs.items()))

    def posts(self, duty: "Duty") -> list[Post]:
        """Those that the duty counts towards."""
        skills = self.workers[duty.worker].skills
        held = (s for s, needs in self.skilled.items() if s in skills and duty[1:] in needs)
        return [Post(duty.day, duty.shift, skill) for skill in (None, *held)]

    def knows(self, duty: "Duty") -> bool:
        is_named = duty.worker in self.workers and duty.shift in self.shifts
        return is_named and 0 <= duty.day < self.period.days


class Duty(NamedTuple):
    worker: str
    day: int
    shift: str

    def __str__(self) -> str:
        return f"{self.worker}: {self.shift}"


@dataclass(frozen=True)
class Roster:
    duties: tuple[Duty, ...]

    def line(self, worker: str) -> Line:
        return self._lines.get(worker, {})

    def with_lines(self, lines: Mapping[str, Line]) -> "Roster":
        """The roster with these workers' shifts replaced."""
        kept = [duty for duty in self.duties if duty.worker not in lines]
        return Roster((*kept, *(d for name in lines for d in duties_of(name, lines[name]))))

    def crew(self, day: int, shift: str) -> Sequence[str]:
        return self._crews.get((day, shift), ())

    def present(self, plan: RosterPlan, post: Post) -> int:
        crew = self.crew(post.day, post.shift)
        return sum(post.skill in plan.workers[w].skills for w in crew) if post.skill else len(crew)

    def cost_of_change(self, plan: RosterPlan, duty: Duty, more: int) -> int:
        """What one `more` of the duty, or with -1 one fewer, would add to the cover's penalty."""
        counts = ((plan.need(*post), self.present(plan, post)) for post in plan.posts(duty))
        return sum(need.penalty(present + more) - need.penalty(present) for need, present in counts)

    @cached_property
    def _crews(self) -> dict[tuple[int, str], list[str]]:
        crews = defaultdict(list)
        for worker, day, shift in self.duties:
            crews[day, shift].append(worker)
        return crews

    @cached_property
    def _lines(self) -> dict[str, dict[int, str]]:
        lines: dict[str, dict[int, str]] = defaultdict(dict)
        for worker, day, shift in self.duties:
            lines[worker][day] = shift
        return lines


def duties_of(worker: str, line: Line) -> Sequence[Duty]:
    return [Duty(worker, day, line[day]) for day in sorted(line)]


_NOBODY, _ANY_NUMBER = Need(), Need(over=0)
