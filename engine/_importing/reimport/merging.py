"""One table of the plan, brought up to date from the file's."""

import re
from collections import Counter
from collections.abc import Sequence

from ...tables import CellType, Document, Reader, Table, TableSpec
from ...tables._settings import setting_text, with_settings
from ...tables._specs import split_unit
from ...tables._table import fold

KEPT = ("Pins", "Progress")
"""The planner's own tables, in any kind of plan. A file takes no rows from them."""
_STATE = ("finished", "remaining", "stopped", "pieces done", "assumed")
_PINNED = "pinned"
_BARE = re.compile(r"[\d.,]+")


def merged(spec: TableSpec, specs: Sequence[TableSpec], plan: Document, brought: Document) -> Table:
    fresh = spec.table(brought)
    if not spec.table(plan).rows:
        return fresh
    if spec.settings:
        return _with_settings(spec, specs, plan, fresh)
    if spec.name not in KEPT:
        return _replaced(spec, plan, fresh)
    return _added_to(spec, plan, fresh, is_current=_is_current(specs, plan, brought))


def key_columns(spec: TableSpec) -> list[str]:
    """Those that say what a row is about. Where no name does, it takes all of them."""
    if spec.settings:
        return [spec.columns[0].name]
    if spec.name in KEPT:
        return [column.name for column in spec.columns[:2]] + ["lot"] * bool(spec.column("lot"))
    names = [c.name for c in spec.columns if c.required and c.type is CellType.NAME]
    return names or [column.name for column in spec.columns]


def _rows_by_key(spec: TableSpec, table: Table) -> dict[tuple[object, ...], int]:
    """Rows with one key, such as a step's alternatives, are told apart by their order."""
    columns, seen, rows = (
        key_columns(spec),
        Counter[tuple[str, ...]](),
        dict[tuple[object, ...], int](),
    )
    for at, record in enumerate(spec.records(Document((table,)))):
        key = tuple(record[column].casefold() for column in columns)
        seen[key] += 1
        rows[*key, seen[key]] = at
    return rows


def _replaced(spec: TableSpec, plan: Document, fresh: Table) -> Table:
    """The file's rows, with the columns that only the plan has, and its `pinned` cells."""
    old = spec.table(plan)
    theirs = {_meaning(spec, header): header for header in fresh.columns}
    old_rows, cells = _rows_by_key(spec, old), dict[tuple[int, str], str]()
    pairs = [
        (at, old_rows[key]) for key, at in _rows_by_key(spec, fresh).items() if key in old_rows
    ]
    for column, header in enumerate(old.columns):
        meaning = _meaning(spec, header)
        if meaning not in theirs or meaning == _PINNED:
            header = theirs.get(meaning, header)
            fresh = fresh.with_column(header)
            texts = ((at, old.rows[was][column]) for at, was in pairs)
            cells |= {(at, header): text for at, text in texts if text}
    return fresh.with_cells(cells)


def _meaning(spec: TableSpec, header: str) -> str:
    return column.name if (column := spec.column(header)) else fold(header)


def _added_to(spec: TableSpec, plan: Document, fresh: Table, *, is_current: bool) -> Table:
    """The file adds rows. In Progress, what it reports also replaces what the plan has."""
    table, records = spec.table(plan), spec.records(plan)
    rows, edits = _rows_by_key(spec, table), dict[int, dict[str, str]]()
    theirs, end = _with_units(spec, fresh, table), len(table.rows)
    for key, at in _rows_by_key(spec, fresh).items():
        if key not in rows:
            edits[end], end = theirs[at], end + 1
        elif spec.name == "Progress":
            edits[rows[key]] = _reported(records[rows[key]], theirs[at], is_current=is_current)
    return spec.edited(plan, edits)


def _reported(own: dict[str, str], theirs: dict[str, str], *, is_current: bool) -> dict[str, str]:
    """A bare start may be older news than the plan's, so it does not undo a finish by itself."""
    says_more = any(theirs.get(name) for name in _STATE) or theirs["started"] != own["started"]
    state = dict.fromkeys(own.keys() & _STATE, "") if is_current or says_more else {}
    return state | {name: text for name, text in theirs.items() if text}


def _is_current(specs: Sequence[TableSpec], plan: Document, brought: Document) -> bool:
    """Whether the file says that it was made at the plan's now, or later."""
    settings, now = next((s for s in specs if s.settings), None), setting_text(brought, "now")
    if not (settings and now):
        return False
    return _now(settings, specs, with_settings(plan, {"now": now})) >= _now(settings, specs, plan)


def _with_units(spec: TableSpec, fresh: Table, own: Table) -> list[dict[str, str]]:
    """The file's rows, in which a bare number keeps its unit under the plan's own header."""
    records, ours = spec.records(Document((fresh,))), spec.headers(own)
    for name, header in spec.headers(fresh).items():
        unit, column = split_unit(header)[1], spec.column(name)
        if (
            column
            and column.type is CellType.DURATION
            and unit != split_unit(ours.get(name, ""))[1]
        ):
            for record in (r for r in records if _BARE.fullmatch(r[name])):
                record[name] += f" {unit or 'min'}"
    return records


def _with_settings(
    spec: TableSpec, specs: Sequence[TableSpec], plan: Document, fresh: Table
) -> Table:
    """What the file sets is taken, except that `now` never goes back."""
    name, value = (column.name for column in spec.columns[:2])
    given = {r[name]: r[value] for r in spec.records(Document((fresh,))) if r[name] and r[value]}
    updated = with_settings(plan, given)
    if _now(spec, specs, updated) < _now(spec, specs, plan):
        updated = with_settings(plan, {n: text for n, text in given.items() if fold(n) != "now"})
    return spec.table(updated)


def _now(spec: TableSpec, specs: Sequence[TableSpec], document: Document) -> float:
    reader = Reader(document, specs)
    now = reader.settings(spec).get("now", 0)
    return reader.clock.moment(now).timestamp() if reader.clock.dated else float(now)
