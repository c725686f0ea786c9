"""Finding the table in a sheet, past titles, blank rows and empty columns."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isclose
from typing import TypeAlias

from .._files.intake import refuse_over
from .._limits import Limits
from .._problems import InputError
from ..tables import Document, Table, TableSpec
from ..tables._specs import split_unit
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
    names = {fold(name) for cell in short for name in (cell, split_unit(cell)[0])}
    likely = (spec for spec in specs if not spec._by_header.keys().isdisjoint(names))
    return max((len({spec.column(cell) for cell in short} - {None}) for spec in likely), default=0)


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


def document_of_sheets(
    sheets: Iterable[tuple[str, Sequence[Line]]], specs: Sequence[TableSpec], notes: Iterable[str]
) -> Document:
    """The table in each sheet's `filled` lines. `notes` are read after the last sheet."""
    tables, uncut, totals, cells = [], {}, [], 0
    for name, lines in sheets:
        first = header_index(lines, specs)
        _refuse_twins(name, lines[first], specs)
        table = _table(name, lines[first:])
        if has_totals := _ends_in_totals(table):
            totals.append(f"{name}, row {table.numbers[-1]}: this row of totals is left out.")
            table = replace(table, rows=table.rows[:-1], numbers=table.numbers[:-1])
        if first or has_totals:
            uncut[name] = _table(name, lines)
        tables.append(table)
        cells += len(table.rows) * len(table.columns)
        refuse_over(Limits.cells, cells, name, "cells, with the tables before it")
    return replace(document_from(tables, (*notes, *totals)), _uncut=uncut)


def _refuse_twins(name: str, header: Line, specs: Sequence[TableSpec]) -> None:
    counts = Counter(" ".join(cell.split()) for cell in header[1])
    for column, count in counts.items():
        if count > 1 and any(spec.column(column) for spec in specs):
            raise InputError(f'{name}, row {header[0]}: two columns are called "{column}".')


def _table(name: str, lines: Sequence[Line]) -> Table:
    """The first line is the header. A column without one of its own is given one."""
    width = max(len(cells) for _, cells in lines)
    refuse_over(Limits.cells, width * (len(lines) - 1), name, "cells, counting the blank ones")
    header, *rows = ([*cells, *[""] * (width - len(cells))] for _, cells in lines)
    kept = [i for i in range(width) if header[i].strip() or any(row[i].strip() for row in rows)]
    refuse_over(Limits.columns, len(kept), name, "columns")
    columns: list[str] = []
    for i in kept:
        column = " ".join(header[i].split()) or f"column {i + 1}"
        while column in columns:
            column = f"{column} in column {i + 1}"
        columns.append(column)
    return Table(
        name,
        tuple(columns),
        tuple(tuple(row[i] for i in kept) for row in rows),
        numbers=tuple(number for number, _ in lines[1:]),
    )


def _ends_in_totals(table: Table) -> bool:
    """A last row called Total, which adds up or leaves blank what other rows fill, is no data."""
    if len(table.rows) < 2:
        return False
    *body, last = table.rows
    if not _TOTAL.fullmatch(next(cell for cell in last if cell.strip()).strip()):
        return False
    is_sparse = any(not c.strip() and all(row[i] for row in body) for i, c in enumerate(last))
    return is_sparse or _adds_up(body, last)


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
