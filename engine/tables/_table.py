"""Tables of text, just as the planner typed them. Edits return new objects."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

RECIPE_TABLE = "Import recipe"
"""In a plan of any kind, it keeps the recipe by which the plan was imported."""


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A table or column name without its case, spaces, underscores, hyphens and dots."""
    return re.sub(r"[\s_.\-]+", "", name).casefold()


@dataclass(frozen=True)
class Table:
    """Every row has one cell for each column, and a blank cell is the empty string.

    `numbers` are the rows' numbers in the file they came from, where those are not 2, 3, ...
    """

    name: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()
    _: KW_ONLY
    numbers: tuple[int, ...] = field(default=(), compare=False, repr=False)

    @classmethod
    def of(cls, name: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> "Table":
        """A table from any values. None is a blank cell, and short rows are filled up."""
        blank = ("",) * len(columns)
        cells = (tuple("" if cell is None else str(cell) for cell in row) for row in rows)
        return cls(name, tuple(columns), tuple(row + blank[len(row) :] for row in cells))

    def number(self, row: int) -> int:
        """The number that messages give a row: as in a spreadsheet, where the header is 1."""
        return self.numbers[row] if self.numbers else row + 2

    def with_rows(self, rows: Iterable[tuple[str, ...]]) -> "Table":
        return Table(self.name, self.columns, tuple(rows))

    def with_column(self, column: str) -> "Table":
        """The table with a blank column at the end, unless it has that column."""
        if column in self.columns:
            return self
        rows = tuple((*row, "") for row in self.rows)
        return replace(self, columns=(*self.columns, column), rows=rows)

    def with_cells(self, cells: Mapping[tuple[int, str], str]) -> "Table":
        """The table with new text at each (row, column), grown where it is too small."""
        table = self
        for column in dict.fromkeys(column for _, column in cells):
            table = table.with_column(column)
        rows = list(table.rows)
        for (row, column), text in cells.items():
            rows += [("",) * len(table.columns)] * (row + 1 - len(rows))
            at = table.columns.index(column)
            rows[row] = (*rows[row][:at], text, *rows[row][at + 1 :])
        numbers = self.numbers if len(rows) == len(self.rows) else ()
        return Table(self.name, table.columns, tuple(rows), numbers=numbers)


class Mark(NamedTuple):
    """The names of the kind of plan that a document was saved as, and of that kind's plugin."""

    kind: str
    plugin: str
    version: int | None = None
    """The earlier format that the tables are still in, for want of the kind to migrate them."""


class Scenario(NamedTuple):
    """A named variant of a plan. The current one has no `tables` here: they are the document's."""

    name: str
    solver: str = ""
    tables: tuple[Table, ...] = ()


class Scenarios(NamedTuple):
    each: tuple[Scenario, ...]
    current: str
    baseline: str = ""
    """The one that the others are compared with. It is the first if none has this name."""

    @property
    def compared_with(self) -> str:
        return self.baseline if self.baseline in self.names else self.names[0]

    @property
    def names(self) -> list[str]:
        return [scenario.name for scenario in self.each]


@dataclass(frozen=True)
class Document:
    """All the tables of a plan, its result included. `notes` are warnings from reading a file."""

    tables: tuple[Table, ...] = ()
    _: KW_ONLY
    notes: tuple[str, ...] = field(default=(), compare=False)
    _mark: Mark | None = field(default=None, compare=False, repr=False)
    _scenarios: Scenarios | None = field(default=None, repr=False)
    _uncut: Mapping[str, Table] = field(default_factory=dict, compare=False, repr=False)
    """Freshly read sheets with their titles and totals, for those that turn out to be notes."""

    def __iter__(self) -> Iterator[Table]:
        return iter(self.tables)

    def get(self, name: str) -> Table | None:
        """The table of that name, whatever its case and spacing."""
        return next((table for table in self.tables if fold(table.name) == fold(name)), None)

    def with_tables(self, *tables: Table) -> "Document":
        """The document with these tables in place of those of the same names, or added."""
        merged = {fold(table.name): table for table in (*self.tables, *tables)}
        return replace(self, tables=tuple(merged.values()))

    def without(self, *names: str) -> "Document":
        dropped = {fold(name) for name in names}
        return replace(self, tables=tuple(t for t in self.tables if fold(t.name) not in dropped))
