"""The table rows that commands write: pins, progress, absences and orders."""

from collections.abc import Callable, Container, Iterable, Mapping

from ...tables import Document, Table, TableSpec
from ...tables._cells import names_in, tidy
from ...tables._settings import setting_text, with_settings
from .._doubt_settings import UNLISTED_ROUTES
from .._doubts.jobs import has_orders_as_routes
from .._plan import Key, Pin, ShopPlan
from .._rules.orders import cells_of, lot_name, lots_by_order
from .._rules.splits import SPLITS
from .._tables import JOBS, PINS, PROGRESS


def with_pins(document: Document, plan: ShopPlan, pins: Mapping[Key, Pin | None]) -> Document:
    """Pins set, or removed where None is given."""
    rows = {
        key: {
            "start": "" if pin.start is None else plan.clock.cell(pin.start),
            "machine": pin.machine or "",
        }
        for key, pin in pins.items()
        if pin is not None
    }
    document, lots = _with_a_pin_for_each_lot(document, plan, pins), lots_by_order(plan)
    document = without_rows_where(
        document, PINS, lambda row: pins.get(_key(row, lots), True) is None
    )
    return with_rows(document, plan, PINS, rows)


def with_order(document: Document, plan: ShopPlan, order: Mapping[str, str]) -> Document:
    document = with_jobs_listed(document, plan)
    return document.with_tables(JOBS.appended(document, order))


def without_orders(document: Document, plan: ShopPlan, names: set[str]) -> Document:
    """The jobs gone, with their pins, their progress and their mentions in other jobs."""
    document = with_jobs_listed(document, plan)
    if has_orders_as_routes(document) or setting_text(document, UNLISTED_ROUTES.name):
        document = with_settings(document, {UNLISTED_ROUTES.name: "ignore"})  # their routes stay
    for spec in (JOBS, SPLITS, PINS, PROGRESS):
        document = without_rows_where(document, spec, lambda row: tidy(row["job"]) in names)
    followers = {
        index: {"after": "; ".join(job for job in names_in(row["after"]) if job not in names)}
        for index, row in enumerate(JOBS.records(document))
        if names.intersection(names_in(row["after"]))
    }
    return document.with_tables(JOBS.edited(document, followers))


def changed_tables(before: Document, after: Document) -> tuple[Table, ...]:
    return tuple(table for table in after if before.get(table.name) != table)


def with_jobs_listed(document: Document, plan: ShopPlan) -> Document:
    """A route may be a job without a row in Jobs. Once that table is edited, each has one."""
    listed = {tidy(row["job"]) for row in JOBS.records(document)}
    orders = dict.fromkeys(job._order for job in plan.jobs.values())
    unlisted = [{"job": name} for name in orders if name not in listed]
    if listed - {""} and not setting_text(document, UNLISTED_ROUTES.name):
        return document
    return document.with_tables(JOBS.appended(document, *unlisted))


def with_rows(
    document: Document, plan: ShopPlan, spec: TableSpec, rows: Mapping[Key, dict[str, str]]
) -> Document:
    lots = lots_by_order(plan)
    at = {_key(row, lots): index for index, row in enumerate(spec.records(document))}
    added = (key for key in rows if key not in at)
    at |= {key: index for index, key in enumerate(added, len(spec.table(document).rows))}
    cells = {at[key]: cells_of(key, plan) | row for key, row in rows.items()}
    return document.with_tables(spec.edited(document, cells)) if cells else document


def rows_by_key(document: Document, plan: ShopPlan, spec: TableSpec) -> dict[Key, dict[str, str]]:
    lots = lots_by_order(plan)
    return {_key(row, lots): row for row in spec.records(document)}


def without_rows(
    document: Document, plan: ShopPlan, spec: TableSpec, keys: Container[Key]
) -> Document:
    lots = lots_by_order(plan)
    return without_rows_where(document, spec, lambda row: _key(row, lots) in keys)


def without_rows_where(
    document: Document, spec: TableSpec, is_gone: Callable[[dict[str, str]], bool]
) -> Document:
    table = spec.table(document)
    rows = zip(table.rows, spec.records(document), strict=True)
    kept = [cells for cells, record in rows if not is_gone(record)]
    return document.with_tables(table.with_rows(kept)) if len(kept) < len(table.rows) else document


def _with_a_pin_for_each_lot(document: Document, plan: ShopPlan, keys: Iterable[Key]) -> Document:
    """A row that pins a step of all an order's lots is spelt out, before one of them changes."""
    jobs = ((plan.jobs.get(key.job), key.step) for key in keys)
    steps = {Key(job.order, step) for job, step in jobs if job and job.order}
    lots, rows = lots_by_order(plan), {}
    for row in PINS.records(document) if steps else ():
        if (key := _key(row, lots)) in steps:
            for at, lot in enumerate(lots[key.job]):
                start = "" if at else row["start"]
                rows[Key(lot, key.step)] = {"start": start, "machine": row["machine"]}
    if not rows:
        return document
    document = without_rows_where(document, PINS, lambda row: _key(row, lots) in steps)
    return with_rows(document, plan, PINS, rows)


def _key(row: Mapping[str, str], lots: Container[str]) -> Key:
    job, lot = tidy(row["job"]), tidy(row["lot"])
    return Key(lot_name(job, lot) if lot and job in lots else job, tidy(row["step"]))
