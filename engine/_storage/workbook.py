"""Spreadsheets: xlsx, xls and ods are read, and xlsx is written."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from .._formats import Format, Source
from .._problems import InputError
from .._study import Study
from ..tables import CellType, Document, TableSpec
from ..tables._numbers import is_ambiguous
from ..tables._settings import setting_text
from .cell_text import exact_number, plain_number
from .grid import Line, document_of_sheets, filled, header_index
from .raw import WORKBOOK_SUFFIXES, Sheet, is_workbook, workbook_sheets
from .unpacking import DAMAGE

HELP_SHEET = "About these tables"
_MOST_LISTED = 5
_AMOUNTS = (CellType.NUMBER, CellType.WHOLE, CellType.DURATION, CellType.RATE)


class Workbook(Format):
    name = "Workbook"
    suffixes = WORKBOOK_SUFFIXES
    written_suffixes = (".xlsx",)

    def recognises(self, source: Source) -> bool:
        return is_workbook(source)

    def read(self, source: Source) -> Document:
        sheets = list(workbook_sheets(source.path.name, source.data))
        is_own = is_own_workbook(source.data)
        found, notes, unclear = [], [], list[str]()
        for sheet in (sheet for sheet in sheets if sheet.name != HELP_SHEET):
            lines = filled(enumerate(sheet.rows, 1))
            first = header_index(lines, source._specs)
            if sheet.numbers:
                rows = _with_fit_numbers(sheet, lines[first][1], source._specs, is_own)
                lines = filled(enumerate(rows, 1))
            found.append((sheet.name, lines))
            notes += [*sheet.notes, *_hidden(sheet, lines[first:])]
            unclear += () if is_own else _unclear_numbers(sheet.name, lines[first:], source._specs)
        if not found:
            raise InputError(f"{source.path.name}: the workbook is empty.")
        document = document_of_sheets(found, source._specs, dict.fromkeys(notes))
        if unclear and not setting_text(document, "decimal"):
            return replace(document, notes=(*document.notes, unclear[0]))
        return document

    def write(self, study: Study, path: Path) -> None:
        from .xlsx import write_workbook

        write_workbook(study, path, HELP_SHEET)


def is_own_workbook(data: bytes) -> bool:
    """Whether it is as Ganttry wrote it. Any spreadsheet that saves it states its own build."""
    with (
        suppress(KeyError, *DAMAGE),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
        archive.open("xl/workbook.xml") as part,
    ):
        book = part.read(1 << 20)
        return b'rupBuild="4505"' in book and f'name="{HELP_SHEET}"'.encode() in book
    return False


def _with_fit_numbers(
    sheet: Sheet, header: Sequence[str], specs: Sequence[TableSpec], is_own: bool
) -> list[list[str]]:
    """A name has just its digits, and a count no unit.

    Ganttry once wrote the text `1.125` as a number, even where it meant 1125. So the numbers in a
    workbook that nothing else has saved come back letter for letter.
    """
    types = [{c.type for spec in specs if (c := spec.column(name))} for name in header]
    rows = [list(row) for row in sheet.rows]
    shares = [any((c := s.column(name)) and c._takes_percent for s in specs) for name in header]
    for (row, column), value in sheet.numbers.items():
        if shares[column] and rows[row][column].endswith("%"):
            continue
        if is_own or (types[column] and types[column] <= {CellType.NAME, CellType.NAMES}):
            rows[row][column] = plain_number(value)
        elif types[column] and types[column] <= {CellType.NUMBER, CellType.WHOLE}:
            rows[row][column] = exact_number(value)
    return rows


def _unclear_numbers(name: str, lines: Sequence[Line], specs: Sequence[TableSpec]) -> list[str]:
    """A warning of the first text such as `1,125`. The numbers around it would settle it, although
    they say nothing of how its typist writes them."""
    for at, header in enumerate(lines[0][1]):
        if any((column := spec.column(header)) and column.type in _AMOUNTS for spec in specs):
            for number, cells in lines[1:]:
                if "," in cells[at] and is_ambiguous(text := cells[at].strip()):
                    return [
                        f'{name}, row {number}, {header}: "{text}" is text, in which the comma may '
                        'mark decimals or thousands. Set "decimal" to "comma" or "point".'
                    ]
    return []


def _hidden(sheet: Sheet, lines: Sequence[Line]) -> Iterator[str]:
    """Warnings of what is read although the planner does not see it."""
    if sheet.hidden:
        yield f"{sheet.name}: this sheet is hidden, and is read all the same."
    rows = [str(number) for number, _ in lines[1:] if number - 1 in sheet.hidden_rows]
    headers = [name for at, name in enumerate(lines[0][1]) if at in sheet.hidden_columns and name]
    for what, names in (("row", rows), ("column", headers)):
        if names:
            more = len(names) - _MOST_LISTED
            listed = ", ".join(names[:_MOST_LISTED]) + f" and {more:,} more" * (more > 0)
            yield (
                f"{sheet.name}, {what}{'s' * (len(names) > 1)} {listed}: hidden, and read all the "
                "same. Delete what is not meant to count."
            )
