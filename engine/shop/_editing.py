"""Editing help that the table descriptions cannot express: a step's name is local to its route."""

from collections import Counter
from zoneinfo import available_timezones

from .._problems import Place
from ..tables import Document, Reader
from ..tables._cells import names_in, tidy
from ..tables._names import column_at, renamed
from ._rules.links import typed_link
from ._rules.splits import SPLITS, lots_of, part_name, read_splits
from ._rules.units import read_units
from ._tables import ABSENCES, JOBS, MACHINES, PINS, PROGRESS, ROUTES, SCHEDULE, TABLES

_MOST_LISTED = 200


def with_step_renamed(before: Document, after: Document, cell: Place) -> Document:
    """If the edit renamed a step, or a job that is its own route, carry that through."""
    column = column_at(TABLES, before, cell)
    spec = next((spec for spec in (ROUTES, JOBS) if spec.is_called(cell.table)), None)
    if not spec or not column or cell.row is None or cell.row >= len(spec.table(before).rows):
        return after
    was, now = spec.records(before)[cell.row], spec.records(after)[cell.row]
    if spec is JOBS and column.name == "job" and was["job"] and not was["route"]:
        is_route = any(record["route"] == was["job"] for record in ROUTES.records(after))
        return (
            after.with_tables(JOBS.edited(after, {cell.row: {"route": was["job"]}}))
            if is_route
            else after
        )
    route, old, new = was["route"], tidy(was.get("step", "")), tidy(now.get("step", ""))
    if old in _steps(after, route) or new in _steps(before, route) or not (old and new):
        return after
    jobs = {job for job, its_route in _routes(after).items() if its_route == route}
    after = _with_links_renamed(after, route, old, new)
    splits = [row for row in SPLITS.records(after) if row["job"] in jobs and row["step"] == old]
    parts = range(1, len(splits) + 2) if splits else ()
    names = [(old, new), *((part_name(old, n), part_name(new, n)) for n in parts)]
    for table in (ROUTES, SPLITS, PINS, PROGRESS, SCHEDULE):
        mention = table.column("after" if table is ROUTES else "step")
        assert mention is not None
        for before_and_after in names:
            after = renamed(
                after,
                table,
                mention,
                *before_and_after,
                lambda r: r.get("route") == route or r.get("job") in jobs,
            )
    return after


def _with_links_renamed(document: Document, route: str, old: str, new: str) -> Document:
    """In entries such as `10 SS+2 h`, unless they are a step's own name."""
    steps, cells = set(_steps(document, route)), {}

    def follow(entry: str) -> str:
        typed = None if entry in steps else typed_link(entry)
        return f"{new} {entry[typed.start(2) :]}" if typed and typed[1] == old else entry

    for at, row in enumerate(ROUTES.records(document)):
        entries = names_in(row["after"]) if row["route"] == route else ()
        if (followed := tuple(map(follow, entries))) != entries:
            cells[at] = {"after": "; ".join(followed)}
    return document.with_tables(ROUTES.edited(document, cells)) if cells else document


def choices(document: Document, cell: Place) -> list[str]:
    column = column_at(TABLES, document, cell)
    spec = next((spec for spec in TABLES if spec.is_called(cell.table)), None)
    if column is None or spec is None:
        return []
    rows = spec.records(document)
    row = rows[cell.row] if cell.row is not None and cell.row < len(rows) else {}
    match column.name:
        case "setting":
            return [setting.name for setting in spec.settings]
        case "timezone":
            return sorted(available_timezones())
        case "after" if spec is ROUTES:
            return ["-", *(s for s in _steps(document, row.get("route")) if s != row["step"])]
        case "step" if spec is not ROUTES:
            steps = _steps(document, _routes(document).get(row.get("job", "")))
            return steps if spec is SPLITS else _in_parts(document, steps, row)
        case "lot":
            return _lots(document, row.get("job", ""))
        case "setup skills":
            return ["-"]
        case "resource" if spec is ABSENCES:
            return _units(document)
        case "job" if spec is not JOBS:
            return list(_routes(document))
        case "machine" if column.refers:
            return [*_unlisted_machines(document), *_units(document)]
    return []


def _in_parts(document: Document, steps: list[str], row: dict[str, str]) -> list[str]:
    job = row.get("job"), row.get("lot")
    cuts = Counter(r["step"] for r in SPLITS.records(document) if (r["job"], r["lot"]) == job)
    return [
        part_name(step, number + 1) if cuts[step] else step
        for step in steps
        for number in range(cuts[step] + 1)
    ]


def _lots(document: Document, job: str) -> list[str]:
    reader = Reader._past_settings(document, TABLES)
    if (order := reader.named(JOBS).get(job)) is None:
        return []
    splits = read_splits(reader, [job]).get(job, [])
    count = sum(count for _, count in lots_of(order, splits))
    return [str(lot + 1) for lot in range(min(count, _MOST_LISTED))] if count > 1 else []


def _units(document: Document) -> list[str]:
    units = read_units(Reader._past_settings(document, TABLES).named(MACHINES))
    return [name for name, listed in units.items() if listed.work_centre]


def _steps(document: Document, route: str | None) -> list[str]:
    return [tidy(row["step"]) for row in ROUTES.records(document) if row["route"] == route]


def _routes(document: Document) -> dict[str, str]:
    """Each job's route."""
    listed = {
        row["job"]: row["route"] or row["job"] for row in JOBS.records(document) if row["job"]
    }
    return listed or {row["route"]: row["route"] for row in ROUTES.records(document)}


def _unlisted_machines(document: Document) -> list[str]:
    names = (name for row in ROUTES.records(document) for name in names_in(row["machine"]))
    return list(dict.fromkeys(names))
