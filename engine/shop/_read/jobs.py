"""The Jobs and Maintenance tables."""

from collections import Counter
from collections.abc import Collection, Mapping
from graphlib import CycleError
from typing import Any, NamedTuple

from ..._limits import Limits
from ..._objective import Number
from ..._progress import report_progress
from ...tables import Reader, Record, TableSpec
from ...tables._cells import tidy
from .. import _tables
from .._plan import Job, Key, Maintenance, Mode, Operation
from .._rules.cells import time_or_days
from .._rules.orders import HOLD, OPEN, lot_name
from .._rules.splits import lots_of, read_splits
from .parts import steps_in_parts
from .resources import Resources
from .routes import Routes, cycle_in_words, in_order
from .size import stop_over


class Jobs(NamedTuple):
    open: dict[str, Job]
    others: dict[str, Job]
    """Those that are not open, as far as their routes are known. Only their progress matters."""
    statuses: dict[str, str]
    """Of the orders that are not open."""


def read_jobs(reader: Reader, routes: Routes, resources: Resources) -> Jobs:
    rows = reader.named(_tables.JOBS)
    splits = read_splits(reader, rows)
    if not rows:
        _check_size(_tables.ROUTES, routes, Counter((name, 1) for name in routes.steps))
        jobs = {
            name: Job(name, tuple(step.operation(name, 1) for step in steps), name)
            for name, steps in routes.steps.items()
        }
        return Jobs(jobs, {}, {})
    statuses = {n: row["status"] for n, row in rows.items() if row.get("status", OPEN) != OPEN}
    begun = {tidy(row["job"]).casefold() for row in _tables.PROGRESS.records(reader.document)}
    wanted = {
        name: row
        for name, row in rows.items()
        if name not in statuses
        or (name.casefold() in begun and row.get("route", name) in routes.steps)
    }
    sizes: Counter[tuple[str, Number]] = Counter()
    runs = {name: lots_of(row, splits.get(name, [])) for name, row in wanted.items()}
    for name, row in wanted.items():
        for size, count in runs[name]:
            sizes[row.get("route", name), size] += count
    _check_size(_tables.JOBS, routes, sizes)
    after = {name: _after(name, row, rows, statuses) for name, row in rows.items()}
    try:
        in_order(after)
    except CycleError as error:
        cycle = error.args[1]
        rows[cycle[0]].complain("after", f"the jobs form a cycle: {cycle_in_words(cycle)}.")
    counts = {name: sum(count for _, count in run) for name, run in runs.items()}
    pairs = sum(counts[name] * counts[before] for name in after for before in after[name])
    stop_over(Limits.combinations, pairs, _tables.JOBS, "links between jobs")
    lots = {name: _lots(name, runs[name], rows) for name in wanted}
    found = Jobs({}, {}, statuses)
    for name, row in wanted.items():
        report_progress()
        route = row.get("route", name)
        row.known("route", route, routes.steps, "route")
        if name in splits and row.ok:
            routes.in_parts.update(
                steps_in_parts(name, lots[name], routes.steps[route], splits[name])
            )
        terms = _terms(row, reader, resources)
        terms["after"] = tuple(lot for before in after[name] for lot in lots[before])
        for number, (lot, quantity) in enumerate(lots[name].items(), 1):
            operations = tuple(s.operation(lot, quantity) for s in routes.of(lot, route))
            terms |= {"order": name, "lot": number} if lot != name else {}
            job = Job(lot, operations, route, quantity, **terms)
            (found.others if name in statuses else found.open)[lot] = job
    return found


def _lots(
    name: str, runs: list[tuple[Number, int]], rows: Mapping[str, Record]
) -> dict[str, Number]:
    """The jobs that an order runs as, with their quantities."""
    sizes = [size for size, count in runs for _ in range(count)]
    if len(sizes) == 1:
        return {name: sizes[0]}
    lots = {lot_name(name, number): size for number, size in enumerate(sizes, 1)}
    for lot in lots.keys() & rows.keys():
        rows[name].complain(
            "lot size", f'one lot would be "{lot}", which is the name of another job.'
        )
    return lots


def _after(
    name: str, row: Record, rows: Mapping[str, Record], statuses: Mapping[str, str]
) -> tuple[str, ...]:
    """Among the open orders."""
    named = () if name in statuses else dict.fromkeys(row.get("after", ()))
    after = [job for job in named if job != "-" and row.known("after", job, rows, "job")]
    for job in after:
        if statuses.get(job) == HOLD:
            cause = f"{job} is on hold, so {name} is scheduled without waiting for it."
            row.complain("after", cause, warning=True)
    return tuple(job for job in after if job not in statuses)


def _check_size(table: TableSpec, routes: Routes, lots: Counter[tuple[str, Number]]) -> None:
    """Jobs of one route and quantity share their ways, but each has its own links."""
    orders = [(routes.steps.get(route, []), jobs) for (route, _), jobs in lots.items()]
    stop_over(
        Limits.operations, sum(max(1, len(s)) * jobs for s, jobs in orders), table, "operations"
    )
    links = sum(len(step.after) * jobs for steps, jobs in orders for step in steps)
    stop_over(Limits.combinations, links, table, "links between operations")
    ways = sum(len(a.machines) for steps, _ in orders for step in steps for a in step.alternatives)
    stop_over(Limits.combinations, ways, table, "choices of machine")
    choices = sum(
        jobs * len(a.machines) for steps, jobs in orders for s in steps for a in s.alternatives
    )
    stop_over(Limits.choices, choices, table, "choices of machine for all the operations")


def _terms(row: Record, reader: Reader, resources: Resources) -> dict[str, Any]:
    """The fields that all the lots of an order share."""
    lag, lag_days = time_or_days(row, "lag", reader)
    pools = dict.fromkeys(row.get("holds", ()))
    return {
        "release": max(release := row.get("release", 0), row.get("in plan since", release)),
        "due": row["due"],
        "deadline": row["deadline"],
        "weight": row.get("weight", 1),
        "early_weight": row.get("early weight", 1),
        "lag": lag,
        "lag_days": lag_days,
        "holds": tuple(pool for pool in pools if row.known("holds", pool, resources.pools, "pool")),
        "customer": row.get("customer", ""),
        "part": row.get("part", ""),
        "description": row.get("description", ""),
        "extra": resources.extras.of(_tables.JOBS, row),
    }


def read_maintenance(
    reader: Reader, resources: Resources, jobs: Collection[str]
) -> dict[str, Maintenance]:
    tasks = {}
    for name, row in reader.named(_tables.MAINTENANCE).items():
        if name in jobs:
            row.complain("task", f'"{name}" is the name of a job too. Rename one of them.')
        if row["latest"] is not None and row["latest"] < row.get("earliest", row["latest"]):
            row.complain("latest", f'"{row.text("latest")}" is before the earliest start.')
        crew = resources.crew(row)
        if row.ok:
            machines = resources.machines_named(row, [row["machine"]])
            work = row["duration"]
            modes = tuple(Mode(machine, work, skills=crew if work else ()) for machine in machines)
            operation = Operation(Key(name, ""), modes)
            tasks[name] = Maintenance(operation, row.get("earliest", 0), row["latest"])
    return tasks
