"""Names across tables: which are known, and carrying a rename through to its mentions."""

import re
from collections.abc import Callable, Iterable

from .._problems import Place
from ._cells import names_in
from ._specs import CellType, Column, TableSpec
from ._table import Document, Table

_COUNT = r"\s+[x×*]\s*\d+"


def column_at(specs: Iterable[TableSpec], document: Document, cell: Place) -> Column | None:
    """The description of a cell: its column's or, in Settings, its row's."""
    for spec in specs:
        if spec.is_called(cell.table) and (column := spec.column(cell.column or "")):
            rows = spec.records(document) if spec.settings and column.name == "value" else []
            if cell.row is not None and cell.row < len(rows):
                return TableSpec("", spec.settings).column(rows[cell.row]["setting"])
            return column
    return None


def defined(document: Document, specs: Iterable[TableSpec], sort: str) -> list[str]:
    """The names of one sort, once for each cell that defines them."""
    return [
        name
        for spec in specs
        if (columns := [column for column in spec.columns if column.defines == sort])
        for record in spec.records(document)
        for column in columns
        for name in names_in(record[column.name])
    ]


def known_names(document: Document, specs: tuple[TableSpec, ...], cell: Place) -> list[str]:
    """What a cell may hold, as far as a list can say."""
    column = column_at(specs, document, cell)
    if column is None:
        return []
    names = [name for sort in column.refers for name in defined(document, specs, sort)]
    return list(dict.fromkeys([*column.choices, *names]))


def text_at(document: Document, cell: Place) -> str:
    table = document.get(cell.table)
    if table is None or cell.column not in table.columns or cell.row is None:
        return ""
    return table.rows[cell.row][table.columns.index(cell.column)] if table.rows[cell.row :] else ""


def set_cell(document: Document, specs: tuple[TableSpec, ...], cell: Place, text: str) -> Document:
    """Type over a cell. If that takes away a name's last definition, its mentions follow."""
    if cell.row is None or cell.column is None:
        raise ValueError("A cell has a row and a column.")
    table = document.get(cell.table) or Table(cell.table, ())
    edited = document.with_tables(table.with_cells({(cell.row, cell.column): text}))
    column = column_at(specs, document, cell)
    if column is None or column.defines is None:
        return edited
    before, after = (set(names_in(t)) for t in (text_at(document, cell), text))
    if len(before - after) != 1 or len(after - before) != 1:
        return edited
    (old,), (new,), sort = before - after, after - before, column.defines
    if old in defined(edited, specs, sort) or new in defined(document, specs, sort):
        return edited
    for spec in specs:
        for mention in spec.columns:
            if sort in mention.refers:
                edited = renamed(edited, spec, mention, old, new)
    return edited


def renamed(
    document: Document,
    spec: TableSpec,
    column: Column,
    old: str,
    new: str,
    where: Callable[[dict[str, str]], bool] = lambda record: True,
) -> Document:
    """A name replaced in one column: as a whole cell or, in lists such as `Welding x2; Power: 40`,
    as a whole entry or either side of its colon."""
    name = re.escape(old).replace(r"\ ", r"\s+")
    in_list = rf"((?:^|[;:])\s*){name}(?=(?:{_COUNT})?\s*(?:[;:]|$))"
    pattern = re.compile(rf"^(){name}$" if column.type is CellType.NAME else in_list)
    cells = {
        row: {column.name: pattern.sub(lambda match: match[1] + new, record[column.name])}
        for row, record in enumerate(spec.records(document))
        if pattern.search(record[column.name]) and where(record)
    }
    return document.with_tables(spec.edited(document, cells)) if cells else document
