"""Calendars as project tools keep them: a usual week, and days that differ from it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

from ganttry.engine import Limits
from ganttry.engine.shop import Calendar

Hours: TypeAlias = tuple[tuple[int, int], ...]
"""A day's working times, in minutes from its midnight, in order and apart."""

DAY = 24 * 60
ALL_DAY: Hours = ((0, DAY),)
OFFICE: Hours = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))


@dataclass(frozen=True)
class WorkCalendar:
    name: str = field(compare=False)
    week: tuple[Hours, ...]
    """From Monday."""
    exceptions: tuple[tuple[date, Hours], ...] = ()

    def changed(self, name: str, days: Mapping[date, Hours]) -> "WorkCalendar":
        merged = sorted((dict(self.exceptions) | dict(days)).items())
        unusual = tuple((day, on) for day, on in merged if on != self.week[day.weekday()])
        return WorkCalendar(name, self.week, unusual)

    def on(self, days: Iterable[date]) -> list[Hours]:
        unusual = dict(self.exceptions)
        return [unusual.get(day, self.week[day.weekday()]) for day in days]

    def __and__(self, other: "WorkCalendar") -> "WorkCalendar":
        """The hours that both work."""
        if self == other:
            return self
        name, week = f"{self.name} with {other.name}", tuple(map(common, self.week, other.week))
        days = sorted({day for day, _ in (*self.exceptions, *other.exceptions)})
        hours = map(common, self.on(days), other.on(days))
        return WorkCalendar(name, week).changed(name, dict(zip(days, hours, strict=True)))


STANDARD = WorkCalendar("Standard", (OFFICE,) * 5 + ((),) * 2)
ALWAYS = WorkCalendar("24 Hours", (ALL_DAY,) * 7)


def from_shop(calendar: Calendar, name: str) -> WorkCalendar:
    """A night shift is split at midnight. Absences and single stretches become unusual days."""
    if calendar.unbroken:
        return ALWAYS
    clock, times = calendar.clock, [list(ALL_DAY * calendar.always) for _ in range(7)]
    for weekday, start, end in calendar.weekly:
        times[weekday].append((start, min(end, DAY)))
        times[(weekday + 1) % 7].append((0, end - DAY))
    reach = Limits.duration_days * 86400 // clock.tick
    days: set[date] = set()
    for span in (*calendar.stretches, *calendar.absences):
        first, last = (clock.moment(max(0, min(edge, reach))).date() for edge in span)
        days.update(days_from(first, last))

    def hours_on(day: date) -> Hours:
        midnight = datetime.combine(day, time())
        windows = calendar.windows(clock.time(midnight), clock.time(midnight + timedelta(1)))
        walls = [clock.moment(edge).replace(tzinfo=None) for window in windows for edge in window]
        edges = [(wall - midnight) // timedelta(minutes=1) for wall in walls]
        return joined(zip(edges[::2], edges[1::2], strict=True))

    week = tuple(map(joined, times))
    return WorkCalendar(name, week).changed(name, {day: hours_on(day) for day in days})


def joined(times: Iterable[tuple[int, int]]) -> Hours:
    hours: list[tuple[int, int]] = []
    for start, end in sorted(times):
        if hours and start <= hours[-1][1]:
            hours[-1] = hours[-1][0], max(end, hours[-1][1])
        elif start < end:
            hours.append((start, end))
    return tuple(hours)


def common(one: Hours, other: Hours) -> Hours:
    return joined((max(a, c), min(b, d)) for a, b in one for c, d in other)


def outside(hours: Hours) -> Hours:
    edges = [0, *(edge for times in hours for edge in times), DAY]
    return joined(zip(edges[::2], edges[1::2], strict=True))


def days_from(first: date, last: date) -> Iterator[date]:
    """Both included."""
    return (first + timedelta(n) for n in range((last - first).days + 1))
