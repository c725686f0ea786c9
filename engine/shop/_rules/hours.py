"""Hours as Shifts and Tariffs write them: weekly on some days, or as one stretch."""

import re
from dataclasses import dataclass, field
from datetime import timedelta

from ...tables import CellType, Column, Reader, Record
from ...tables._dates import WEEKDAYS, parse_time_of_day
from .._calendar import DAY, Span, Weekly

COLUMNS = (
    Column(
        "days",
        CellType.TEXT,
        "Such as Mon-Fri or Sat; Sun. Blank for one single stretch.",
        synonyms=("day", "weekdays"),
        choices=("Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat; Sun"),
    ),
    Column(
        "from",
        CellType.TEXT,
        "A time of day or, without days, a date and time.",
        required=True,
        synonyms=("start",),
    ),
    Column(
        "to",
        CellType.TEXT,
        'On the next day, if it is not after "from".',
        required=True,
        synonyms=("end", "until"),
    ),
)
_DAY_SETS = {"daily": "mon-sun", "weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun"}


@dataclass
class Hours:
    weekly: list[Weekly] = field(default_factory=list)
    stretches: list[Span] = field(default_factory=list)

    def add(self, row: Record, reader: Reader) -> None:
        if not row["days"]:
            self.stretches += _stretch(row, reader)
        elif reader.clock.dated:
            self.weekly += _weekly(row)
        else:
            row.complain("days", 'weekdays need a dated plan. Add the setting "start".')


def _stretch(row: Record, reader: Reader) -> list[Span]:
    def time(text: str) -> int:
        if reader.clock.dated and re.fullmatch(r"\d\d?:\d\d", text):
            raise ValueError("has no date. Fill in the days, such as Mon-Fri, or add a date")
        return int(reader.parse(CellType.TIME, text))

    start, end = row.attempt("from", time), row.attempt("to", time)
    if start is None or end is None:
        return []
    if end <= start:
        row.complain("to", f'"{row["to"]}" is not after "{row["from"]}".')
    return [(start, end)]


def _weekly(row: Record) -> list[Weekly]:
    days = row.attempt("days", weekdays)
    start, end = row.attempt("from", _minutes), row.attempt("to", _minutes)
    if days is None or start is None or end is None:
        return []
    return [Weekly(day, start, end if end > start else end + DAY) for day in days]


def _minutes(text: str) -> int:
    return parse_time_of_day(text) // timedelta(minutes=1)


def weekdays(text: str) -> list[int]:
    days: list[int] = []
    for part in filter(str.strip, re.split("[;,]", text.casefold())):
        ends = re.split(r"[-–—]|\bto\b", _DAY_SETS.get(part.strip(), part), maxsplit=1)
        first, last = _weekday(ends[0]), _weekday(ends[-1])
        days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    return days


def _weekday(text: str) -> int:
    matches = [day for day, name in enumerate(WEEKDAYS) if name.startswith(text.strip(" ."))]
    if len(matches) != 1:
        raise ValueError('is not a list of days. Write it like "Mon-Fri" or "Sat; Sun"')
    return matches[0]
