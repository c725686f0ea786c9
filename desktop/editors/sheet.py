"""One table as the editor shows it, and the edits that a spreadsheet offers. No Qt."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from ganttry.engine import Kind, Place
from ganttry.engine.tables import Column, Document, Table, TableSpec
from ganttry.engine.tables._table import fold

Row = tuple[str, ...]
Cell = tuple[int, int]
"""A row and a column of a sheet."""


def table_specs(kind: Kind[Any, Any], document: Document) -> list[TableSpec]:
    """The kind's tables, and then those that the document keeps as notes."""
    others = [t for t in document if not any(spec.is_called(t.name) for spec in kind.tables)]
    return [*kind.tables, *(TableSpec(t.name, (), "Kept as a note.") for t in others)]


def setting_named(spec: TableSpec, name: str) -> Column | None:
    return next((s for s in spec.settings if fold(name) in map(fold, (s.name, *s.synonyms))), None)


def is_dated(kind: Kind[Any, Any], document: Document) -> bool:
    """Whether the plan has the setting `start`."""
    return any(
        fold(name) == "start" and value
        for spec in kind.tables
        if spec.settings
        for name, value, *_ in map(dict.values, spec.records(document))
    )


class _Rows:
    """A table's rows in a sheet's columns, and `more` after them. Each is made when asked for."""

    def __init__(self, own: Sequence[Row], columns: Sequence[int | None], more: list[Row]) -> None:
        self._own, self._columns, self._more = own, columns, more

    def __len__(self) -> int:
        return len(self._own) + len(self._more)

    def __getitem__(self, at: int) -> Row:
        if at >= len(self._own):
            return self._more[at - len(self._own)]
        row = self._own[at]
        return tuple(["" if column is None else row[column] for column in self._columns])

    def __iter__(self) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self)))


class Sheet:
    """It shows more than the table holds: every column of the spec, every setting, and a blank
    row at the end. Those become part of the table when something is typed into them."""

    def __init__(self, kind: Kind[Any, Any], spec: TableSpec, document: Document) -> None:
        self.kind, self.spec, self.document = kind, spec, document
        self.table = spec.table(document)
        typed = spec.headers(self.table)
        known = {typed.get(column.name, column.name): column for column in spec.columns}
        notes = [header for header in self.table.columns if header not in known]
        self.headers = (*known, *notes)
        self.columns = (*known.values(), *(Column(h, help="Kept as a note.") for h in notes))

    @cached_property
    def rows(self) -> _Rows:
        columns = self.table.columns
        at = [columns.index(header) if header in columns else None for header in self.headers]
        blank = ("",) * len(self.headers)
        if not self.spec.settings:
            return _Rows(self.table.rows, at, [blank])
        given = {setting_named(self.spec, row[0]) for row in _Rows(self.table.rows, at, [])}
        lacking = [(s.name, *blank[1:]) for s in self.spec.settings if s not in given]
        return _Rows(self.table.rows, at, lacking)

    def holds(self, row: int) -> bool:
        """Whether the row is one of the table's own."""
        return row < len(self.table.rows)

    def column(self, cell: Cell) -> Column:
        """What a cell holds. In a table of settings that depends on the row."""
        row, column = cell
        setting = setting_named(self.spec, self.rows[row][0]) if column == 1 else None
        return setting or self.columns[column]

    def place(self, cell: Cell) -> Place:
        return Place(self.table.name, cell[0], self.headers[cell[1]])

    def column_at(self, header: str | None) -> int | None:
        """The position of a column that a problem names."""
        if header in self.headers:
            return self.headers.index(header)
        column = self.spec.column(header) if header else None
        return self.columns.index(column) if column else None

    def choices(self, cell: Cell) -> Sequence[str]:
        if own := self.column(cell).choices:
            return own
        table, rows = self._grown([cell[0]])
        place = self.place((rows[cell[0]], cell[1]))
        return self.kind.choices(self.document.with_tables(table), place)

    def typed(self, cell: Cell, text: str) -> Document:
        """The document with one cell typed over. A new name carries through to its mentions."""
        row, column = cell
        if text == self.rows[row][column]:
            return self.document
        table, rows = self._grown([row])
        document = self.document.with_tables(table.with_column(self.headers[column]))
        return self.kind.edit(document, self.place((rows[row], column)), text)

    def filled(self, cells: Mapping[Cell, str]) -> Document:
        """The document with a block pasted or cleared. Rows past the end are added."""
        news = {cell: text for cell, text in cells.items() if text != self._text(cell)}
        if not news:
            return self.document
        table, rows = self._grown({row for row, _ in news})
        texts = {(rows[row], self.headers[column]): text for (row, column), text in news.items()}
        return self.document.with_tables(table.with_cells(texts))

    def with_blank_row(self, at: int) -> Document:
        rows = self.table.rows
        return self._with_rows([*rows[:at], ("",) * len(self.table.columns), *rows[at:]])

    def with_copies(self, chosen: Collection[int]) -> Document:
        """The document with copies of the rows, under the last of them."""
        rows, at = self.table.rows, max(chosen) + 1
        return self._with_rows([*rows[:at], *(rows[row] for row in sorted(chosen)), *rows[at:]])

    def without(self, chosen: Collection[int]) -> Document:
        return self._with_rows([row for at, row in enumerate(self.table.rows) if at not in chosen])

    def _with_rows(self, rows: Sequence[tuple[str, ...]]) -> Document:
        return self.document.with_tables(self.table.with_rows(rows))

    def _text(self, cell: Cell) -> str:
        return self.rows[cell[0]][cell[1]] if cell[0] < len(self.rows) else ""

    def _grown(self, rows: Collection[int]) -> tuple[Table, dict[int, int]]:
        """The table with those of the rows added that it lacks, and where each row is in it."""
        lacking = sorted(row for row in rows if not self.holds(row))
        added = {row: at for at, row in enumerate(lacking, len(self.table.rows))}
        names = {(at, self.headers[0]): self._text((row, 0)) for row, at in added.items()}
        return self.table.with_cells(names), {row: added.get(row, row) for row in rows}
