"""A listing's cells in words, alike on the screen, on paper and in a workbook."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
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


def days_of(listing: Listing) -> list[date]:
    """Those that its lines stand under, in order."""
    lines = (line for page in listing.pages if listing.grouped for line in listing.lines(page))
    return sorted({cells[0] for _, cells in lines if isinstance(cells[0], date)})


def first_days(listing: Listing, count: int) -> Listing:
    """A day on which nothing begins does not count."""
    later = set(days_of(listing)[count:])

    def lines(page: str) -> list[tuple[Hashable, Sequence[Value]]]:
        return [line for line in listing.lines(page) if line[1][0] not in later]

    return replace(listing, lines=lines) if later else listing


def in_words(value: Value, heading: Value | None = None) -> str:
    if isinstance(value, datetime):
        shown = Clock(value.replace(tzinfo=UTC), tick=1).show(0)
        return shown.rpartition(" ")[2] if is_under_its_day(value, heading) else shown
    if isinstance(value, date):
        return f"{in_words(datetime.combine(value, time())).rpartition(' ')[0]} {value.year}"
    return value if isinstance(value, str) else f"{value:.12g}"
