"""What is decided: the Pins table and the frozen period."""

from collections.abc import Iterator
from dataclasses import replace

from ...tables import Reader, Record, TableSpec
from .. import _tables
from .._plan import Key, Pin, ShopPlan
from .._rules.orders import key_in, lots_by_order
from .._rules.units import work_centres
from .._schedule import Schedule
from .result import stored_pieces


def with_pins(reader: Reader, plan: ShopPlan) -> ShopPlan:
    """A pin that cannot hold is no fault of the table: the checker reports it."""
    pins, units = {}, {}
    centres = work_centres(plan)
    for key, row in operation_rows(reader, _tables.PINS, plan):
        start, machine = row["start"], row["machine"]
        if key.job != row["job"] and not row["lot"] and plan.jobs[key.job].lot != 1:
            start = None  # a job starts with its first lot
        if start is not None and start < plan.now and _is_set_aside(plan, key):
            continue  # it pinned the part that is over
        if machine in centres and key not in plan.progress:
            if any(mode.machine in centres[machine] for mode in plan.operations[key].modes):
                units[key], machine = centres[machine], None
        elif machine in centres:
            machine = None
        if start is not None or machine:
            pins[key] = Pin(start, machine)
    plan = _kept_to_units(plan, units) if units else plan
    return replace(plan, pins=pins) if pins else plan


def _is_set_aside(plan: ShopPlan, key: Key) -> bool:
    return key in plan.progress and plan.progress[key].stopped is not None


def _kept_to_units(plan: ShopPlan, units: dict[Key, list[str]]) -> ShopPlan:
    """A pin to a work centre leaves the choice among its units."""
    jobs, tasks = dict(plan.jobs), dict(plan.maintenance)
    for key, machines in units.items():
        was = plan.operations[key]
        kept = replace(was, modes=tuple(mode for mode in was.modes if mode.machine in machines))
        if job := jobs.get(key.job):
            operations = tuple(kept if other.key == key else other for other in job.operations)
            jobs[key.job] = replace(job, operations=operations)
        else:
            tasks[key.job] = replace(tasks[key.job], operation=kept)
    return replace(plan, jobs=jobs, maintenance=tasks)


def with_frozen_period(reader: Reader, plan: ShopPlan, settings: Record) -> ShopPlan:
    """An operation is frozen if the Schedule has any piece of it, or of its batch, begin in it."""
    until = settings.get("frozen until", 0)
    if until <= plan.now:
        return plan
    ahead = Schedule(
        tuple(
            piece
            for piece in stored_pieces(plan, reader)
            if piece.key in plan.operations
            and (
                piece.key not in plan.progress
                or (_is_set_aside(plan, piece.key) and piece.start >= plan.now)
            )
        )
    )
    stands = {key: Pin(p.start, p.machine, frozen=True) for key, (p, *_) in ahead.work.items()}
    early = {piece.key for piece in ahead.pieces if piece.start < until}
    ovens = {name for name, machine in plan.machines.items() if machine.batch_size}
    batches = {stands[key] for key in early if key in stands and stands[key].machine in ovens}
    pins, overdue = dict(plan.pins), []
    for key, pin in stands.items():
        own = pins.get(key, Pin())
        if ahead.work[key][0].start < plan.now:
            overdue.append(key)
        elif (key in early or pin in batches) and own in (Pin(), Pin(None, pin.machine)):
            pins[key] = pin
    if overdue:
        more = f" and {len(overdue) - 1} more" if overdue[1:] else ""
        cause = f"{overdue[0]}{more} should have started by now, and cannot stay frozen."
        settings.complain("frozen until", f"{cause} Report what has begun.", warning=True)
    return replace(plan, pins=pins, frozen_until=until)


def operation_rows(reader: Reader, spec: TableSpec, plan: ShopPlan) -> Iterator[tuple[Key, Record]]:
    """Rows for jobs that the plan leaves out are skipped. A pin with no lot is for every lot."""
    rows = reader.rows(spec)
    if not rows:
        return
    lots, machines = lots_by_order(plan), dict.fromkeys([*plan.machines, *work_centres(plan)])
    seen: set[Key] = set()
    for row in rows:
        keys = [key := key_in(row, lots)]
        if row["job"] in plan.not_open and key.job not in plan.jobs and row["job"] not in lots:
            continue
        if row["machine"]:
            row.known("machine", row["machine"], machines, "machine")
        if key.job in lots and spec is _tables.PINS:
            keys = [Key(lot, key.step) for lot in lots[key.job]]
        if twice := seen.intersection(keys):
            row.complain("step", f"{min(twice)} is listed twice.")
        elif row.ok and keys[0] not in plan.operations:
            _complain_of_unknown(row, keys[0], plan, lots)
        if row.ok:
            seen.update(keys)
            yield from ((plan.operations[key].key, row) for key in keys)


def _complain_of_unknown(row: Record, key: Key, plan: ShopPlan, lots: dict[str, list[str]]) -> None:
    if row["job"] in lots and key.job not in plan.jobs:
        count = len(lots[row["job"]])
        row.complain("lot", f"{row['job']} runs in lots. Say which, from 1 to {count}.")
    elif key.job in plan.maintenance or row.known("job", key.job, plan.jobs, "job"):
        job = plan.jobs.get(key.job)
        steps = (operation.key.step for operation in (job.operations if job else ()))
        row.complain("step", f'{key.job} has no step "{key.step}".{row._hint(key.step, steps)}')
