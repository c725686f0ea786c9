"""CSV: one table in a file, or a folder with a file for each table."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from .._files.intake import check_shape, check_size, check_text, refuse_over
from .._formats import Format, Source
from .._limits import Limits
from .._problems import InputError
from .._study import Study
from ..tables import Document, Table, TableSpec
from ..tables._text import decode
from .grid import (
    HEADER_WITHIN,
    Line,
    document_from,
    filled,
    header_index,
    header_score,
    safe_names,
    table_from,
    without_totals,
)

_SEPARATORS = ",;\t|"
_END = "\uffff"
"""A last line, which an unclosed quote would swallow."""
_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![\d.]*$))")
"""Text that a spreadsheet would run. It is written behind an apostrophe, and read without."""


class CsvFile(Format):
    name = "CSV table"
    suffixes = (".csv", ".tsv", ".txt")
    written_suffixes = (".csv",)
    fallback = True

    def recognises(self, source: Source) -> bool:
        return any(separator in source.text for separator in _SEPARATORS)

    def read(self, source: Source) -> Document:
        return _read_files(source, [source.path])

    def write(self, study: Study, path: Path) -> None:
        """One file holds one table: the result if there is one, or else the plan's only table."""
        results = [spec.table(study.document) for spec in study.kind.tables if spec.result]
        tables = [t for t in results if t.rows][:1] or [t for t in study.document if t.rows]
        if len(tables) != 1:
            raise InputError(
                f"{path.name}: a CSV file holds one table, and this plan has {len(tables)}. "
                "Leave out the suffix for a folder of CSV tables, or use .xlsx."
            )
        _write_table(tables[0], path)


class CsvFolder(Format):
    name = "Folder of CSV tables"
    suffixes = ("",)
    fallback = True

    def recognises(self, source: Source) -> bool:
        return source.path.is_dir()

    def read(self, source: Source) -> Document:
        files = [
            file
            for file in sorted(source.path.iterdir())
            if file.suffix.lower() in (".csv", ".tsv") and not file.name.startswith((".", "~"))
        ]
        if not files:
            raise InputError(f"{source.path.name}: the folder holds no CSV tables.")
        return _read_files(source, files)

    def write(self, study: Study, path: Path) -> None:
        path.mkdir()
        for name, table in zip(safe_names(study.document, 100), study.document, strict=True):
            is_known = any(spec.name == name for spec in study.kind.tables)
            stem = name.lower().replace(" ", "_") if is_known else name
            _write_table(table, path / f"{stem}.csv")


def _read_files(source: Source, files: Sequence[Path]) -> Document:
    refuse_over(Limits.tables, len(files), source.path.name, "tables")
    check_size(source.path.name, files)
    tables, notes = [], []
    for file in files:
        text, code_page = decode(file.read_bytes())
        check_text(file.name, text)
        if code_page:
            notes.append(
                f"{file.name} is not clean Unicode, and was read as {code_page}. "
                "If letters look wrong, save it as CSV UTF-8."
            )
        tables.append(_read_table(file, text, source._specs))
        check_shape(source.path.name, tables)
    return without_totals(document_from(tables, notes))


def _read_table(file: Path, text: str, specs: Sequence[TableSpec]) -> Table:
    if stated := re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text, re.IGNORECASE):
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda separator: _fit(text, separator, specs))
    lines = _lines(file, text, separator)
    if not lines:
        raise InputError(f"{file.name}: the file is empty, or it is not text.")
    first = header_index(lines, specs)
    width = len(lines[first][1])
    for number, cells in lines[first:]:
        if "".join(cells[width:]).strip():
            raise InputError(
                f"{file.name}, row {number}: there are more cells than the header's {width}. "
                f'Put quotes around a cell that contains "{separator}".'
            )
    number, cells = lines[-1]
    if not text.endswith("\n") and len(cells) < min(
        len(other) for _, other in lines[first:-1] or lines
    ):
        raise InputError(f"{file.name}, row {number}: the file ends in the middle of this row.")
    return table_from(file.stem, lines, specs)


def _fit(text: str, separator: str, specs: Sequence[TableSpec]) -> tuple[int, int]:
    """Known column names count first, and then how many rows have one width above one cell."""
    top = [line[:5000] for line in text[:100_000].split("\n") if line.strip()][:HEADER_WITHIN]
    rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in top]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    scores = [header_score(row, specs) for row in rows if len(row) > 1]
    return max(scores, default=0), max(widths.values(), default=0)


def _lines(file: Path, text: str, separator: str) -> list[Line]:
    rows = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True)
    lines: list[Line] = []
    try:
        for cells in rows:
            unguarded = [c[1:] if c[:1] == "'" and _FORMULA.match(c) else c for c in cells]
            lines.append((len(lines) + 1, unguarded))
    except csv.Error as error:
        cause = f"this is not CSV: {error}"
        if "field limit" in cause:
            cause = (
                f"a cell is over the limit of {Limits.cell_letters:,} letters, or a quote is open"
            )
        raise InputError(f"{file.name}, row {len(lines) + 1}: {cause}.") from error
    if lines[-1][1] != [_END]:
        raise InputError(f"{file.name}, row {len(lines)}: a quote is opened and never closed.")
    return filled(lines[:-1])


def _write_table(table: Table, path: Path) -> None:
    rows = [
        [f"'{cell}" if _FORMULA.match(cell) else cell for cell in row]
        for row in (table.columns, *table.rows)
    ]
    # Excel needs the byte-order mark to see UTF-8; plain ASCII is better off without it.
    encoding = "utf-8" if all("".join(row).isascii() for row in rows) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
