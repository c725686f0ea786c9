"""The Timetable table, read and written."""

from collections import defaultdict
from functools import cache

from ganttry.engine.tables import Reader, Record, Table

from ..plan import Call, RailPlan, Timetable
from ..tables import TIMETABLE


def read_timetable(plan: RailPlan, reader: Reader) -> Timetable | None:
    """Rows may be in any order. Unknown names are kept, for the checker to find."""
    if reader.document.get(TIMETABLE.name) is None:
        return None
    reader.allow_seconds(always=True)

    def time(row: Record, column: str) -> int | None:
        if row[column] is None:
            return None
        ticks, seconds = divmod(int(row[column]) * reader.clock.tick, plan.clock.tick)
        if seconds:
            advice = 'Give the setting "precision" the value "seconds".'
            row.complain(column, f'"{row.text(column)}" is not a whole minute. {advice}')
        return ticks

    calls = defaultdict(list)
    for row in reader.rows(TIMETABLE):
        calls[row["train"]].append(
            Call(row["station"], time(row, "arrival"), time(row, "departure"))
        )
    return Timetable({name: _along_the_way(plan, name, calls[name]) for name in calls})


def _along_the_way(plan: RailPlan, train: str, calls: list[Call]) -> tuple[Call, ...]:
    way = plan.trains[train].stations if train in plan.trains else ()
    order = {station: at for at, station in enumerate(way)}
    return tuple(sorted(calls, key=lambda call: order.get(call.station, len(order))))


def write_timetable(plan: RailPlan, timetable: Timetable) -> Table:
    @cache
    def cell(time: int | None) -> str:
        return "" if time is None else plan.clock.iso(time)

    rows = (
        (train, call.station, cell(call.arrival), cell(call.departure))
        for train in dict.fromkeys([*plan.trains, *timetable.calls])
        for call in timetable.calls.get(train, ())
    )
    return TIMETABLE.filled(rows)
