"""Every sheet of a file as a grid of text, as the planner sees it, before any header is picked."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import NamedTuple

from .._files.intake import refuse_over
from .._formats import Source
from .._limits import Limits
from .._problems import InputError, in_plain_words
from ..tables import TableSpec
from .cell_text import cell_text
from .csv_text import csv_files, read_csv
from .unpacking import unpack

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Block(NamedTuple):
    """Cells merged into one. All four edges belong to it, and index `Sheet.rows`."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """A rectangle from A1, blank rows included: `rows[2][0]` is the cell A3.

    Dates read `2027-03-15 06:00`, times `06:00` or `30:00`, and a number has a decimal point that
    no setting can take for a thousands separator. An error value is its text, such as `#N/A`, which
    the table reader refuses in any cell that it reads.
    """

    name: str
    """For a CSV file, its name without the suffix."""
    file: str
    rows: tuple[tuple[str, ...], ...]
    _: KW_ONLY
    merged: tuple[Block, ...] = ()
    """A block's text stands in each of its rows, in its first column only."""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """Hidden or filtered out. They index `rows`."""
    notes: tuple[str, ...] = ()
    """Warnings from reading it."""


def read_sheets(path: Path, specs: Sequence[TableSpec] = ()) -> list[Sheet]:
    """The sheets that are not empty, of a workbook, a CSV file or a folder of CSV files.

    The column names in `specs` help to tell a CSV file's separator. Raises InputError.
    """
    try:
        if is_workbook(source := Source(path)):
            return list(workbook_sheets(path.name, source.data))
        return list(_csv_sheets(path, specs))
    except OSError as error:
        raise InputError(f"{error.filename or path}: {in_plain_words(error)}") from error


def is_workbook(source: Source) -> bool:
    data = source.data
    is_sheet = b"xl/work" in data or b"opendocument.spreadsheet" in data
    named = source.path.suffix.lower() in WORKBOOK_SUFFIXES
    return data.startswith(_OLD_EXCEL) or (data.startswith(b"PK\x03") and (is_sheet or named))


def workbook_sheets(file: str, data: bytes) -> Iterator[Sheet]:
    for name, found in unpack(file, data):
        rows = [list(map(cell_text, row)) for row in found["rows"]]
        merged = tuple(Block(*first, *last) for first, last in found["merged"])
        for top, left, bottom, _ in merged:
            for row in rows[top + 1 : bottom + 1]:
                row[left : left + 1] = rows[top][left : left + 1]
        if any("".join(row).strip() for row in rows):
            yield Sheet(name, file, tuple(map(tuple, rows)), merged=merged)


def _csv_sheets(path: Path, specs: Sequence[TableSpec]) -> Iterator[Sheet]:
    cells = 0
    for file in csv_files(path):
        text = read_csv(file, specs)
        height, width = text.lines[-1][0], max(len(line) for _, line in text.lines)
        cells += height * width
        refuse_over(Limits.cells, cells, path.name, "cells, counting the blank ones")
        blank = ("",) * width
        rows = [blank] * height
        for number, line in text.lines:
            rows[number - 1] = (*line, *blank[len(line) :])
        yield Sheet(file.stem, file.name, tuple(rows), notes=text.notes)
