"""A spreadsheet's values as the text that a planner would type for them."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache

_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


@lru_cache(maxsize=1 << 14, typed=True)
def cell_text(cell: object) -> str:
    """A spreadsheet's value as a planner would type it."""
    if isinstance(cell, date) and not isinstance(cell, datetime):
        cell = datetime.combine(cell, time())
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime) and cell.year <= 1900:  # a duration in the format of a time
        cell = cell - _EXCEL_DAY_ZERO
    match cell:
        case bool():
            return "yes" if cell else "no"
        case float():
            return _number(cell)
        case datetime() if cell.year < date.max.year:
            moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment.isoformat(" ", "seconds" if moment.second else "minutes")
        case timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            text = f"{'-' * (cell < timedelta())}{minutes // 60:02}:{minutes % 60:02}"
            return f"{text}:{seconds:02}" if seconds else text
    return str(cell)


def _number(value: float) -> str:
    return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
