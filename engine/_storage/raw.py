"""Every sheet of a file as a grid of text, as the planner sees it, before any header is picked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias

from .._files.intake import refuse_over
from .._files.locks import cause_of
from .._formats import Source
from .._limits import Limits
from .._problems import InputError
from ..tables import TableSpec
from ..tables._text import composed
from .cell_text import cell_text, exact_number
from .csv_text import csv_files, read_csv
from .looks import DATE, DATE_AND_TIME, Block, Look
from .unpacking import unpack

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_Numbers: TypeAlias = dict[tuple[int, int], float]
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    """A rectangle from A1, blank rows included: `rows[2][0]` is the cell A3.

    Dates read `2027-03-15 06:00` or, if no time is shown, `2027-03-15`. Times read `06:00` or
    `30:00`, and a number has a decimal point that no setting can take for a thousands separator. An
    error value is its text, such as `#N/A`, which the table reader refuses where it reads one.
    """

    name: str
    """For a CSV file, its name without the suffix."""
    file: str
    rows: tuple[tuple[str, ...], ...]
    _: KW_ONLY
    numbers: Mapping[tuple[int, int], float] = field(default_factory=dict)
    """By row and column, the numbers whose text says more: `1.1250`, `2.5 h`, `80%`."""
    merged: tuple[Block, ...] = ()
    """A block's text stands in each of its rows, in its first column only."""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """Hidden or filtered out. They index `rows`."""
    hidden_columns: frozenset[int] = frozenset()
    notes: tuple[str, ...] = ()
    """Warnings from reading it."""
    widths: Mapping[int, int] = field(default_factory=dict)
    """In a CSV file, how many cells each row was written with. They index `rows`."""
    is_closed: bool = True
    """Whether a CSV file's last line has an end."""


def read_sheets(path: Path, specs: Sequence[TableSpec] = ()) -> list[Sheet]:
    """The sheets that are not empty, of a workbook, a CSV file or a folder of CSV files.

    The column names in `specs` help to tell a CSV file's separator. Raises InputError.
    """
    try:
        if is_workbook(source := Source(path)):
            return list(workbook_sheets(path.name, source.data))
        return list(_csv_sheets(path, specs))
    except OSError as error:
        raise InputError(f"{error.filename or path}: {cause_of(error)}") from error


def is_workbook(source: Source) -> bool:
    data = source.data
    is_sheet = b"xl/work" in data or b"opendocument.spreadsheet" in data
    named = source.path.suffix.lower() in WORKBOOK_SUFFIXES
    return data.startswith(_OLD_EXCEL) or (data.startswith(b"PK\x03") and (is_sheet or named))


def workbook_sheets(file: str, data: bytes) -> Iterator[Sheet]:
    for name, values, is_hidden, look, notes in unpack(file, data):
        rows, numbers = _texts(values, look)
        _fill_down(f"{file}, {name}", rows, numbers, look.merged)
        if any("".join(row).strip() for row in rows):
            yield Sheet(
                composed(name),
                file,
                tuple(map(tuple, rows)),
                numbers=numbers,
                merged=tuple(look.merged),
                hidden=is_hidden,
                hidden_rows=frozenset(look.hidden_rows),
                hidden_columns=frozenset(look.hidden_columns),
                notes=notes,
            )


def _texts(values: list[list[Any]], look: Look) -> tuple[list[list[str]], _Numbers]:
    rows = [[*map(cell_text, row), *[""] * (look.width - len(row))] for row in values]
    rows += ([""] * look.width for _ in range(look.height - len(rows)))
    numbers: _Numbers = {}
    for row, cells in enumerate(values):
        for column, value in enumerate(cells):
            if type(value) is float or type(value) is int:
                unit = look.units.get((row, column), "")
                if unit and unit not in (DATE, DATE_AND_TIME):
                    numbers[row, column] = float(value)
                    rows[row][column] = exact_number(float(value), unit)
                elif value % 1 and rows[row][column].endswith("0"):
                    numbers[row, column] = value
            elif isinstance(value, date) and not look.shows_time(row, column):
                rows[row][column] = rows[row][column].removesuffix(" 00:00")
    for (row, column), text in look.texts.items():
        if row >= 0 and column >= 0:
            rows[row][column] = text
            numbers.pop((row, column), None)
    return rows, numbers


def _fill_down(place: str, rows: list[list[str]], numbers: _Numbers, merged: list[Block]) -> None:
    reach = sum(max(0, min(block.bottom, len(rows)) - block.top) for block in merged)
    refuse_over(Limits.cells, reach, place, "merged cells")
    for top, left, bottom, _ in merged:
        for row in range(top + 1, min(bottom + 1, len(rows))):
            rows[row][left : left + 1] = rows[top][left : left + 1]
            if (top, left) in numbers:
                numbers[row, left] = numbers[top, left]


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
        widths = {number - 1: len(line) for number, line in text.lines}
        yield Sheet(
            file.stem,
            file.name,
            tuple(rows),
            notes=text.notes,
            widths=widths,
            is_closed=text.is_closed,
        )
