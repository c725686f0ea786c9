"""Holding files, their text and the tables read from them to the limits."""

import re
import stat
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path

from .._limits import Limits
from .._problems import InputError
from ..tables import Document, Table

_WORD = re.compile(r"[^\s,;|\[\]{}=]+|[\[{=]")
_SEPARATORS = ",;\t|"


def refuse_over(limit: int, count: int, place: str, things: str) -> None:
    if count > limit:
        raise InputError(f"{place}: it has {count:,} {things}, and the limit is {limit:,}.")


def check_size(place: str, files: Iterable[Path]) -> None:
    """Only ordinary files have a size. A device may never end, and a pipe may never begin."""
    size = 0
    for file in files:
        facts = file.stat()
        if not stat.S_ISREG(facts.st_mode):
            raise InputError(f"{file.name}: this is not an ordinary file. Save the plan in one.")
        size += facts.st_size
    refuse_over(Limits.file_bytes, size, place, "bytes")


def check_text(place: str, text: str) -> None:
    """Before it is split, which takes many times the memory of the text itself."""
    refuse_over(Limits.rows, text.count("\n"), place, "lines")
    if len(text) > Limits.cells:
        refuse_over(Limits.cells, sum(map(text.count, _SEPARATORS)), place, "cells")
        if next(islice(_WORD.finditer(text), Limits.cells, None), None):
            raise InputError(f"{place}: it has more words than the limit of {Limits.cells:,}.")


def check_shape(place: str, tables: Iterable[Table]) -> None:
    shapes = [(len(table.rows), len(table.columns)) for table in tables]
    refuse_over(Limits.tables, len(shapes), place, "tables")
    refuse_over(Limits.rows, sum(rows for rows, _ in shapes), place, "rows")
    refuse_over(Limits.cells, sum(rows * columns for rows, columns in shapes), place, "cells")


def check_document(place: str, document: Document) -> None:
    check_shape(place, document)
    for table in document:
        refuse_over(Limits.columns, len(table.columns), f"{place}, {table.name}", "columns")
        if max(map(len, chain(table.columns, *table.rows)), default=0) > Limits.cell_letters:
            _refuse_long_cell(f"{place}, {table.name}", table)


def _refuse_long_cell(place: str, table: Table) -> None:
    refuse_over(Limits.cell_letters, max(map(len, table.columns)), f"{place}, header", "letters")
    for row, cells in enumerate(table.rows):
        for column, cell in zip(table.columns, cells, strict=False):
            if len(cell) > Limits.cell_letters:
                where = f"{place}, row {table.number(row)}, {column}"
                refuse_over(Limits.cell_letters, len(cell), where, "letters")
