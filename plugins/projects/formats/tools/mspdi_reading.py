"""Microsoft Project's XML as an outline."""

import re
from math import ceil
from pathlib import Path

from ganttry.engine import InputError
from ganttry.engine.shop import LinkType

from .hours import STANDARD
from .markup import Node
from .mspdi_calendars import Calendars
from .outline import DEEPEST, Actuals, Outline, Predecessor, Resource, Task

LINKS = (LinkType.FF, LinkType.FS, LinkType.SF, LinkType.SS)
"""By their codes."""
MUST_START, MUST_FINISH, START_FROM, START_BY, FINISH_FROM, FINISH_BY = range(2, 8)
_AS_LATE_AS_POSSIBLE = 1
_ELAPSED, _PERCENT, _ESTIMATED = (4, 6, 8, 10, 12, 20), (19, 20), 32
_DURATION = re.compile(
    r"P(?:0Y)?(?:0M)?(?:(\d{1,6})D)?T?(?:([\d.]{1,12})H)?(?:([\d.]{1,12})M)?(?:([\d.]{1,20})S)?"
)


def read_outline(root: Node, path: Path) -> Outline:
    nodes = [node for node in root.all("Tasks/Task", called="ID") if not node.flag("IsNull")]
    starts = [root.moment("StartDate"), *(node.moment("ActualStart") for node in nodes)]
    if not starts[0]:
        starts += (node.moment("Start") for node in nodes)
    if not any(starts):
        raise InputError(f"{path.name}: the project has no start date.")
    outline = Outline(
        path.name, root.text("Title") or path.stem, min(filter(None, starts)), STANDARD
    )
    outline.day_minutes = round(root.number("MinutesPerDay", 480, least=1))
    outline.status_date = root.moment("StatusDate")
    calendars = Calendars(root, outline)
    outline.calendar = calendars.get(root.text("CalendarUID") or "1") or STANDARD
    tasks = _tasks(nodes, outline, calendars)
    for task, node in tasks.values():
        task.after += filter(
            None, (_link(n, task, tasks, outline) for n in node.all("PredecessorLink"))
        )
    _assign(root, tasks, outline, calendars)
    outline.lose("the tasks' own dates are not kept: Solve gives them new ones")
    extras = ("Notes", "Baseline", "ExtendedAttribute")
    if any(node.number("Cost", least=-1e9) or any(map(node.has, extras)) for node in nodes):
        outline.lose("costs, notes, custom fields and baselines are left out")
    return outline


def _tasks(
    nodes: list[Node], outline: Outline, calendars: Calendars
) -> dict[str, tuple[Task, Node]]:
    """By their UIDs. The one at level 0 stands for the whole project."""
    tasks: dict[str, tuple[Task, Node]] = {}
    above: list[tuple[float, Task]] = []
    numbers: set[str] = set()
    for node in nodes:
        uid, level = node.text("UID"), node.number("OutlineLevel", node.text("UID") != "0")
        if uid == "0" and not level:
            continue
        number = node.text("ID") or uid
        if uid in tasks or number in numbers or not number.isdecimal():
            raise node.error("UID" if uid in tasks else "ID", "is not a number of its own")
        task = Task(number, node.text("Name"), _minutes(node, "Duration"))
        above = [(other, parent) for other, parent in above if other < level]
        if not node.flag("Active", True) or node.flag("ExternalTask"):
            outline.lose("inactive and external tasks are left out, with their links", task)
            continue
        outline.refuse_over(DEEPEST, len(above), "levels of tasks")
        for _, parent in above[-1:]:
            parent.children.append(task)
        above.append((level, task))
        numbers.add(number)
        tasks[uid] = task, node
        outline.tasks.append(task)
        task.calendar = calendars.get(node.text("CalendarUID"))
        task.is_elapsed = node.number("DurationFormat") % _ESTIMATED in _ELAPSED
        _constrain(task, node, outline)
    for task, node in tasks.values():
        if not task.children:
            _note_progress(task, node, outline)
    return tasks


