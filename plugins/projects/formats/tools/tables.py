"""An outline as shop tables: one route, whose steps are the tasks that are no summaries.

In a shop, only machines and workers have hours. So a task that no worker ties to a calendar gets a
machine of its own, and then so do all the others, which gives the chart a row for each task.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from functools import cache, reduce
from operator import and_

from ganttry.engine import InputError, Limits
from ganttry.engine.shop import LinkType
from ganttry.engine.tables import Document, Table

from .hours import ALWAYS, WorkCalendar, common
from .links import Links, length
from .names import PERCENT, Names, plain
from .outline import Outline, Predecessor, Resource, Task
from .shifts import Shifts, cell, weekdays

_LARGEST_CREW = 50
_ROUTES = ("route", "step", "name", "machine", "duration", "skills", "uses", "after")


def as_document(outline: Outline) -> Document:
    outline.refuse_over(Limits.operations, len(outline.tasks), "tasks")
    tasks = [task for task in outline.tasks if not task.children]
    if not tasks:
        raise InputError(f"{outline.file}: the project has no tasks.")
    route, links, staff = plain(outline.name) or "Project", Links(outline), _Staff(outline, tasks)
    now = _now(outline, tasks)
    dates = list(_date_steps(outline, links, now or outline.start))
    calendars = {task: staff.calendar_of(task) for task in tasks}
    has_machines = any(task.minutes and calendars[task] != ALWAYS for task in tasks)
    machines = {task: plain(str(task)) for task in tasks if has_machines}
    timed = {machines[task]: calendars[task] for task in machines if calendars[task] != ALWAYS}
    shifts = Shifts(outline, timed | staff.calendars)
    steps = [
        (
            *(route, task.number, task.name, machines.get(task), length(task.minutes)),
            *(staff.skills(task), staff.uses(task), "; ".join(links.after[task]) or "-"),
        )
        for task in (*tasks, *dates)
    ]
    pins = [
        (route, t.number, cell(t.starts_at))
        for t in (*tasks, *dates)
        if t.starts_at and not t.actuals
    ]
    workers = [(name, skill, shifts.of[name]) for name, skill in staff.workers]
    tables = (
        _settings(outline, now),
        _without_blank_columns(Table.of("Routes", _ROUTES, steps)),
        Table.of(
            "Machines", ("machine", "shifts"), ((m, shifts.of.get(m)) for m in machines.values())
        ),
        Table.of("Workers", ("worker", "skills", "shifts"), workers),
        Table.of("Pools", ("pool", "size"), staff.pools.values()),
        *shifts.tables(),
        Table.of("Pins", ("job", "step", "start"), pins),
        _progress(route, tasks, now),
    )
    return Document(tuple(table for table in tables if table.rows), notes=outline.notes)


class _Staff:
    """A resource that is only ever assigned whole becomes workers, and any other a pool."""

    def __init__(self, outline: Outline, tasks: list[Task]) -> None:
        self._outline, self._both = outline, cache(and_)
        self._skills: dict[Resource, str] = {}
        self.pools: dict[Resource, tuple[str, int]] = {}
        self.workers: list[tuple[str, str]] = []
        self.calendars: dict[str, WorkCalendar] = {}
        loads: dict[Resource, list[int]] = defaultdict(list)
        for task in outline.tasks:
            if task.loads and (task.children or task.is_elapsed):
                outline.lose("assignments to summaries and to elapsed durations are left out", task)
                task.loads = {}
            self._drop_relief(task)
            for resource, load in task.loads.items() if task.minutes else ():
                loads[resource].append(load)
        names = Names()
        for task in tasks:
            names.new(str(task))  # Absences names machines and workers alike
        for resource in outline.resources:
            self._add(resource, loads[resource], names)

    def _drop_relief(self, task: Task) -> None:
        """Project lets resources take turns, but a crew has to be there at one time."""
        week = (task.calendar or ALWAYS).week
        for at, resource in enumerate(list(task.loads)):
            shared = tuple(map(common, week, resource.calendar.week))
            if at and not any(shared):
                self._outline.lose("of resources that never meet, only the first is kept", task)
                del task.loads[resource]
            else:
                week = shared

    def _add(self, resource: Resource, loads: list[int], names: Names) -> None:
        name, size = names.new(resource.name), max([resource.capacity, *loads])
        if size > resource.capacity:
            self._outline.lose("a capacity is raised to what one task asks for", name)
        if any(percent % 100 for percent in (size, *loads)) or size > 100 * _LARGEST_CREW:
            self.pools[resource] = name + PERCENT, size
            return
        self._skills[resource] = name
        for number in range(1, size // 100 + 1):
            worker = name if size == 100 else names.new(f"{name} {number}")
            self.workers.append((worker, name))
            self.calendars[worker] = resource.calendar
        self._outline.refuse_over(Limits.operations, len(self.workers), "people")

    def skills(self, task: Task) -> str:
        crew = (
            (self._skills[r], load // 100) for r, load in task.loads.items() if r in self._skills
        )
        return "; ".join(skill + f" x{people}" * (people > 1) for skill, people in crew if people)

    def uses(self, task: Task) -> str:
        return "; ".join(
            f"{self.pools[r][0]}: {n}" for r, n in task.loads.items() if r in self.pools
        )

    def calendar_of(self, task: Task) -> WorkCalendar:
        """What binds it besides its workers. The project's calendar does if nothing else does."""
        if task.is_elapsed or not task.minutes:
            return ALWAYS
        calendars = [resource.calendar for resource in task.loads if resource in self.pools]
        calendars += [task.calendar] if task.calendar else []
        if calendars:
            both: WorkCalendar = reduce(self._both, calendars)
            return both
        return ALWAYS if task.loads else self._outline.calendar


