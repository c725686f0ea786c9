"""Commands that fix trains in place, and free them."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial

from ganttry.engine import Command, Focus, Proposal
from ganttry.engine.tables import CellType, Column, Reader, Table, TableSpec
from ganttry.engine.words import counted

from ..plan import Train
from ..tables import PINS, TABLES
from .charts import section_at
from .editor import Editor

Departure = tuple[str, int]
"""A train, and one of its legs."""

_GROUP = "Pins"
_BEFORE = Column("before", CellType.TIME, "Every departure before this is pinned.", required=True)


def leg_at(editor: Editor, train: Train, focus: Focus) -> int:
    """The one that is pointed at, or else the first."""
    section = section_at(editor.plan, focus.row)
    for at, leg in enumerate(train.legs):
        if leg.origin == focus.row or (section and leg.section == section.ends):
            return at
    return 0


def pin_commands(editor: Editor, focus: Focus, trains: list[Train]) -> Iterator[Command]:
    def command(title: str, legs: list[Departure], *, pin: bool, shortcut: str = "") -> Command:
        return Command(title, lambda _: _pinned(editor, legs, pin=pin), _GROUP, shortcut=shortcut)

    if trains:
        whole = [(train.name, at) for train in trains for at in range(len(train.legs))]
        yield command("Pin", whole, pin=True, shortcut="P")
    if len(trains) == 1:
        at = leg_at(editor, trains[0], focus)
        leg, one = trains[0].legs[at], [(trains[0].name, at)]
        is_free = leg.pinned is None
        yield command(
            f"{'Pin' if is_free else 'Free'} its departure from {leg.origin}", one, pin=is_free
        )
    if pinned := _pins_of(trains):
        yield command("Unpin", pinned, pin=False, shortcut="U")
    before = [(_BEFORE, editor.plan.clock.cell(focus.time or 0))]
    yield Command("Freeze everything before…", partial(_freeze, editor), _GROUP, before)
    if pinned := _pins_of(editor.plan.trains.values()):
        yield command("Remove all pins", pinned, pin=False)


def rows_of(editor: Editor, spec: TableSpec, legs: Collection[Departure]) -> list[int]:
    """The rows of Pins or Stops that are about these departures."""
    keys = {(name, editor.plan.trains[name].legs[at].origin) for name, at in legs}
    keys |= {(name, "") for name, at in legs if at == 0}
    rows = Reader(editor.study.document, TABLES).rows(spec)
    return [row.row for row in rows if (row["train"], row.get("station", "")) in keys]


def pins_without(editor: Editor, legs: Collection[Departure]) -> Table:
    table, gone = PINS.table(editor.study.document), set(rows_of(editor, PINS, legs))
    return table.with_rows(row for at, row in enumerate(table.rows) if at not in gone)


def _pins_of(trains: Collection[Train]) -> list[Departure]:
    return [(t.name, at) for t in trains for at, leg in enumerate(t.legs) if leg.pinned is not None]


def _pinned(editor: Editor, legs: list[Departure], *, pin: bool) -> Proposal:
    if not legs:
        return Proposal(summary="No train leaves before then.")
    plan, table = editor.plan, pins_without(editor, legs)
    if pin:
        rows = (
            {
                "train": name,
                "station": plan.trains[name].legs[at].origin,
                "departure": plan.clock.cell(editor.times[name][at]),
            }
            for name, at in legs
        )
        table = PINS.appended(editor.study.document.with_tables(table), *rows)
    names = list(dict.fromkeys(name for name, _ in legs))
    whose = names[0] if len(names) == 1 else counted(len(names), "train")
    summary = f"{counted(len(legs), 'departure')} of {whose} {'pinned' if pin else 'unpinned'}."
    return Proposal(tables=(table,), summary=summary)


def _freeze(editor: Editor, typed: Mapping[str, str]) -> Proposal:
    before = editor.form(typed).value(_BEFORE)
    times = editor.times.items()
    legs = [(name, at) for name, own in times for at, time in enumerate(own) if time < before]
    return _pinned(editor, legs, pin=True)
