"""The Schedule table, in both directions."""

from collections.abc import Iterator
from functools import cache

from ...tables import Reader, Record, Table
from .._plan import ShopPlan
from .._rules.orders import cells_of, key_in, lots_by_order
from .._schedule import Activity, Duty, Piece, Schedule
from .._tables import ROSTER, SCHEDULE
from .alternatives import with_alternatives
from .size import check_schedule_dates


def read_schedule(plan: ShopPlan, reader: Reader) -> Schedule | None:
    """Names are taken as they stand: it is for the checker to say that they do not fit."""
    if reader.document.get(SCHEDULE.name) is None:
        return None
    reader._cells.clock = plan.clock
    pieces = list(_pieces(plan, reader))
    duties = (row for row in reader.rows(ROSTER) if row.ok)
    roster = tuple(Duty(*(row[field] for field in Duty._fields)) for row in duties)
    if plan.operations and not pieces:
        return None
    check_schedule_dates(plan, (time for piece in pieces for time in (piece.start, piece.end)))
    return with_alternatives(plan, Schedule(tuple(pieces), roster))


def stored_pieces(plan: ShopPlan, reader: Reader) -> list[Piece]:
    """For reading the plan. It is for `read_schedule` to complain of the rows left out here."""
    quiet = Reader._past_settings(reader.document, reader._specs)
    quiet._cells.clock = plan.clock
    return list(_pieces(plan, quiet))


def _pieces(plan: ShopPlan, reader: Reader) -> Iterator[Piece]:
    """They share their keys and their crews, which keeps a large schedule small and quick."""
    keys = {key: key for key in plan.operations}
    crews: dict[object, tuple[tuple[str, str], ...]] = {}
    lots = lots_by_order(plan)
    for row in (row for row in reader.rows(SCHEDULE) if row.ok and row["job"] not in plan.not_open):
        key = key_in(row, lots)
        if (crew := crews.get(row["workers"])) is None:
            crew = _crew(row, reader)
            crews |= {row["workers"]: crew} if row.ok else {}
        default = Activity.MAINTENANCE if key.job in plan.maintenance else Activity.WORK
        activity = Activity(row["kind"]) if row["kind"] else default
        where_and_when = row["machine"], row["start"], row["end"]
        yield Piece(keys.get(key, key), *where_and_when, crew, activity, row["alternative"])


def _crew(row: Record, reader: Reader) -> tuple[tuple[str, str], ...]:
    crew = []
    for entry in row.get("workers", ()):
        worker, colon, skill = entry.rpartition(":")
        if not colon:
            row.complain("workers", f'"{entry}" lacks the skill. Write it like "W01: Turning".')
        crew.append(
            (reader.spelling(worker.strip(), "worker"), reader.spelling(skill.strip(), "skill"))
        )
    return tuple(crew)


def write_schedule(plan: ShopPlan, schedule: Schedule) -> list[Table]:
    roster = [Table.of(ROSTER.name, Duty._fields, schedule.roster)]
    return [_pieces_table(plan, schedule), *(roster if plan.has_options else ())]


def _pieces_table(plan: ShopPlan, schedule: Schedule) -> Table:
    time = cache(plan.clock.iso)
    columns = tuple(column.name for column in SCHEDULE.columns if column.name != "lot")
    if all(piece.alternative is None for piece in schedule.pieces):
        columns = columns[:-1]
    pieces = sorted(schedule.pieces, key=lambda piece: piece.start)
    rows = (
        (
            *piece.key,
            piece.activity.value,
            piece.machine or "",
            time(piece.start),
            time(piece.end),
            "; ".join(f"{worker}: {skill}" for worker, skill in piece.crew),
            str(piece.alternative or ""),
        )[: len(columns)]
        for piece in pieces
    )
    if not lots_by_order(plan):
        return Table(SCHEDULE.name, columns, tuple(rows))
    names = (cells_of(piece.key, plan) for piece in pieces)
    with_lots = (
        (name["job"], name["step"], name.get("lot", ""), *row[2:])
        for name, row in zip(names, rows, strict=True)
    )
    return Table(SCHEDULE.name, (*columns[:2], "lot", *columns[2:]), tuple(with_lots))
