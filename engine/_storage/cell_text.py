"""A spreadsheet's values as the text that a planner would type for them."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ..tables._numbers import is_ambiguous
from ..tables._text import composed

_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_MAC_DAY_ZERO = datetime(1904, 1, 1)


@lru_cache(maxsize=1 << 14, typed=True)
def cell_text(cell: object) -> str:
    """A spreadsheet's value as a planner would type it."""
    if isinstance(cell, date) and not isinstance(cell, datetime):
        cell = datetime.combine(cell, time())
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime) and cell.year <= _MAC_DAY_ZERO.year:
        cell = _duration(cell)
    match cell:
        case str():
            return composed(cell)
        case bool():
            return "yes" if cell else "no"
        case float():
            return exact_number(cell)
        case datetime() if cell.year < date.max.year:
            moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment.isoformat(" ", "seconds" if moment.second else "minutes")
        case timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            text = f"{'-' * (cell < timedelta())}{minutes // 60:02}:{minutes % 60:02}"
            return f"{text}:{seconds:02}" if seconds else text
    return str(cell)


def _duration(moment: datetime) -> timedelta:
    """A duration in the format of a time arrives as a date, soon after its workbook's day zero."""
    if moment >= _MAC_DAY_ZERO:
        return moment - _MAC_DAY_ZERO
    # Excel counts a 29 February 1900, which there never was.
    return moment - _EXCEL_DAY_ZERO + timedelta(days=moment >= datetime(1900, 3, 1))


def exact_number(value: float, unit: str = "") -> str:
    """1.125 is written `1.1250`, so that its point cannot be taken for a thousands separator."""
    text = plain_number(value * 100 if unit == "%" else value)
    text += "0" * is_ambiguous(text)
    return text + unit if unit in ("", "%") else f"{text} {unit}"


def plain_number(value: float) -> str:
    return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
