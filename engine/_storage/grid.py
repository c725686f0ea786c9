"""Finding the table in a sheet, past titles, blank rows and empty columns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isclose
from typing import TypeAlias

from .._files.intake import refuse_over
from .._limits import Limits
from .._problems import InputError
from ..tables import Document, Table, TableSpec
from ..tables._table import fold
from .names import distinct_names

Line: TypeAlias = tuple[int, Sequence[str]]
"""A row's number in its file, and its cells."""

HEADER_WITHIN = 30
_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
_LONGEST_HEADER = 40
_LETTER = re.compile("[A-Za-z]{2}")


def header_score(cells: Sequence[str], specs: Iterable[TableSpec]) -> int:
    """How many cells are column names of one and the same known table."""
    short = {cell for cell in cells if len(cell) < _LONGEST_HEADER and _LETTER.search(cell)}
    return max((len({spec.column(cell) for cell in short} - {None}) for spec in specs), default=0)


def header_index(lines: Sequence[Line], specs: Sequence[TableSpec]) -> int:
    """The first row that looks like a header: by its names or, failing that, by its width."""
    top = [cells for _, cells in lines[:HEADER_WITHIN]]
    scores = [header_score(cells, specs) for cells in top]
    if max(scores) >= 2:
        return scores.index(max(scores))
    widths = [sum(bool(cell.strip()) for cell in cells) for cells in top]
    return next(i for i, width in enumerate(widths) if scores[i] or 2 * width > max(widths))


def filled(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if "".join(line[1]).strip()]


def table_from(name: str, lines: Sequence[Line], specs: Sequence[TableSpec]) -> Table:
    """The table under the header in `filled` lines. A column without a header is given one."""
    first = header_index(lines, specs)
    header, body = lines[first][1], lines[first + 1 :]
    width = max(len(cells) for _, cells in lines[first:])
    refuse_over(Limits.cells, width * len(body), name, "cells, counting the blank ones")
    header, *rows = ([*cells, *[""] * (width - len(cells))] for _, cells in lines[first:])
    kept = [i for i in range(width) if header[i].strip() or any(row[i].strip() for row in rows)]
    refuse_over(Limits.columns, len(kept), name, "columns")
    columns = [" ".join(header[i].split()) or f"column {i + 1}" for i in kept]
    if twice := next((c for i, c in enumerate(columns) if c in columns[:i]), None):
        raise InputError(f'{name}, row {lines[first][0]}: two columns are called "{twice}".')
    return Table(
        name,
        tuple(columns),
        tuple(tuple(row[i] for i in kept) for row in rows),
        numbers=tuple(number for number, _ in body),
    )


def without_totals(document: Document) -> Document:
    """A last row called Total, which adds up or leaves blank what other rows fill, is no data."""
    for table in (table for table in document if len(table.rows) > 1):
        *body, last = table.rows
        label = next(cell for cell in last if cell.strip())
        is_sparse = any(not c.strip() and all(row[i] for row in body) for i, c in enumerate(last))
        if _TOTAL.fullmatch(label.strip()) and (is_sparse or _adds_up(body, last)):
            note = f"{table.name}, row {table.number(len(body))}: this row of totals is left out."
            shorter = replace(table, rows=tuple(body), numbers=table.numbers[:-1])
            document = replace(document.with_tables(shorter), notes=(*document.notes, note))
    return document


def _adds_up(body: Sequence[Sequence[str]], last: Sequence[str]) -> bool:
    """Whether all its cells but the label are the sums of their columns."""
    try:
        totals = {at: float(cell) for at, cell in enumerate(last) if at and cell.strip()}
        sums = {at: sum(float(row[at].strip() or 0) for row in body) for at in totals}
    except ValueError:
        return False
    return len(body) > 1 and len(totals) > 1 and all(isclose(sums[at], totals[at]) for at in sums)


def document_from(tables: Iterable[Table], notes: Iterable[str] = ()) -> Document:
    by_name: dict[str, Table] = {}
    for table in tables:
        if (first := by_name.setdefault(fold(table.name), table)) is not table:
            raise InputError(f'"{first.name}" and "{table.name}" are the same table. Remove one.')
    return Document(tuple(by_name.values()), notes=tuple(notes))


def safe_names(document: Document, longest: int) -> list[str]:
    """For each table, a distinct name that any file system and spreadsheet accepts."""
    return distinct_names((table.name for table in document), longest)
