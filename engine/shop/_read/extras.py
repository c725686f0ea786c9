"""The columns and tables that are not Ganttry's own: a rule's as values, any others as text."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from ..._problems import Place
from ...tables import Column, Reader, Record, TableSpec
from .._own.extensions import ShopRule
from .._own.stated import called
from .._tables import TABLES

Extra = Mapping[str, Any]
NO_EXTRA: Extra = {}


class Extras:
    def __init__(self, reader: Reader, rules: Sequence[ShopRule]) -> None:
        self._reader, self._rules = reader, rules
        self._rows = cache(self._read)

    def of(self, spec: TableSpec, row: Record | None) -> Extra:
        """Without its blank cells."""
        return self._rows(spec.name).get(row.row, NO_EXTRA) if row else NO_EXTRA

    def of_step(self, spec: TableSpec, rows: Sequence[Record]) -> Extra:
        """A value may stand in any row of a step. Those that a rule reads have to agree."""
        if len(rows) == 1 or not self._rows(spec.name):
            return self.of(spec, rows[0])
        ruled = {column.name for _, column in self._columns(spec.name)}
        extra: dict[str, Any] = {}
        for row in rows:
            for name, value in self.of(spec, row).items():
                if extra.setdefault(name, value) != value and name in ruled:
                    row.complain(name, "another row of this step has another value here.")
        return extra

    def tables(self) -> dict[str, tuple[Extra, ...]]:
        specs = {spec.name: spec for rule in self._rules for spec in rule.tables}
        return {name: tuple(r._values for r in self._reader.rows(s)) for name, s in specs.items()}

    def warn_of_absent_columns(self) -> None:
        """Else a misspelt header would switch a rule off unnoticed."""
        for rule in self._rules:
            for name, columns in rule.columns.items():
                spec = TableSpec(name, tuple(columns))
                present = spec.headers(spec.table(self._reader.document))
                for column in columns:
                    if column.name not in present or self._reader.document.get(name) is None:
                        cause = f'{called(rule)} reads a column "{column.name}", which is not here.'
                        self._reader.complain(Place(name), cause, warning=not column.required)

    def _columns(self, table: str) -> list[tuple[ShopRule, Column]]:
        return [(rule, column) for rule in self._rules for column in rule.columns.get(table, ())]

    def _read(self, name: str) -> dict[int, Extra]:
        reader, usual = self._reader, next(spec for spec in TABLES if spec.name == name)
        table = usual.table(reader.document)
        others = [header for header in table.columns if usual.column(header) is None]
        if not others:
            return {}
        ruled = TableSpec(name, tuple(column for _, column in self._columns(name)))
        headers = ruled.headers(table)

        def locate(row: int, column: str) -> Place:
            return Place(table.name, row, headers.get(column, column))

        filled = (row for row, cells in enumerate(table.rows) if "".join(cells).strip())
        records = [Record(reader, row, locate) for row in filled]
        for column in ruled.columns:
            if column.name in headers:
                reader._read_column(table, column, headers[column.name], records)
        for header in (header for header in others if header not in headers.values()):
            at = table.columns.index(header)
            for record in records:
                if text := table.rows[record.row][at].strip():
                    record._values.setdefault(header, text)
        return {record.row: record._values for record in records}
