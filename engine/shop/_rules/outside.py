"""Outside processes, and the working days in which lead times and waits may be counted."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from typing import Any

from ..._limits import Limits
from ...tables import CellType, Column, Reader, Record
from .._calendar import DAY, Span, merge
from .._plan import Mode
from .._working_days import WorkingDays
from .cells import WiderColumn, or_working_days, time_or_days
from .hours import weekdays

ROUTES = (
    WiderColumn(
        "lead time",
        CellType.DURATION,
        'For an outside process, such as "4 working days". The machine is then the supplier.',
        reads=or_working_days,
    ),
)
SETTINGS = (
    Column(
        "working week",
        CellType.TEXT,
        "The days that count as working days. Mon-Fri if blank.",
        choices=("Mon-Fri", "Mon-Sat", "Sun-Thu"),
    ),
)
FEATURES = {"outside processes": "outside processes", "working days": "times in working days"}
_CORE_HOURS = time(9), time(15)
"""A day is a holiday if everyone is absent throughout these."""
_CLOCK_CHANGE = 2 * 60
"""The most by which days of wall-clock time fall short of elapsed time."""


def read_lead_time(row: Record, reader: Reader) -> dict[str, Any] | None:
    """The fields of an outside step's mode, if the row is one. A lead time of 0 is none."""
    ticks, days = time_or_days(row, "lead time", reader)
    if not (ticks or days):
        return None
    if row["duration"] or row["per piece"] or row["setup"]:
        cause = "it makes the step an outside process, which has no duration or setup of its own."
        row.complain("lead time", cause)
    if row["uses"]:
        row.complain("uses", "an outside process uses no pools, so this is ignored.", warning=True)
    work = days * DAY - _CLOCK_CHANGE if days else ticks
    return {"work": work, "lead_days": days, "outside": True}


def read_working_days(settings: Record, holidays: Iterable[Span], reader: Reader) -> WorkingDays:
    def some_days(text: str) -> list[int]:
        return weekdays(text) or weekdays("?")

    week = frozenset(settings.attempt("working week", some_days) or WorkingDays().weekdays)
    clock, off = reader.clock, set()
    reach = Limits.duration_days * DAY
    for start, end in merge(holidays) if clock.dated else ():
        day = clock.moment(max(start, -reach)).date()
        last = clock.moment(min(end, 2 * reach)).date()
        while day <= last:
            opens, closes = (clock.time(datetime.combine(day, hour)) for hour in _CORE_HOURS)
            if start <= opens and closes <= end:
                off.add(day)
            day += timedelta(1)
    return WorkingDays(week, frozenset(off))


def of_mode(mode: Mode) -> Iterator[str]:
    if mode.outside:
        yield "outside processes"
    if mode.lead_days:
        yield "working days"
