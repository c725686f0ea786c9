"""Giving a foreign file's tables and columns the names that a kind of plan knows. No Qt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ganttry.engine import InputError, Study, adopt
from ganttry.engine._plugins.registry import installed
from ganttry.engine.tables import Document, Table, TableSpec
from ganttry.engine.tables._specs import split_unit
from ganttry.engine.tables._table import fold


@dataclass
class TableMapping:
    """What one table is read as. In `columns`, a blank keeps a column as a note."""

    source: Table
    name: str = ""
    columns: Sequence[str] = ()

    def __post_init__(self) -> None:
        own = (spec.name for spec in installed().tables if spec.is_called(self.source.name))
        self.read_as(next(own, ""))

    @property
    def specs(self) -> list[TableSpec]:
        """Without a name the table may be a whole plan, and so have any input table's columns."""
        named = [spec for spec in installed().tables if spec.name == self.name]
        return named or [spec for spec in installed().tables if not (spec.result or spec.settings)]

    @property
    def choices(self) -> list[str]:
        return list(dict.fromkeys(column.name for spec in self.specs for column in spec.columns))

    def read_as(self, name: str) -> None:
        """Choose the table, and match its columns as far as their headers say."""
        self.name = name
        self.columns = [self._match(header) for header in self.source.columns]

    def table(self) -> Table:
        headers = map(self._header, self.source.columns, self.columns)
        return replace(self.source, name=self.name or self.source.name, columns=tuple(headers))

    def _match(self, header: str) -> str:
        own = (name for name in self.choices if fold(name) == fold(split_unit(header)[0]))
        synonyms = (column.name for spec in self.specs if (column := spec.column(header)))
        return next(own, "") or next(synonyms, "")

    def _header(self, header: str, column: str) -> str:
        if column == self._match(header):
            return header
        if not column:
            return f"{header} note"
        unit = split_unit(header)[1]
        return f"{column} ({unit})" if unit else column


def has_strange_columns(document: Document) -> bool:
    return any("" in TableMapping(table).columns for table in document)


def mapped(source: Document, tables: Sequence[TableMapping], settings: Mapping[str, str]) -> Study:
    """The study, faults and all. Raises InputError if the tables hold no plan."""
    made = [mapping.table() for mapping in tables]
    for names, where in (
        ([table.name for table in made], "tables"),
        *((list(table.columns), f"columns of {table.name}") for table in made),
    ):
        if twice := next((name for name in names if name and names.count(name) > 1), None):
            raise InputError(f'Two {where} are read as "{twice}". Choose one of them.')
    study = adopt(replace(source, tables=tuple(made)))
    document = study.document
    for spec in (spec for spec in study.kind.tables if spec.settings):
        for name, value in settings.items():
            document = _with_setting(document, spec, name, value) if value else document
    return study.with_document(document)


def _with_setting(document: Document, spec: TableSpec, name: str, value: str) -> Document:
    key, text = (column.name for column in spec.columns[:2])
    names = [fold(record[key]) for record in spec.records(document)]
    row = names.index(fold(name)) if fold(name) in names else len(names)
    return document.with_tables(spec.edited(document, {row: {key: name, text: value}}))
