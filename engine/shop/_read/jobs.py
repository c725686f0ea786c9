"""The Jobs and Maintenance tables."""

from collections import Counter
from collections.abc import Mapping
from graphlib import CycleError

from ..._limits import Limits
from ..._objective import Number
from ...tables import Reader, Record, TableSpec
from .. import _tables
from .._plan import Job, Key, Maintenance, Mode, Operation
from .resources import Resources
from .routes import Routes, cycle_in_words, in_order
from .size import stop_over


def read_jobs(reader: Reader, routes: Routes, resources: Resources) -> dict[str, Job]:
    rows = reader.named(_tables.JOBS)
    if not rows:
        _check_size(_tables.ROUTES, routes, Counter((name, 1) for name in routes.steps))
        return {
            name: Job(name, tuple(step.operation(name, 1) for step in steps), name)
            for name, steps in routes.steps.items()
        }
    _check_size(_tables.JOBS, routes, Counter(_lot(name, row) for name, row in rows.items()))
    jobs = {name: _job(name, row, rows, routes, resources) for name, row in rows.items()}
    try:
        in_order({name: job.after for name, job in jobs.items()})
    except CycleError as error:
        cycle = error.args[1]
        rows[cycle[0]].complain("after", f"the jobs form a cycle: {cycle_in_words(cycle)}.")
    return jobs


def _lot(name: str, row: Record) -> tuple[str, Number]:
    return row.get("route", name), row.get("quantity", 1)


def _check_size(table: TableSpec, routes: Routes, lots: Counter[tuple[str, Number]]) -> None:
    """Jobs of one route and quantity share their ways, but each has its own links."""
    orders = [(routes.steps.get(route, []), jobs) for (route, _), jobs in lots.items()]
    stop_over(Limits.operations, sum(len(s) * jobs for s, jobs in orders), table, "operations")
    links = sum(len(step.after) * jobs for steps, jobs in orders for step in steps)
    stop_over(Limits.combinations, links, table, "links between operations")
    ways = sum(len(a.machines) for steps, _ in orders for step in steps for a in step.alternatives)
    stop_over(Limits.combinations, ways, table, "choices of machine")


def _job(
    name: str, row: Record, rows: Mapping[str, Record], routes: Routes, resources: Resources
) -> Job:
    route, quantity = _lot(name, row)
    row.known("route", route, routes.steps, "route")
    after = [job for job in dict.fromkeys(row.get("after", ())) if job != "-"]
    return Job(
        name,
        tuple(step.operation(name, quantity) for step in routes.steps.get(route, ())),
        route,
        quantity,
        release=row.get("release", 0),
        due=row["due"],
        deadline=row["deadline"],
        weight=row.get("weight", 1),
        after=tuple(job for job in after if row.known("after", job, rows, "job")),
        lag=row.get("lag", 0),
        holds=tuple(
            pool
            for pool in dict.fromkeys(row.get("holds", ()))
            if row.known("holds", pool, resources.pools, "pool")
        ),
    )


def read_maintenance(
    reader: Reader, resources: Resources, jobs: Mapping[str, Job]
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
