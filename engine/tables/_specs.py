"""Descriptions of tables and columns, which drive the reader, the editor and the importer."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import Any

from ._table import Document, Table, fold

_UNIT = re.compile(r"(.+?)\s*[(\[（]\s*([^()\[\]（）]+?)\s*[)\]）]\s*")
_LONGEST_WITH_UNIT = 100


class CellType(StrEnum):
    TEXT = "text"
    NAME = "name"
    NAMES = "names"
    """Separated by `;`."""
    NUMBER = "number"
    """Not negative."""
    WHOLE = "whole"
    """A whole number, not negative."""
    DURATION = "duration"
    """Rounded up to the plan's unit."""
    RATE = "rate"
    """A duration that keeps its fractions, such as a time per piece."""
    TIME = "time"
    CHOICE = "choice"


@dataclass(frozen=True)
class Column:
    """A column, or one row of Settings.

    `defines` names the sort of thing that its cells name, such as `machine`; `refers` lists the
    sorts that its cells mention. They fill drop-down lists and carry renames through.
    """

    name: str
    type: CellType = CellType.TEXT
    help: str = ""
    _: KW_ONLY
    required: bool = False
    synonyms: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    defines: str | None = None
    refers: tuple[str, ...] = ()

    def is_called(self, header: str) -> bool:
        """Whether a header is its own name, rather than a synonym."""
        return fold(split_unit(header)[0]) == fold(self.name)

    @property
    def _takes_percent(self) -> bool:
        """Whether `100%` in a cell means something else than `1`."""
        return False

    def _read(self, text: str, usual: Callable[[str], Any]) -> Any:
        """A cell's value. `usual` reads a text as the column's type."""
        return usual(text)


@dataclass(frozen=True)
class TableSpec:
    """`result` tables are written by solvers. A table with `settings` has one in each row."""

    name: str
    columns: tuple[Column, ...]
    help: str = ""
    _: KW_ONLY
    result: bool = False
    synonyms: tuple[str, ...] = ()
    settings: tuple[Column, ...] = ()

    @classmethod
    def of_settings(cls, *settings: Column) -> "TableSpec":
        """The table Settings, with a row for each of these."""
        synonyms = ("key", "parameter", "name")
        which = Column("setting", CellType.NAME, "Which setting.", required=True, synonyms=synonyms)
        columns = which, Column("value", help="Its value.")
        return cls("Settings", columns, "One setting in each row.", settings=settings)

    def is_called(self, name: str) -> bool:
        return fold(name) in {fold(known) for known in (self.name, *self.synonyms)}

    def column(self, header: str) -> Column | None:
        """The column that a header stands for, by name or synonym, with or without a unit."""
        return self._by_header.get(fold(header)) or self._by_header.get(fold(split_unit(header)[0]))

    def headers(self, table: Table) -> dict[str, str]:
        """The table's header for each column that it has. A column's own name beats a synonym.

        A name that is also a synonym of a column that would be missing stands for that column.
        """
        found: dict[str, str] = {}
        for header in table.columns:
            column = self.column(header)
            if column and (column.name not in found or column.is_called(header)):
                found[column.name] = header
        for name, other in self._also_synonyms:
            if name in found and other not in found:
                found[other] = found.pop(name)
        return found

    def table(self, document: Document) -> Table:
        """The document's table, or an empty one."""
        return document.get(self.name) or Table(self.name, tuple(c.name for c in self.columns))

    def filled(self, rows: Iterable[Sequence[object]]) -> Table:
        """A new table with all of its columns, in their order, and these rows."""
        return Table.of(self.name, [column.name for column in self.columns], rows)

    def records(self, document: Document) -> list[dict[str, str]]:
        """Each row's trimmed text by column name, blank where the table lacks the column."""
        table = self.table(document)
        at = {name: table.columns.index(header) for name, header in self.headers(table).items()}
        blank = dict.fromkeys((column.name for column in self.columns), "")
        return [blank | {name: row[i].strip() for name, i in at.items()} for row in table.rows]

    def edited(self, document: Document, rows: Mapping[int, Mapping[str, str]]) -> Table:
        """The table with cells set by column name. Rows past its end are added."""
        table = self.table(document)
        headers = self.headers(table)
        return table.with_cells(
            {
                (row, headers.get(name, name)): text
                for row, cells in rows.items()
                for name, text in cells.items()
                if text or name in headers
            }
        )

    def appended(self, document: Document, *rows: Mapping[str, str]) -> Table:
        """The table with more rows at its end."""
        return self.edited(document, dict(enumerate(rows, len(self.table(document).rows))))

    @cached_property
    def _also_synonyms(self) -> list[tuple[str, str]]:
        return [
            (a.name, b.name)
            for a in self.columns
            for b in self.columns
            if a is not b and a.name in b.synonyms
        ]

    @cached_property
    def _by_header(self) -> dict[str, Column]:
        synonyms = {fold(word): column for column in self.columns for word in column.synonyms}
        return synonyms | {fold(column.name): column for column in self.columns}


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str]:
    """`duration (h)` as its name and its unit."""
    match = _UNIT.fullmatch(header) if len(header) <= _LONGEST_WITH_UNIT else None
    return (match[1], match[2]) if match else (header, "")
