"""What dates and durations stand for."""

import re
from statistics import median

from ..._problems import Place
from ...tables import CellType
from ...tables._dates import has_time
from ...tables._numbers import unit_seconds
from .._doubt_settings import COLON_TIME, DATE_ALONE, DURATION_UNIT, HOLIDAYS, WORKING_DAY
from .._tables import ABSENCES, JOBS, MACHINES, MAINTENANCE, ROUTES, SHIFTS, WORKERS
from .settling import Settling, Texts

_ENDS = (
    (JOBS, "due"),
    (JOBS, "deadline"),
    (ABSENCES, "to"),
    (SHIFTS, "to"),
    (MAINTENANCE, "latest"),
)
_WORK = ("duration", "per piece", "setup", "time", "remaining", "unmanned start", "unmanned end")
"""Columns of working time. Waits and lags pass day and night."""
_COLON = re.compile(r"(\d{1,9}):([0-5]\d)")
_BARE = re.compile(r"[\d.,]{1,30}")
_DAYS = re.compile(r"([\d.,]{1,30})\s*(?:days?|d)(?![a-z,])\.?(?!\s*\d+:)", re.IGNORECASE)
_MINUTE, _HOUR, _DAY = 60, 3600, 86400


def settle_dates_alone(tables: Settling) -> None:
    answer = tables.answer(DATE_ALONE)
    if not tables.is_dated or answer == "start of day":
        return
    found: list[tuple[Texts, int]] = []
    for texts in (tables.column(*end) for end in _ENDS):
        dates = {text for text in set(texts.cells) if text and not has_time(text[:100])}
        dates = {text for text in dates if tables.value(CellType.TIME, text) is not None}
        if answer:
            tables.respell(texts, {date: f"{date} 24:00" for date in dates})
        else:
            found += ((texts, row) for row in texts.rows_with(dates))
    if found:
        texts, row = found[0]
        before, within = (
            ("work on that day is late", "work on that day is on time")
            if texts.spec is JOBS
            else ("that day is not included", "that day is included")
        )
        tables.doubt(
            DATE_ALONE,
            [texts.place(row) for texts, row in found],
            f'"{texts.cells[row]}" has no time of day.',
            {
                "start of day": f"it means the midnight that begins it, so {before}",
                "end of day": f"it means the midnight that ends it, so {within}",
            },
        )


def settle_colons(tables: Settling) -> None:
    """For the columns that say minutes or, if none has colons, for those that say nothing."""
    answer = tables.answer(COLON_TIME)
    if not tables.is_dated or answer == "h:mm":
        return
    found = [
        (texts, colons)
        for texts in tables.columns(CellType.DURATION, CellType.RATE)
        if (colons := set(filter(_COLON.fullmatch, set(texts.cells))))
    ]
    in_minutes = [each for each in found if unit_seconds(each[0].unit) in (1, _MINUTE)]
    if answer:
        for texts, colons in in_minutes or [each for each in found if not each[0].unit]:
            tables.respell(texts, {text: _COLON.sub(r"\1 min \2 s", text) for text in colons})
    elif in_minutes:
        cells = [(texts, row) for texts, colons in in_minutes for row in texts.rows_with(colons)]
        text = cells[0][0].cells[cells[0][1]]
        first, second = map(int, text.split(":"))
        tables.doubt(
            COLON_TIME,
            [texts.place(row) for texts, row in cells],
            f'"{text}" stands under a header that says {cells[0][0].unit}.',
            {"h:mm": f"it is {first} h {second} min", "mm:ss": f"it is {first} min {second} s"},
        )


def doubt_unit(tables: Settling) -> None:
    """The reader applies the answer itself, since bare durations also stand within lists."""
    if not tables.is_dated or tables.answer(DURATION_UNIT):
        return
    for texts in (tables.column(ROUTES, name) for name in ("duration", "setup")):
        bare = set() if texts.unit else set(filter(_BARE.fullmatch, set(texts.cells)))
        values = {text: value for text in bare if (value := tables.value(CellType.NUMBER, text))}
        rows = texts.rows_with(set(values))
        numbers = [float(values[texts.cells[row]]) for row in rows]
        if numbers and (sign := _sign_of_another_unit(tables, numbers)):
            row = next((row for row, n in zip(rows, numbers, strict=True) if n % 1), rows[0])
            text = texts.cells[row]
            tables.doubt(
                DURATION_UNIT,
                [texts.place(row)],
                f'"{text}" has no unit, and {sign}.',
                {
                    "min": f"durations are minutes, so this takes {-(-values[text] // 1)} min",
                    "h": "they are hours",
                    "s": "they are seconds",
                    "d": "they are days",
                },
            )
            return


