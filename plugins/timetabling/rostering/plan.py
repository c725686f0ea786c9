"""A roster plan and its roster, as immutable values with stable names."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ganttry.engine.tables import Clock

from .period import Period

Line: TypeAlias = Mapping[int, str]
"""One worker's shifts by day."""


class Shift(NamedTuple):
    name: str
    length: int
    not_followed_by: frozenset[str] = frozenset()


class Need(NamedTuple):
    """The people wanted in one shift of one day, and the penalty for each too few or too many."""

    people: int = 0
    under: int = 0
    over: int = 1

    def penalty(self, present: int) -> int:
        missing = self.people - present
        return self.under * missing if missing > 0 else self.over * -missing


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
    credit: int = 0
    """The work that leave and illness count as."""
    pins: Mapping[int, str | None] = field(default_factory=dict)
    """By day: the shift that must be worked, or None for a day that must stay free."""
    requests: tuple[Request, ...] = ()

    def takes(self, shift: str) -> bool:
        return self.max_shifts.get(shift) != 0


@dataclass(frozen=True)
class RosterPlan:
    clock: Clock
    period: Period
    shifts: Mapping[str, Shift]
    workers: Mapping[str, Worker]
    cover: Mapping[tuple[int, str], Need]

    def need(self, day: int, shift: str) -> Need:
        return self.cover.get((day, shift), _NOBODY)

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

    @cached_property
    def present(self) -> Counter[tuple[int, str]]:
        """How many work each shift of each day."""
        return Counter((duty.day, duty.shift) for duty in self.duties)

    @cached_property
    def _lines(self) -> dict[str, dict[int, str]]:
        lines: dict[str, dict[int, str]] = defaultdict(dict)
        for worker, day, shift in self.duties:
            lines[worker][day] = shift
        return lines


def duties_of(worker: str, line: Line) -> Sequence[Duty]:
    return [Duty(worker, day, line[day]) for day in sorted(line)]


_NOBODY = Need()
