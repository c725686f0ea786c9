"""The Pins and Progress tables: what is decided, and what has happened."""

from collections.abc import Iterator
from dataclasses import replace

from ...tables import Reader, Record, TableSpec
from .. import _tables
from .._plan import Key, Mode, Operation, Pin, Progress, ShopPlan


def read_pins(reader: Reader, plan: ShopPlan) -> dict[Key, Pin]:
    """A pin that cannot hold is no fault of the table: the checker reports it."""
    return {
        operation.key: Pin(row["start"], row["machine"])
        for operation, row in _operation_rows(reader, _tables.PINS, plan)
        if row["start"] is not None or row["machine"]
    }


def read_progress(reader: Reader, plan: ShopPlan) -> dict[Key, Progress]:
    rows = {op.key: row for op, row in _operation_rows(reader, _tables.PROGRESS, plan)}
    progress = {key: _progress(plan.operations[key], row, plan) for key, row in rows.items()}
    for key, row in rows.items():
        job = plan.jobs.get(key.job)
        earlier = [link.before for link in plan.operations[key].after]
        earlier += [
            o.key for name in (job.after if job else ()) for o in plan.jobs[name].operations
        ]
        unfinished = [k for k in earlier if k not in progress or progress[k].finished is None]
        if unfinished:
            row.complain(
                "started", f"it follows {unfinished[0]}, which Progress does not list as finished."
            )
    return progress


def _progress(operation: Operation, row: Record, plan: ShopPlan) -> Progress:
    started, finished = row["started"], row["finished"]
    machines = list(dict.fromkeys(mode.machine for mode in operation.modes))
    machine = row.get("machine", None if None in machines else machines[0])
    if row["machine"] is None and len(machines) > 1 and None not in machines:
        row.complain("machine", f"{operation.key} has a choice of machines. Say which it was.")
    elif machine not in machines and finished is None:
        row.complain("machine", f'{operation.key} cannot run on "{machine}".')
    for column in ("started", "finished"):
        if row.get(column, plan.now) > plan.now:
            now = plan.clock.cell(plan.now)
            row.complain(column, f'"{row.text(column)}" is after the setting "now", {now}.')
    if finished is not None and finished < started:
        row.complain("finished", f'"{row.text("finished")}" is before it started.')
    modes = _modes_meant(operation, row, machine)
    began = Progress(machine, started, alternative=row["alternative"])
    if finished is not None or not row.ok:
        return replace(began, finished=finished)
    remaining = row["remaining"]
    if remaining is None:
        work = modes[0].work
        on = plan.machines[machine].calendar.windows(started, plan.now) if machine else None
        done = plan.now - started if on is None else sum(end - start for start, end in on)
        if done > work:
            row.complain(
                "remaining", "by now it should have finished. Fill in finished or remaining."
            )
        remaining = work - done
    if remaining == 0:
        return replace(began, finished=plan.now)
    return replace(began, remaining=remaining)


def _modes_meant(operation: Operation, row: Record, machine: str | None) -> list[Mode]:
    stated = row["alternative"]
    there = [mode for mode in operation.modes if mode.machine == machine] or operation.modes
    modes = [mode for mode in there if stated in (None, mode.alternative)]
    if not modes:
        where = f" on {machine}" if machine else ""
        row.complain("alternative", f"{operation.key} has no alternative {stated}{where}.")
    elif len({frozenset(mode.spends) for mode in modes}) > 1:
        cause = f"the alternatives of {operation.key} differ in what they spend. Say which it was."
        row.complain("alternative", cause)
    return modes


def _operation_rows(
    reader: Reader, spec: TableSpec, plan: ShopPlan
) -> Iterator[tuple[Operation, Record]]:
    seen = set()
    for row in reader.rows(spec):
        key = Key(row.get("job", ""), row.get("step", ""))
        if row["machine"]:
            row.known("machine", row["machine"], plan.machines, "machine")
        if key in seen:
            row.complain("step", f"{key} is listed twice.")
        elif row.ok and key not in plan.operations:
            _complain_of_unknown(row, key, plan)
        if row.ok:
            seen.add(key)
            yield plan.operations[key], row


def _complain_of_unknown(row: Record, key: Key, plan: ShopPlan) -> None:
    if key.job in plan.maintenance or row.known("job", key.job, plan.jobs, "job"):
        job = plan.jobs.get(key.job)
        steps = (operation.key.step for operation in (job.operations if job else ()))
        row.complain("step", f'{key.job} has no step "{key.step}".{row._hint(key.step, steps)}')
