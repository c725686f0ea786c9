"""Writing a plan as an Excel workbook that explains itself. Text always stays text."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from .._problems import InputError
from .._study import Study
from ..tables import CellType, Column, Table, TableSpec
from ..tables._numbers import is_ambiguous
from .grid import safe_names

_NUMBER = re.compile(r"0|[1-9]\d{0,10}|(0|[1-9]\d{0,6})\.\d{0,3}[1-9]")
"""Numbers that come back from a spreadsheet letter for letter."""
_MOMENT = re.compile(r"(19[7-9]|2\d\d)\d-\d\d-\d\d \d\d:\d\d")
_AMOUNTS = (CellType.NUMBER, CellType.WHOLE, CellType.DURATION, CellType.RATE, CellType.TIME)
_LONGEST_SHEET_NAME = 31


@contextmanager
def new_workbook(path: Path, **options: object) -> Iterator[Any]:
    """It is made in memory, so that a write that fails or is killed leaves no temporary files."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True, **options})
    yield book
    book.close()
    path.write_bytes(content.getvalue())


def write_workbook(study: Study, path: Path, help_sheet: str) -> None:
    with new_workbook(path, default_date_format="yyyy-mm-dd hh:mm") as book:
        _write_sheets(book, study, help_sheet)


def _write_sheets(book: Any, study: Study, help_sheet: str) -> None:
    heading = book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})
    specs = {spec.name: spec for spec in study.kind.tables}
    names = safe_names(study.document, _LONGEST_SHEET_NAME)
    for name, table in zip(names, study.document, strict=True):
        spec = specs.get(table.name, TableSpec(name, ()))
        _write_sheet(book.add_worksheet(name), table, spec, heading)
    about = Table.of(help_sheet, ("table", "column", "meaning"), _help(study.kind.tables))
    _write_sheet(book.add_worksheet(help_sheet), about, TableSpec("", ()), heading, widest=120)


def _write_sheet(sheet: Any, table: Table, spec: TableSpec, heading: Any, widest: int = 40) -> None:
    sheet.freeze_panes(1, 0)
    for at, header in enumerate(table.columns):
        column = spec.column(header) or Column(header)
        longest = max((len(row[at]) for row in table.rows[:500]), default=0)
        sheet.set_column(at, at, min(widest, max(longest, len(header), 10) + 2))
        sheet.write_string(0, at, header, heading)
        _guide(sheet, at, column)
        for row, cells in enumerate(table.rows, 1):
            if cells[at] and _write_cell(sheet, row, at, cells[at], column):
                where = f"{table.name}, row {row + 1}, {header}"
                raise InputError(f"{where}: this is more than a workbook can hold. Use .ganttry.")


def _write_cell(sheet: Any, row: int, at: int, text: str, column: Column) -> Any:
    if column.type in _AMOUNTS and _NUMBER.fullmatch(text) and not is_ambiguous(text):
        return sheet.write_number(row, at, float(text))
    if column.type is CellType.TIME and _MOMENT.fullmatch(text):
        with suppress(ValueError):
            return sheet.write_datetime(row, at, datetime.fromisoformat(text))
    return sheet.write_string(row, at, text)


def _guide(sheet: Any, at: int, column: Column) -> None:
    """Show the column's help when its header is selected, and its choices in its cells."""
    if column.help:
        sheet.data_validation(0, at, 0, at, {"validate": "any", "input_message": column.help[:255]})
    if column.type is CellType.CHOICE:
        sheet.data_validation(1, at, 9999, at, {"validate": "list", "source": [*column.choices]})


def _help(specs: tuple[TableSpec, ...]) -> Iterator[tuple[str, str, str]]:
    for spec in specs:
        yield spec.name, "", spec.help
        for column in spec.settings or spec.columns:
            yield "", column.name, f"{'Required. ' * column.required}{column.help}"
