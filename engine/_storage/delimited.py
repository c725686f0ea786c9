"""CSV: one table in a file, or a folder with a file for each table."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

from .._files.intake import refuse_over
from .._files.journal import JOURNAL, waiting_in
from .._formats import Format, Source
from .._limits import Limits
from .._problems import InputError
from .._study import Study
from ..tables import Document, Table, TableSpec
from .csv_text import FORMULA, SEPARATORS, CsvText, csv_files, read_csv
from .grid import (
    Line,
    document_of_sheets,
    header_index,
    safe_names,
)


class CsvFile(Format):
    name = "CSV table"
    suffixes = (".csv", ".tsv", ".txt")
    written_suffixes = (".csv",)
    fallback = True

    def recognises(self, source: Source) -> bool:
        return any(separator in source.text for separator in SEPARATORS)

    def read(self, source: Source) -> Document:
        return _read_files(source)

    def write(self, study: Study, path: Path) -> None:
        """One file holds one table: the result if there is one, or else the plan's only table."""
        results = [spec.table(study.document) for spec in study.kind.tables if spec.result]
        tables = [t for t in results if t.rows][:1] or [t for t in study.document if t.rows]
        if len(tables) != 1:
            raise InputError(
                f"{path.name}: a CSV file holds one table, and this plan has {len(tables)}. "
                "Leave out the suffix for a folder of CSV tables, or use .xlsx."
            )
        write_table(tables[0], path)


class CsvFolder(Format):
    name = "Folder of CSV tables"
    suffixes = ("",)
    fallback = True

    def recognises(self, source: Source) -> bool:
        return source.path.is_dir()

    def read(self, source: Source) -> Document:
        return _read_files(source)

    def write(self, study: Study, path: Path) -> None:
        path.mkdir()
        for name, table in zip(safe_names(study.document, 100), study.document, strict=True):
            is_known = any(spec.name == name for spec in study.kind.tables)
            stem = name.lower().replace(" ", "_") if is_known else name
            write_table(table, path / f"{stem}.csv")


def _read_files(source: Source) -> Document:
    notes: list[str] = []
    if waiting := waiting_in(source.path):
        notes.append(
            f"{source.path.name}: its last save was cut short, so "
            f"{', '.join(file.name for file in waiting)} came from the folder {JOURNAL} in it. "
            "Save it again before you edit its tables."
        )

    def sheets() -> Iterator[tuple[str, list[Line]]]:
        rows = 0
        for file in csv_files(source.path):
            text = read_csv(file, source._specs)
            rows += len(text.lines) - 1
            refuse_over(Limits.rows, rows, source.path.name, "rows")
            _check_widths(file, text, source._specs)
            notes.extend(text.notes)
            yield file.stem, text.lines

    return document_of_sheets(sheets(), source._specs, notes)


def _check_widths(file: Path, text: CsvText, specs: Sequence[TableSpec]) -> None:
    lines = text.lines
    first = header_index(lines, specs)
    width = len(lines[first][1])
    for number, cells in lines[first:]:
        if "".join(cells[width:]).strip():
            raise InputError(
                f"{file.name}, row {number}: there are more cells than the header's {width}. "
                f'Put quotes around a cell that contains "{text.separator}".'
            )
    number, cells = lines[-1]
    if not text.is_closed and len(cells) < min(len(other) for _, other in lines[first:-1] or lines):
        raise InputError(f"{file.name}, row {number}: the file ends in the middle of this row.")


def write_table(table: Table, path: Path) -> None:
    rows = [
        [f"'{cell}" if FORMULA.match(cell) else cell for cell in row]
        for row in (table.columns, *table.rows)
    ]
    # Excel needs the byte-order mark to see UTF-8; plain ASCII is better off without it.
    encoding = "utf-8" if all("".join(row).isascii() for row in rows) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
