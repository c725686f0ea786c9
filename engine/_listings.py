"""A listing's cells in words, alike on the screen, on paper and in a workbook."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time

from .charts import Listing
from .tables import Clock

Value = str | float | date


def is_under_its_day(value: Value, heading: Value | None) -> bool:
    """Whether it is a moment whose day goes without saying."""
    return isinstance(value, datetime) and value.date() == heading


def split(listing: Listing, cells: Sequence[Value]) -> tuple[Value | None, Sequence[Value]]:
    """The heading that a line stands under, if any, and the rest of the line."""
    return (cells[0], cells[1:]) if listing.grouped else (None, cells)


def in_words(value: Value, heading: Value | None = None) -> str:
    if isinstance(value, datetime):
        shown = Clock(value.replace(tzinfo=UTC), tick=1).show(0)
        return shown.rpartition(" ")[2] if is_under_its_day(value, heading) else shown
    if isinstance(value, date):
        return f"{in_words(datetime.combine(value, time())).rpartition(' ')[0]} {value.year}"
    return value if isinstance(value, str) else f"{value:.12g}"