def _sign_of_another_unit(tables: Settling, numbers: list[float]) -> str:
    middle = median(numbers)
    if middle <= 24 and any(number % 1 for number in numbers):
        return "small fractions are seldom minutes"
    is_round = all(n % 60 == 0 for n in numbers) and any(n % 480 for n in numbers)
    if middle >= 3600 and len(set(numbers)) > 2 and is_round:
        return "large multiples of 60 are often seconds"
    if (
        len(numbers) >= 10
        and max(numbers) <= 24
        and not any(tables.column(ROUTES, "per piece").cells)
    ):
        due = tables.column(JOBS, "due").cells
        times = [time for text in set(due) if (time := tables.value(CellType.TIME, text))]
        routes = len(set(tables.column(ROUTES, "route").cells))
        if times and median(times) > 20 * sum(numbers) * max(1, len(due) / routes):
            return "in minutes, all the work would be over long before most of it is due"
    return ""


def settle_working_day(tables: Settling) -> None:
    answer = tables.answer(WORKING_DAY)
    if not tables.is_dated or not (answer or any(tables.column(SHIFTS, "shift").cells)):
        return
    length = _working_day(tables, answer) if answer else _DAY
    found: list[tuple[Texts, int]] = []
    for texts in tables.columns(CellType.DURATION, CellType.RATE):
        if texts.column.name in _WORK:
            spellings = {t: _in_seconds(tables, t, texts.unit, length) for t in set(texts.cells)}
            spellings = {text: seconds for text, seconds in spellings.items() if seconds != text}
            if answer and length != _DAY:
                tables.respell(texts, spellings)
            found += ((texts, row) for row in texts.rows_with(set(spellings)))
    if found and not answer:
        texts, row = found[0]
        tables.doubt(
            WORKING_DAY,
            [texts.place(row) for texts, row in found],
            f'"{texts.cells[row]}" is work in days, and the plan has shifts.',
            {
                "24 h": "a day is 24 hours of work, which may take several shifts",
                "8 h": "a day is a working day of this length",
            },
        )


def _working_day(tables: Settling, answer: str) -> int:
    """In seconds. A bare number is hours."""
    minutes = tables.value(CellType.RATE, answer, "h")
    if minutes and minutes * _MINUTE <= _DAY:
        return round(float(minutes) * _MINUTE)
    cause = f'"{answer[:60]}" is not the length of a working day. Write it like 8 h.'
    tables.refuse(tables.settings.place(WORKING_DAY.name), cause)
    return _DAY


def _in_seconds(tables: Settling, text: str, unit: str, day: int) -> str:
    """The duration with its days in seconds. Without days, it is as it was."""

    def seconds(days: str, otherwise: str) -> str:
        number = tables.value(CellType.NUMBER, days)
        return f"{round(number * day)} s " if number else otherwise

    if _BARE.fullmatch(text):
        return seconds(text, text) if unit_seconds(unit or tables.cells.unit) == _DAY else text
    return _DAYS.sub(lambda days: seconds(days[1], days[0]), text) if len(text) < 60 else text


def doubt_holidays(tables: Settling) -> None:
    """The answer is applied where machines get their calendars."""
    resources, starts = tables.column(ABSENCES, "resource"), tables.column(ABSENCES, "from")
    rows = [row for row, start in enumerate(starts.cells) if start and not resources.cells[row]]
    if not rows or tables.answer(HOLIDAYS) or any(tables.column(MACHINES, "shifts").cells):
        return
    if any(tables.column(ROUTES, "skills").cells) and any(tables.column(WORKERS, "worker").cells):
        return
    places = [Place(ABSENCES.name, row) for row in rows]
    if any(tables.column(ROUTES, "machine").cells):
        tables.doubt(
            HOLIDAYS,
            places,
            "this is a holiday, but no machine has shifts.",
            {"with shifts": "it stops nothing", "all": "it stops every machine"},
        )
    else:
        tables.warn(
            places[0], "this holiday stops nothing, as no step needs a machine or a worker."
        )
