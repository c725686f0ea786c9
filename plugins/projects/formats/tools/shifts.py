"""Calendars as the tables Shifts and Absences."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta

from ganttry.engine import InputError, Limits
from ganttry.engine.tables import Table

from .hours import ALL_DAY, ALWAYS, Hours, WorkCalendar, common, outside
from .names import Names
from .outline import Outline

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Shifts:
    """For machines and workers by name. Calendars with the same hours on share a shift."""

    def __init__(self, outline: Outline, owners: Mapping[str, WorkCalendar]) -> None:
        self._outline = outline
        self._shifts: list[tuple[str, ...]] = []
        calendars = list(dict.fromkeys(owners.values()))
        holidays = [day for day, hours in outline.calendar.exceptions if not hours]
        for calendar in calendars:
            hours = calendar.on(holidays)
            holidays = [day for day, on in zip(holidays, hours, strict=True) if not on]
        self._absences = [("", *span) for span in _spans(dict.fromkeys(holidays, ALL_DAY))]
        self._names, self._named = Names(), dict[object, str]()
        shifts = {calendar: self._shift(calendar) for calendar in calendars}
        off = {calendar: _spans(_hours_off(calendar, set(holidays))) for calendar in calendars}
        self.of = {owner: shifts[calendar] for owner, calendar in owners.items()}
        for owner, calendar in owners.items():
            self._absences += ((owner, *span) for span in off[calendar])
            outline.refuse_over(Limits.rows, len(self._absences), "absences")

    def tables(self) -> Iterator[Table]:
        yield Table.of("Shifts", ("shift", "days", "from", "to"), self._shifts)
        yield Table.of("Absences", ("resource", "from", "to"), self._absences)

    def _shift(self, calendar: WorkCalendar) -> str:
        if calendar == ALWAYS:
            return ""
        week = calendar.week
        extra = _spans({d: common(on, outside(week[d.weekday()])) for d, on in calendar.exceptions})
        if not any(week) and not extra:
            raise InputError(
                f"{self._outline.file}: the calendar {calendar.name} has no working time."
            )
        key = week, tuple(extra)
        if key not in self._named:
            is_usual = week == self._outline.calendar.week and not extra
            self._named[key] = name = self._names.new(
                (self._outline.calendar if is_usual else calendar).name
            )
            for times in sorted({times for hours in week for times in hours}):
                days = weekdays([times in hours for hours in week])
                self._shifts.append((name, days, *(f"{t // 60:02}:{t % 60:02}" for t in times)))
            self._shifts += ((name, "", *span) for span in extra)
        return self._named[key]


def weekdays(are_on: list[bool]) -> str:
    names = [name for name, is_on in zip(_WEEKDAYS, are_on, strict=True) if is_on]
    is_run = len(names) > 2 and "".join(names) in "".join(_WEEKDAYS)
    return f"{names[0]}-{names[-1]}" if is_run else "; ".join(names)


def cell(moment: datetime | None) -> str:
    return moment.isoformat(" ", "minutes") if moment else ""


def _hours_off(calendar: WorkCalendar, holidays: set[date]) -> dict[date, Hours]:
    return {
        day: common(calendar.week[day.weekday()], outside(on)) if on else ALL_DAY
        for day, on in calendar.exceptions
        if day not in holidays
    }


def _spans(days: Mapping[date, Hours]) -> list[tuple[str, str]]:
    """Joined across midnight."""
    spans: list[tuple[datetime, datetime]] = []
    for day, hours in days.items():
        for times in hours:
            start, end = (datetime.combine(day, time()) + timedelta(minutes=t) for t in times)
            spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
    return [(cell(start), cell(end)) for start, end in spans]
