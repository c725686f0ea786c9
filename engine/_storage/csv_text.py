"""CSV text as rows of cells, whatever its encoding and its separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._files.intake import check_size, check_text, refuse_over
from .._files.journal import files_in
from .._limits import Limits
from .._problems import InputError
from ..tables import TableSpec
from ..tables._text import decode
from .grid import HEADER_WITHIN, Line, filled, header_score

SEPARATORS = ",;\t|"
_END = "\uffff"
"""A last line, which an unclosed quote would swallow."""
FORMULA = re.compile(r"'*(?:[=@]|[+-](?![\d.]*$))")
"""Text that a spreadsheet would run. It is written behind an apostrophe, and read without."""


class CsvText(NamedTuple):
    lines: list[Line]
    """Those that are not blank, each as long as it was written."""
    separator: str
    is_closed: bool
    """Whether its last line has an end."""
    notes: tuple[str, ...]


def csv_files(path: Path) -> list[Path]:
    """The file itself, or the tables in a folder, if together they are within the limits."""
    files = [path]
    if path.is_dir():
        files = [file for file in files_in(path) if is_table_file(file)]
    if not files:
        raise InputError(f"{path.name}: the folder holds no CSV tables.")
    refuse_over(Limits.tables, len(files), path.name, "tables")
    check_size(path.name, files)
    return files


def is_table_file(file: Path) -> bool:
    """Whether it is read with its folder."""
    return file.suffix.lower() in (".csv", ".tsv") and not file.name.startswith((".", "~"))


def read_csv(file: Path, specs: Sequence[TableSpec]) -> CsvText:
    text, code_page = decode(file.read_bytes())
    check_text(file.name, text)
    if stated := re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text, re.IGNORECASE):
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = max(SEPARATORS, key=lambda separator: _fit(text, separator, specs))
    lines = _lines(file, text, separator)
    if not lines:
        raise InputError(f"{file.name}: the file is empty, or it is not text.")
    note = (
        f"{file.name} is not clean Unicode, and was read as {code_page}. "
        "If letters look wrong, save it as CSV UTF-8."
    )
    return CsvText(lines, separator, text.endswith("\n"), (note,) if code_page else ())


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
            unguarded = [c[1:] if c[:1] == "'" and FORMULA.match(c) else c for c in cells]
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