def _date_steps(outline: Outline, links: Links, now: datetime) -> Iterator[Task]:
    """Only jobs have a release, so a task's earliest date is a pinned milestone that it follows."""
    for task in outline.tasks:
        starts_from = task.starts_from or (task.starts_at if task.children else None)
        for date, type_, what in (
            (starts_from, LinkType.FS, "start"),
            (task.ends_from, LinkType.FF, "end"),
        ):
            if date and date > now and not task.actuals:
                name = f"Earliest {what} of {task.name or task.number}"
                yield (step := Task(f"{task.number} earliest {what}", name, 0, starts_at=date))
                links.add(task, Predecessor(step, type_))


def _now(outline: Outline, tasks: list[Task]) -> datetime | None:
    """The status date, or the last thing that is known to have happened."""
    known = [task.actuals.finished or task.actuals.started for task in tasks if task.actuals]
    return max([*known, outline.status_date or outline.start]) if known else None


def _progress(route: str, tasks: list[Task], now: datetime | None) -> Table:
    """What is under way counts as set aside now, since a project's people may be overbooked."""
    rows = []
    for task in tasks:
        if task.actuals:
            started, finished, left = task.actuals
            rest = ("", "") if finished else (length(left), cell(now))
            rows.append((route, task.number, cell(started), cell(finished), *rest))
    columns = ("job", "step", "started", "finished", "remaining", "stopped")
    return _without_blank_columns(Table.of("Progress", columns, rows))


def _settings(outline: Outline, now: datetime | None) -> Table:
    settings = {
        "name": outline.name,
        "start": cell(outline.start),
        "now": cell(now),
        "objective": "makespan",
        "working week": weekdays([bool(hours) for hours in outline.calendar.week]),
    }
    return Table.of("Settings", ("setting", "value"), (row for row in settings.items() if row[1]))


def _without_blank_columns(table: Table) -> Table:
    kept = [at for at in range(len(table.columns)) if any(row[at] for row in table.rows)]
    columns, *rows = ([row[at] for at in kept] for row in (table.columns, *table.rows))
    return Table.of(table.name, columns, rows)
