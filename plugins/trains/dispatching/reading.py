"""Tables to a dispatching plan, and its events to and from theirs."""

from collections.abc import Callable, Mapping
from functools import cache

from ganttry.engine import Limits, Place
from ganttry.engine.tables import CellType, Reader, Record, Table

from .plan import Cost, DispatchPlan, Event, Events, Operation, Pin, Train
from .tables import COSTS, EVENTS, OPERATIONS, PINS, SETTINGS

_Rows = Mapping[str, Mapping[str, Record]]
"""By train and operation."""


def read_plan(reader: Reader) -> DispatchPlan | None:
    settings = reader.settings(SETTINGS)
    reader.allow_seconds(always=True)
    rows = _operation_rows(reader)
    if reader.failed:
        return None
    costs, pins = _costs(reader, rows), _pins(reader, rows)

    @cache
    def durations(text: str) -> list[int]:
        return [reader.parse(CellType.DURATION, part.strip() or "0") for part in text.split(";")]

    trains = {}
    for train, own in rows.items():
        successors = _successors(train, own)
        operations = (
            Operation(
                name,
                row.get("duration", 0),
                max(0, row.get("earliest", 0)),
                row["latest"],
                _tracks(row, durations),
                following,
                tuple(costs.get((train, name), ())),
                pins.get((train, name)),
            )
            for (name, row), following in zip(own.items(), successors, strict=True)
        )
        trains[train] = Train(train, tuple(operations))
    return DispatchPlan(settings.get("name", ""), reader.clock, trains)


def read_events(reader: Reader) -> Events | None:
    """Unknown names are kept, for the checker to find."""
    if reader.document.get(EVENTS.name) is None:
        return None
    reader.allow_seconds(always=True)
    rows = [row for row in reader.rows(EVENTS) if row.ok]
    rows.sort(key=lambda row: (row["start"], row.get("order", row.row + 1)))
    return tuple(Event(row["start"], row["train"], row["operation"]) for row in rows)


def write_events(plan: DispatchPlan, events: Events) -> Table:
    return EVENTS.filled(
        (train, operation, plan.clock.iso(time), order)
        for order, (time, train, operation) in enumerate(events, start=1)
    )


def _operation_rows(reader: Reader) -> _Rows:
    records = reader.rows(OPERATIONS)
    if len(records) > Limits.operations:
        cause = f"there are too many operations: the limit is {Limits.operations:,}."
        reader.complain(Place(OPERATIONS.name), cause)
    rows: dict[str, dict[str, Record]] = {}
    for row in records:
        train, name = row["train"], row["operation"]
        if train and name and rows.setdefault(train, {}).setdefault(name, row) is not row:
            row.complain("operation", f'{train} has "{name}" twice.')
    return rows


def _successors(train: str, rows: Mapping[str, Record]) -> list[tuple[int, ...]]:
    index = {name: at for at, name in enumerate(rows)}
    successors, reached = [], {0}
    for at, row in enumerate(rows.values()):
        following = [] if row["next"] or at == len(rows) - 1 else [at + 1]
        for name in dict.fromkeys(row.get("next", ())):
            if not row.known("next", name, index, f"operation of {train} called"):
                continue
            if index[name] <= at:
                row.complain("next", f'"{name}" must be in a later row: routes go down the table.')
            following.append(index[name])
        successors.append(tuple(following))
        reached.update(following)
    if all(row.ok for row in rows.values()):
        for name, row in rows.items():
            if index[name] not in reached:
                row.complain("operation", f'no operation of {train} has "{name}" as its next.')
    return successors


def _tracks(row: Record, durations: Callable[[str], list[int]]) -> dict[str, int]:
    names = row.get("tracks", ())
    releases = (row["release"] and row.attempt("release", durations, row["release"])) or [0]
    if len(releases) == 1:
        return dict.fromkeys(names, releases[0])
    if len(releases) != len(names):
        row.complain("release", f"give one time, or one for each of the {len(names)} tracks.")
    tracks: dict[str, int] = {}
    for name, release in zip(names, releases, strict=False):
        tracks[name] = max(release, tracks.get(name, 0))
    return tracks


def _costs(reader: Reader, rows: _Rows) -> dict[tuple[str, str], list[Cost]]:
    costs: dict[tuple[str, str], list[Cost]] = {}
    for row in reader.rows(COSTS):
        if _is_known(row, rows):
            cost = Cost(row.get("due", 0), row.get("weight", 1), row.get("penalty", 0))
            costs.setdefault((row["train"], row["operation"]), []).append(cost)
    return costs


def _pins(reader: Reader, rows: _Rows) -> dict[tuple[str, str], Pin]:
    pins: dict[tuple[str, str], Pin] = {}
    for row in reader.rows(PINS):
        pin = Pin(row["start"])
        if _is_known(row, rows) and pins.setdefault((row["train"], row["operation"]), pin) != pin:
            row.complain("start", "another row pins this operation differently.")
    return pins


def _is_known(row: Record, rows: _Rows) -> bool:
    train = row["train"]
    return (
        row.ok
        and row.known("train", train, rows, "train")
        and row.known("operation", row["operation"], rows[train], f"operation of {train} called")
    )
