"""The tables while their doubts are being settled."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ..._problems import Doubt, Place, Problem
from ...tables import CellType, Column, Reader, Table, TableSpec
from ...tables._cells import names_in, tidy
from ...tables._specs import split_unit
from .._tables import JOBS, SETTINGS, TABLES


class Texts(NamedTuple):
    """One column, tidied. Without a `header` the table lacks it, and all its cells are blank."""

    spec: TableSpec
    column: Column
    header: str
    cells: Sequence[str]

    @property
    def unit(self) -> str:
        return split_unit(self.header)[1]

    @property
    def names(self) -> set[str]:
        return {name for cell in set(self.cells) for name in names_in(cell)}

    def rows_with(self, texts: set[str]) -> list[int]:
        return [row for row, cell in enumerate(self.cells) if cell in texts] if texts else []

    def place(self, row: int | None = None) -> Place:
        return Place(self.spec.name, row, self.header or None)


class Settling:
    def __init__(self, reader: Reader) -> None:
        self.document = reader.document
        self._reader, self._quiet = reader, Reader(reader.document, TABLES)
        self.settings = self._quiet.settings(SETTINGS)
        self.is_sound = self.settings.ok
        self.is_dated = self._quiet.clock.dated
        self.cells = self._quiet._cells
        self._columns: dict[tuple[str, str], Texts] = {}
        self._found: list[Problem] = []
        self._remarks: dict[Place, str] = {}

    def answer(self, setting: Column) -> str | None:
        answer: str | None = self.settings[setting.name]
        return answer

    def table(self, spec: TableSpec) -> Table:
        return spec.table(self.document)

    def column(self, spec: TableSpec, name: str) -> Texts:
        if (spec.name, name) not in self._columns:
            header = spec.headers(self.table(spec)).get(name, "")
            column = spec.column(name) or Column(name)
            self._columns[spec.name, name] = Texts(spec, column, header, self.under(spec, header))
        return self._columns[spec.name, name]

    def under(self, spec: TableSpec, header: str) -> list[str]:
        table = self.table(spec)
        if header not in table.columns:
            return [""] * len(table.rows)
        at = table.columns.index(header)
        tidied = {text: tidy(text) for text in {row[at] for row in table.rows}}
        return [tidied[row[at]] for row in table.rows]

    def columns(self, *types: CellType) -> Iterator[Texts]:
        """Those of these types that the planner's tables have."""
        for spec in (spec for spec in TABLES if not spec.result):
            present = spec.headers(self.table(spec))
            for column in spec.columns:
                if column.type in types and column.name in present:
                    yield self.column(spec, column.name)

    def unread(self, spec: TableSpec) -> list[str]:
        """The headers of the columns that are kept as notes."""
        table = self.table(spec)
        read = spec.headers(table).values()
        return [header for header in table.columns if header not in read]

    def value(self, type_: CellType, text: str, unit: str = "") -> Any:
        """None if it cannot be read. The reader will say why."""
        try:
            return self.cells.parse(Column("", type_), text, unit) if text else None
        except ValueError:
            return None

    def quantities(self) -> dict[str, Any]:
        """By their texts in Jobs."""
        texts, found = self.column(JOBS, "quantity"), {}
        for text in filter(None, dict.fromkeys(texts.cells)):
            with suppress(ValueError):
                found[text] = self.cells.parse(texts.column, text)
        return found

    def rewrite(self, texts: Texts, cells: Mapping[int, str]) -> None:
        if cells:
            header = texts.header or texts.column.name
            self.put(self.table(texts.spec).with_cells({(r, header): c for r, c in cells.items()}))

    def respell(self, texts: Texts, spellings: Mapping[str, str]) -> None:
        rows = texts.rows_with(set(spellings))
        self.rewrite(texts, {row: spellings[texts.cells[row]] for row in rows})

    def put(self, table: Table) -> None:
        self.document = self.document.with_tables(table)
        self._columns.clear()

    def doubt(
        self,
        setting: Column,
        places: Sequence[Place],
        finding: str,
        readings: Mapping[str, str],
        *,
        where: str = "",
    ) -> None:
        """`finding` is about the first place. `readings` say what follows from each value of the
        setting, beginning with the one that is taken."""
        more = f" There are {len(places) - 1:,} more like it." if places[2:] else ""
        more = more or " There is one more like it." * (len(places) == 2)
        finding = f"{where or self._where(places[0])}: {finding}{more}"
        (_, taken), *others = readings.items()
        advice = (f' Set "{setting.name}" to "{value}" if {effect}.' for value, effect in others)
        text = f"{finding} As it stands, {taken}.{''.join(advice)}"
        self._found.append(
            Doubt(
                text,
                places[0],
                warning=True,
                setting=setting,
                finding=finding,
                readings=tuple(readings.items()),
            )
        )

    def warn(self, place: Place, cause: str) -> None:
        self._found.append(Problem(f"{self._where(place)}: {cause}", place, warning=True))

    def refuse(self, place: Place, cause: str) -> None:
        self._reader.complain(place, cause)

    def remark(self, spec: TableSpec, header: str, sentence: str) -> None:
        """Add to the reader's warning about a column that it does not use."""
        self._remarks.setdefault(Place(self.table(spec).name, None, header), sentence)

    def report(self) -> None:
        """Doubts come before all other warnings, since they change the schedule."""
        problems = self._reader._problems
        for at, problem in enumerate(problems):
            if problem.warning and problem.place in self._remarks:
                problems[at] = replace(problem, text=f"{problem} {self._remarks[problem.place]}")
        problems += (found for found in self._found if not isinstance(found, Doubt))
        problems[:0] = (found for found in self._found if isinstance(found, Doubt))

    def _where(self, place: Place) -> str:
        table = self.document.get(place.table)
        row = f"row {table.number(place.row)}" if table and place.row is not None else None
        return ", ".join(filter(None, (place.table, row, place.column)))
