"""Typed rows from tables of text, with a complaint for every cell that cannot be read."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import UTC
from functools import cache
from operator import itemgetter
from typing import Any, TypeVar

from .._problems import Place, Problem, did_you_mean
from .._progress import report_progress
from ._cells import Cells, tidy
from ._clock import Clock
from ._dates import parse_moment, parse_zone
from ._numbers import unit_seconds
from ._record import Record
from ._settings import COMMON_SETTINGS
from ._specs import CellType, Column, TableSpec, split_unit
from ._table import RECIPE_TABLE, Document, Table, fold

_T = TypeVar("_T")
_MOST_PROBLEMS = 500
_SECONDS = re.compile(r":\d\d:(?!00)")


class Reader:
    """Reads a document by its specs, gathering complaints rather than stopping at the first.

    It has `failed` once there is one that is not a warning.
    """

    def __init__(self, document: Document, specs: Iterable[TableSpec]) -> None:
        self.document = document
        self._problems: list[Problem] = []
        self.failed = False
        self._specs = tuple(specs)
        self._cells = Cells(self._samples)
        self._defined = cache(self._names_defined)

    @property
    def clock(self) -> Clock:
        """Undated until `settings` has been read."""
        return self._cells.clock

    def parse(self, type_: CellType, text: str) -> Any:
        """Text as a value of that type. Raises ValueError, for `Record.attempt`."""
        return self._cells.parse(Column("", type_), text)

    def spelling(self, name: str, *sorts: str) -> str:
        """A name as it is spelt where it is defined, if only its letter case differs."""
        spellings = [
            found for sort in sorts for found in self._defined(sort).get(name.casefold(), ())
        ]
        return spellings[0] if spellings and name not in spellings else name

    def complain(self, place: Place, cause: str, *, warning: bool = False) -> None:
        self.failed = self.failed or not warning
        if len(self._problems) >= _MOST_PROBLEMS:
            return
        table = self.document.get(place.table)
        row = f"row {table.number(place.row)}" if table and place.row is not None else None
        where = ", ".join(filter(None, (place.table, row, place.column)))
        self._problems.append(Problem(f"{where}: {cause}", place, warning=warning))

    def _note_unknown_tables(self) -> None:
        """Warn of tables that no spec describes, and pass on the document's notes."""
        self._problems += [Problem(note, warning=True) for note in self.document.notes]
        names = [spec.name for spec in self._specs]
        for table in self.document:
            if not any(fold(name) == fold(table.name) for name in (*names, RECIPE_TABLE)):
                hint = did_you_mean(table.name, names)
                cause = f"this table is not used, and is kept as a note.{hint}"
                self.complain(Place(table.name), cause, warning=True)

    def rows(self, spec: TableSpec) -> list[Record]:
        """The table's rows that are not blank; none if it lacks a required column."""
        table = spec.table(self.document)
        headers = spec.headers(table)
        if not self._headers_are_sound(spec, table, headers):
            return []

        def locate(row: int, column: str) -> Place:
            return Place(table.name, row, headers.get(column, column))

        records = [
            Record(self, row, locate)
            for row, cells in enumerate(table.rows)
            if "".join(cells).strip()
        ]
        for column in spec.columns:
            if column.name in headers:
                report_progress()
                self._read_column(table, column, headers[column.name], records)
        return records

    def named(self, spec: TableSpec) -> dict[str, Record]:
        """The table's rows by the name in its first column, which may appear only once."""
        column = spec.columns[0].name
        rows: dict[str, Record] = {}
        for row in self.rows(spec):
            if row[column] and rows.setdefault(row[column], row) is not row:
                row.complain(column, f'"{row[column]}" is listed twice.')
        return rows

    def settings(self, spec: TableSpec) -> Record:
        """A Settings table as one record. It also sets the clock, so read it first."""
        known = TableSpec(spec.name, (*COMMON_SETTINGS, *spec.settings))
        rows: dict[str, Record] = {}
        for row in self.rows(spec):
            setting = known.column(row["setting"] or "")
            if setting is None and row.ok:
                hint = did_you_mean(row["setting"], [column.name for column in known.columns])
                row.complain("setting", f'"{row["setting"]}" is not used.{hint}', warning=True)
            elif setting and rows.setdefault(setting.name, row) is not row:
                row.complain("setting", f'"{setting.name}" is set twice.')

        def locate(_: int, name: str) -> Place:
            return rows[name].place("value") if name in rows else Place(spec.name)

        settings = Record(self, 0, locate)
        self._read_conventions(settings)
        if unit_seconds(unit := settings.text("duration unit")):
            self._cells.unit = unit
        for column in known.columns:
            self._fill(settings, column, settings.text(column.name))
        return settings

    def allow_seconds(self, *, always: bool = False) -> None:
        """After `settings`: make a dated plan's tick a second if any time or duration needs it."""
        minutes = self.clock
        if minutes.dated:
            self._cells.clock = Clock(minutes.start, tick=1)
            if not always and not any(seconds % 60 for seconds in self._times()):
                self._cells.clock = minutes

    def _with_decimal_times(self, read: Callable[[], _T]) -> _T:
        """Read, and where an undated plan turns out to have decimal times, read it again with a
        clock that keeps them exactly."""
        known, failed = len(self._problems), self.failed
        while True:
            self._cells.finest = self.clock.scale
            try:
                result = read()
            finally:
                scale, self._cells.finest = self._cells.finest, None
            if scale == self.clock.scale:
                return result
            self._cells.clock, self.failed = Clock(scale=scale), failed
            del self._problems[known:]

    def _times(self) -> Iterator[int]:
        for spec in self._specs:
            table = spec.table(self.document)
            for header in spec.headers(table).values():
                column, at = spec.column(header), table.columns.index(header)
                if column and column.type in (CellType.TIME, CellType.DURATION):
                    for text in {row[at].strip() for row in table.rows}:
                        if column.type is CellType.DURATION or _SECONDS.search(text):
                            with suppress(ValueError):
                                yield self._cells.parse(column, text, split_unit(header)[1])

    @classmethod
    def _past_settings(cls, document: Document, specs: Iterable[TableSpec]) -> "Reader":
        """With the clock and the conventions from Settings, and none of their complaints."""
        reader, quiet = cls(document, specs), cls(document, specs)
        for spec in quiet._specs:
            if spec.settings:
                quiet.settings(spec)
        reader._cells = quiet._cells
        return reader

    def _read_conventions(self, settings: Record) -> None:
        cells = self._cells
        for column in COMMON_SETTINGS:
            if column.choices:
                self._fill(settings, column, settings.text(column.name))
        cells.date_order, cells.decimal = settings["date order"], settings["decimal"]
        zone = settings.attempt("timezone", parse_zone)
        start = settings.attempt("start", lambda t: parse_moment(t, zone or UTC, cells.usual_order))
        if start:
            cells.clock = Clock(start.astimezone(zone or start.tzinfo).replace(second=0))

    def _fill(self, settings: Record, column: Column, text: str) -> None:
        if text and settings.ok:
            value = settings.attempt(column.name, lambda text: self._cells.parse(column, text))
            settings._values.update({} if value is None else {column.name: value})

    def _read_column(self, table: Table, column: Column, header: str, rows: list[Record]) -> None:
        at, unit, name = table.columns.index(header), split_unit(header)[1], column.name
        seen: dict[str, Any] = {}
        for record in rows:
            text = table.rows[record.row][at].strip()
            value = seen.get(text)
            if value is None and text:
                value = record.attempt(name, lambda t: self._cells.parse(column, t, unit), text)
                seen[text] = value = self._respelt(column, value)
            if value is not None and value != "":
                record._values[name] = value
            elif column.required and (value == "" or not text):
                record.complain(name, "this cell is blank, and it is required.")

    def _respelt(self, column: Column, value: Any) -> Any:
        if value and column.type is CellType.NAMES:
            return tuple(self.spelling(name, *column.refers) for name in value)
        if value and column.type is CellType.NAME:
            return self.spelling(value, *column.refers)
        return value

    def _names_defined(self, sort: str) -> dict[str, list[str]]:
        """The spellings of each name. Where a column both defines and mentions names, as with
        skills, only the first spelling counts."""
        names: dict[str, list[str]] = {}
        for spec in self._specs:
            table = spec.table(self.document)
            for header in spec.headers(table).values():
                if (column := spec.column(header)) and column.defines == sort:
                    cells = dict.fromkeys(map(itemgetter(table.columns.index(header)), table.rows))
                    for name in (tidy(name) for cell in cells for name in cell.split(";")):
                        known = names.setdefault(name.casefold(), [])
                        known += [] if known and sort in column.refers else [name]
        return names

    def _headers_are_sound(self, spec: TableSpec, table: Table, headers: dict[str, str]) -> bool:
        missing = [c.name for c in spec.columns if c.required and c.name not in headers]
        wider = next((known for known in self._specs if known.name == spec.name), spec)
        for header in table.columns:
            column, place = spec.column(header), Place(table.name, column=header)
            if column is None and wider.column(header):
                continue  # a plugin's, which is read apart
            if column is None:
                hint = did_you_mean(header, [c.name for c in spec.columns if c.name not in headers])
                cause = f"this column is not used, and is kept as a note.{hint}"
                self.complain(place, cause, warning=True)
            elif header not in headers.values():
                rival = headers.get(column.name, column.name)
                cause = f'this column and "{rival}" both stand for {column.name}'
                if column.is_called(rival) and not column.is_called(header):
                    self.complain(place, f"{cause}, so it is kept as a note.", warning=True)
                else:
                    self.complain(place, f"{cause}. Rename one.")
        if missing and table.rows:
            self.complain(Place(table.name), f"a column is missing: {', '.join(missing)}.")
        return not missing

    def _samples(self) -> Iterator[tuple[Column, str]]:
        for spec in self._specs:
            for record in spec.records(self.document):
                yield from ((c, record[c.name]) for c in spec.columns if record[c.name])
