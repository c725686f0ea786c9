"""One unit for each column of times, in its header. An undated plan has one for all of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from ..tables import CellType
from .findings import Row
from .targets import TIMED, targets
from .values import SECONDS, Sort, decimal, sort_of

_UNDATED_PLACES = 4

_Tables = Mapping[str, Sequence[Row]]
_Place = tuple[str, str]
"""A table, and one of its columns."""


def first_date(tables: _Tables) -> str | None:
    """Where a plan of these tables shows that it needs a calendar, if it does."""
    for (table, column), texts in _texts(tables, CellType.TIME):
        if dates := {text for text in texts if sort_of(text) is Sort.DATE}:
            row = next(row for row in tables[table] if row.get(column) in dates)
            return f'{row.place(column)}: "{row[column]}" is a date'
    for row in tables.get("Shifts", ()):
        if "days" in row or sort_of(row.get("from", "")) is Sort.DATE:
            return f"{row.place()}: a shift has hours"
    units = {_split(text)[1] for _, texts in _texts(tables, *TIMED) for text in texts}
    return "Some times are in days and some in less" if {"d"} < units - {""} else None


def settle_units(tables: _Tables, *, dated: bool) -> dict[_Place, str]:
    """Take the units out of the cells where they can go into a header, and say which did."""
    columns = dict(_texts(tables, *TIMED, *[CellType.TIME] * (not dated)))
    units = {place: {_split(text)[1] for text in texts} for place, texts in columns.items()}
    everywhere = {unit for some in units.values() for unit in some} - {""}
    headers = {}
    for (table, column), own in units.items():
        if own <= {""} or (dated and len(own) > 1):
            continue
        unit = min(own if dated else everywhere) if dated or len(everywhere) == 1 else "min"
        bare = {text: _in_unit(text, unit, dated=dated) for text in columns[table, column]}
        for row in tables[table]:
            if column in row:
                row[column] = bare[row[column]]
        headers[table, column] = unit
    return headers


def _texts(tables: _Tables, *types: CellType) -> Iterator[tuple[_Place, set[str]]]:
    for table, rows in tables.items():
        used = set().union(*rows)
        for name, column in targets(table).items():
            if column.type in types and name in used:
                yield (table, name), {row[name] for row in rows if name in row}


def _split(text: str) -> tuple[str, str]:
    amount, _, unit = text.partition(" ")
    return (amount, unit) if unit in SECONDS else (text, "")


def _in_unit(text: str, unit: str, *, dated: bool) -> str:
    amount, own = _split(text)
    with suppress(ValueError, ZeroDivisionError):
        if own and not dated:
            return decimal(Fraction(amount) * SECONDS[own] / SECONDS[unit], _UNDATED_PLACES)
        return amount
    return text
