"""When a machine is on, or a worker is there."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from ..tables import Clock

Span: TypeAlias = tuple[int, int]
"""The half-open stretch of time `[from, to)`."""

DAY = 24 * 60
WEEK = 7 * DAY


class Weekly(NamedTuple):
    """Wall-clock minutes from a weekday's midnight (Monday is 0); `end` may pass the next."""

    weekday: int
    start: int
    end: int


@dataclass(frozen=True)
class Calendar:
    """Weekly hours and single stretches (or all the time, if `always`), less the absences."""

    clock: Clock
    always: bool = True
    weekly: tuple[Weekly, ...] = ()
    stretches: tuple[Span, ...] = ()
    absences: tuple[Span, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, since calendars are the keys of many caches."""
        return hash((self.weekly, self.stretches, self.absences))

    @property
    def unbroken(self) -> bool:
        """Whether it is never off."""
        return self.always and not self.absences

    def windows(self, start: int, end: int) -> list[Span]:
        """The times on within `[start, end)`: in order, and none touching the next."""
        on = [(start, end)] if self.always else [*self.stretches, *self._repeats(start, end)]
        return subtract(merge(on), merge([*self.absences, (-(2**62), start), (end, 2**62)]))

    def gaps(self, start: int, end: int) -> list[Span]:
        """The times off within `[start, end)`."""
        return subtract([(start, end)], self.windows(start, end))

    def _repeats(self, start: int, end: int) -> Iterator[Span]:
        if self.weekly:
            for week in range(start // WEEK - 2, end // WEEK + 2):
                yield from _week(self.clock, self.weekly, week)


@lru_cache(maxsize=1 << 14)
def _week(clock: Clock, hours: tuple[Weekly, ...], week: int) -> list[Span]:
    monday, begins = _monday(clock, week)

    def tick(weekday: int, minutes: int) -> int:
        wall = (monday + timedelta(weekday, minutes=minutes)).replace(tzinfo=clock.zone)
        while clock.moment(clock.time(wall)).time() != wall.time():  # skipped by a clock change
            wall += timedelta(minutes=1)
        return clock.time(wall)

    if begins is not None:
        unit = 60 // clock.tick
        return [(begins + (d * DAY + a) * unit, begins + (d * DAY + b) * unit) for d, a, b in hours]
    return [(tick(day, start), tick(day, end)) for day, start, end in hours]


@lru_cache(maxsize=1 << 12)
def _monday(clock: Clock, week: int) -> tuple[datetime, int | None]:
    """The week's first midnight, and its time unless the clocks change around that week."""
    first = clock.moment(0)
    monday = datetime(first.year, first.month, first.day) + timedelta(7 * week - first.weekday())
    offsets = {clock.zone.utcoffset(monday + timedelta(day)) for day in range(-1, 11, 2)}
    return monday, clock.time(monday) if len(offsets) == 1 else None


def merge(spans: Iterable[Span]) -> list[Span]:
    """The union of spans: in order, none empty and none touching the next."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return merged


def subtract(spans: list[Span], holes: list[Span]) -> list[Span]:
    """What is left of merged spans outside merged holes."""
    left = []
    first = 0
    for start, end in spans:
        while first < len(holes) and holes[first][1] <= start:
            first += 1
        hole = first
        while hole < len(holes) and holes[hole][0] < end:
            if start < holes[hole][0]:
                left.append((start, holes[hole][0]))
            start = holes[hole][1]
            hole += 1
        if start < end:
            left.append((start, end))
    return left


def levels(uses: Iterable[tuple[int, int, int]]) -> list[tuple[int, int]]:
    """Amounts over (from, to, amount) stretches, added up: (time, level from then on)."""
    changes: Counter[int] = Counter()
    for start, end, amount in uses:
        changes[start] += amount
        changes[end] -= amount
    times = sorted(time for time, change in changes.items() if change)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))


def at_least(amount: int, uses: Iterable[tuple[int, int, int]]) -> list[Span]:
    """When the uses add up to that much or more."""
    return merge((a, b) for (a, level), (b, _) in pairwise(levels(uses)) if level >= amount)