def _constrain(task: Task, node: Node, outline: Outline) -> None:
    type_, date = node.number("ConstraintType"), node.moment("ConstraintDate")
    task.starts_at = date if type_ == MUST_START else None
    task.starts_from = date if type_ == START_FROM else None
    task.ends_from = date if type_ in (MUST_FINISH, FINISH_FROM) else None
    if type_ in (MUST_FINISH, START_BY, FINISH_BY) or node.moment("Deadline"):
        outline.lose("deadlines and latest dates are left out, so these may run later", task)
    if type_ == _AS_LATE_AS_POSSIBLE:
        outline.lose("as late as possible is read as as soon as possible", task)
    if node.flag("IgnoreResourceCalendar") and task.calendar:
        outline.lose("the calendars of their resources count for these tasks too", task)
    if node.flag("IsSubproject"):
        outline.lose("a subproject in a file of its own counts as one task", task)


def _note_progress(task: Task, node: Node, outline: Outline) -> None:
    done = min(100, node.number("PercentComplete"))
    if started := node.moment("ActualStart"):
        left = _minutes(node, "RemainingDuration") or ceil(task.minutes * (100 - done) / 100)
        finished = node.moment("ActualFinish") or (
            None if left else node.moment("Finish") or started
        )
        task.actuals = Actuals(started, finished, left)
    elif done:
        outline.lose("progress has no dates, so these tasks are planned in full", task)


def _link(
    node: Node, task: Task, tasks: dict[str, tuple[Task, Node]], outline: Outline
) -> Predecessor | None:
    if node.text("PredecessorUID") not in tasks:
        outline.lose("links from tasks that are not in the plan are left out", task)
        return None
    before, type_ = tasks[node.text("PredecessorUID")][0], int(node.number("Type", 1))
    if type_ >= len(LINKS):
        raise node.error("Type", "is no type of link")
    lag, unit = node.number("LinkLag", least=-1e9), node.number("LagFormat", 7) % _ESTIMATED
    minutes = before.minutes * lag / 100 if unit in _PERCENT else lag / 10
    return Predecessor(before, LINKS[type_], ceil(minutes), unit in _ELAPSED)


def _assign(
    root: Node, tasks: dict[str, tuple[Task, Node]], outline: Outline, calendars: Calendars
) -> None:
    resources: dict[str, Resource] = {}
    for node in root.all("Resources/Resource", called="Name"):
        name = node.text("Name")
        if node.flag("IsNull") or (node.text("UID") == "0" and not name):
            continue
        if node.number("Type", 1) != 1 or node.flag("IsCostResource"):
            outline.lose("materials and cost resources are left out", name)
            continue
        calendar = calendars.get(node.text("CalendarUID")) or outline.calendar
        resources[node.text("UID")] = Resource(
            name, calendar, round(100 * node.number("MaxUnits", 1))
        )
        if node.has("AvailabilityPeriods/AvailabilityPeriod"):
            outline.lose("periods of availability are left out", name)
    outline.resources += resources.values()
    for node in root.all("Assignments/Assignment", called="UID"):
        resource, found = resources.get(node.text("ResourceUID")), tasks.get(node.text("TaskUID"))
        if resource and found and (load := round(100 * node.number("Units", 1))):
            task = found[0]
            task.loads[resource] = task.loads.get(resource, 0) + load
            if node.has("Work") and _minutes(node, "Work") + 1 < task.minutes * load / 101:
                outline.lose("an assignment to a part of a task counts for all of it", task)


def _minutes(node: Node, field: str) -> int:
    try:
        if parts := _DURATION.fullmatch(node.text(field) or "PT"):
            days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
            return ceil((days * 24 + hours) * 60 + minutes + seconds / 60)
    except ValueError:
        pass
    raise node.error(field, "is not a duration such as PT8H0M0S")
