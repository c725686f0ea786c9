"""The calendars in Microsoft Project's XML, read and written."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby
from typing import Any

from .hours import DAY, OFFICE, STANDARD, Hours, WorkCalendar, joined
from .markup import Node
from .outline import Outline

_TIME = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)(:.*)?")
_MOST_TIMES = 100
_YEARLY_ON_DAY, _YEARLY_ON_WEEKDAY, _MONTHLY_ON_DAY, _MONTHLY_ON_WEEKDAY, _WEEKLY = range(2, 7)


class Calendars:
    """Each is read when it is first asked for. One with a base states only how it differs."""

    def __init__(self, root: Node, outline: Outline) -> None:
        self._nodes = {n.text("UID"): n for n in root.all("Calendars/Calendar", called="Name")}
        self._outline = outline
        self._read: dict[str, WorkCalendar] = {}

    def get(self, uid: str, depth: int = 0) -> WorkCalendar | None:
        if uid not in self._read and (node := self._nodes.get(uid)):
            if depth > 10:
                raise node.error("BaseCalendarUID", "leads in a circle")
            base_uid = "" if node.flag("IsBaseCalendar") else node.text("BaseCalendarUID")
            self._read[uid] = self._calendar(node, self.get(base_uid, depth + 1) or STANDARD)
        return self._read.get(uid)

    def _calendar(self, node: Node, base: WorkCalendar) -> WorkCalendar:
        week, days = dict(enumerate(base.week)) | _week(node), dict(base.exceptions)
        for period in node.all("WorkWeeks/WorkWeek"):
            hours = _week(period)
            days |= {d: hours[d.weekday()] for d in self._days(period) if d.weekday() in hours}
        for old in (day for day in node.all("WeekDays/WeekDay") if day.text("DayType") == "0"):
            days |= dict.fromkeys(self._days(old), _hours(old))
        for exception in node.all("Exceptions/Exception"):
            rule = _Recurrence(exception)
            days |= dict.fromkeys(filter(rule.falls_on, self._days(exception)), _hours(exception))
        name = node.text("Name") or base.name
        return WorkCalendar(name, tuple(week.values())).changed(name, days)

    def _days(self, node: Node) -> list[date]:
        first, last = node.moment("TimePeriod/FromDate"), node.moment("TimePeriod/ToDate")
        return self._outline.days(first.date(), last.date()) if first and last else []


class _Recurrence:
    def __init__(self, node: Node) -> None:
        first = node.moment("TimePeriod/FromDate")
        self._first = first.date() if first else date.min
        self._type, self._every = int(node.number("Type", 1)), int(node.number("Period")) or 1
        self._weekdays, self._month, self._day, self._item, self._position = (
            int(node.number(field))
            for field in ("DaysOfWeek", "Month", "MonthDay", "MonthItem", "MonthPosition")
        )

    def falls_on(self, day: date) -> bool:
        first, from_sunday = self._first, day.isoweekday() % 7
        if self._type == _WEEKLY:
            weeks = ((day - first).days + first.isoweekday() % 7) // 7
            return bool(self._weekdays >> from_sunday & 1) and weeks % self._every == 0
        if self._type in (_YEARLY_ON_DAY, _YEARLY_ON_WEEKDAY):
            is_month = day.month == self._month + 1
        elif self._type in (_MONTHLY_ON_DAY, _MONTHLY_ON_WEEKDAY):
            is_month = ((day.year - first.year) * 12 + day.month - first.month) % self._every == 0
        else:
            return (day - first).days % self._every == 0
        if self._type in (_YEARLY_ON_DAY, _MONTHLY_ON_DAY):
            return is_month and day.day == self._day
        position = self._position if self._position < 4 else -1  # the fifth is the last
        return is_month and day in self._candidates(day)[position:][:1]

    def _candidates(self, within: date) -> list[date]:
        """The month's days, weekdays, weekend days, or Sundays to Saturdays, as its item says."""
        sorts = {0: range(7), 1: range(1, 6), 2: (0, 6)}.get(self._item, (self._item - 3,))
        month = (within.replace(day=1) + timedelta(n) for n in range(31))
        return [d for d in month if d.month == within.month and d.isoweekday() % 7 in sorts]


def _week(node: Node) -> dict[int, Hours]:
    """By weekday from Monday. The file counts from 1 on Sunday."""
    listed = (*node.all("WeekDays/WeekDay"), *node.all("WeekDay"))
    days = ((int(day.number("DayType")), day) for day in listed)
    return {(number - 2) % 7: _hours(day) for number, day in days if 1 <= number <= 7}


def _hours(day: Node) -> Hours:
    if not day.flag("DayWorking"):
        return ()
    times = [time for time in day.all("WorkingTimes/WorkingTime") if time.text("FromTime")]
    spans = ((_minutes(t, "FromTime"), _minutes(t, "ToTime") or DAY) for t in times[:_MOST_TIMES])
    return joined(spans) if times else OFFICE


def _minutes(node: Node, field: str) -> int:
    if not (time := _TIME.fullmatch(node.text(field))):
        raise node.error(field, "is not a time of day")
    return min(DAY, int(time[1]) * 60 + int(time[2]))


def calendar_fields(calendar: WorkCalendar) -> dict[str, Any]:
    days = ({"DayType": n, **_day_fields(calendar.week[(n - 2) % 7])} for n in range(1, 8))
    return {
        "WeekDays": {"WeekDay": list(days)},
        "Exceptions": {"Exception": list(_exceptions(calendar))},
    }


def _exceptions(calendar: WorkCalendar) -> Iterator[dict[str, Any]]:
    """One for each run of days with the same hours."""
    runs = groupby(enumerate(calendar.exceptions), lambda e: (e[1][0].toordinal() - e[0], e[1][1]))
    for (_, hours), run in runs:
        days = [day for _, (day, _) in run]
        yield {
            "EnteredByOccurrences": 0,
            "TimePeriod": {"FromDate": f"{days[0]}T00:00:00", "ToDate": f"{days[-1]}T23:59:00"},
            "Occurrences": len(days),
            "Type": 1,
            **_day_fields(hours),
        }


def _day_fields(hours: Hours) -> dict[str, Any]:
    times = ([f"{t // 60 % 24:02}:{t % 60:02}:00" for t in span] for span in hours)
    working = [{"FromTime": start, "ToTime": end} for start, end in times]
    return {"DayWorking": bool(hours), "WorkingTimes": {"WorkingTime": working}}
