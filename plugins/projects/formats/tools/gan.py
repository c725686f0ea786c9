"""GanttProject's `.gan`. It counts whole days, which become the hours from 08:00 to 16:00."""

from collections.abc import Iterator
from datetime import date, timedelta

from ganttry.engine import Format, InputError, Limits, Source
from ganttry.engine.shop import LinkType
from ganttry.engine.tables import Document

from .hours import Hours, WorkCalendar
from .markup import Node, parse, root_name
from .outline import DEEPEST, Outline, Predecessor, Resource, Task
from .tables import as_document

_MORNING, _DAY_MINUTES = timedelta(hours=8), 480
_DAY: Hours = ((480, 480 + _DAY_MINUTES),)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_LINKS = {"1": LinkType.SS, "2": LinkType.FS, "3": LinkType.FF, "4": LinkType.SF}


class GanttProject(Format):
    name = "GanttProject file"
    suffixes = (".gan",)

    def recognises(self, source: Source) -> bool:
        is_named = source.path.suffix.lower() in self.suffixes
        return root_name(source) == "project" and (is_named or "<taskproperties" in source.text)

    def read(self, source: Source) -> Document:
        root = parse(source)
        starts = [node.moment("start") for node in root.all("tasks//task", called="id")]
        if not any(starts):
            raise InputError(f"{source.path.name}: the project has no tasks with a start.")
        start = min(filter(None, starts)) + _MORNING
        outline = Outline(
            source.path.name, root.text("name") or source.path.stem, start, _week(root)
        )
        outline.calendar = outline.calendar.changed("Standard", dict(_holidays(root, outline)))
        tasks: dict[str, tuple[Task, Node]] = {}
        for node in root.all("tasks/task", called="id"):
            _add_task(node, outline, tasks, depth=0)
        _link(outline, tasks)
        _assign(root, outline, {number: task for number, (task, _) in tasks.items()})
        outline.lose("the tasks' own dates are not kept: Solve gives them new ones")
        if any(
            root.has(path) for path in (".//rate", ".//notes", ".//customproperty", "previous/*")
        ):
            outline.lose("costs, notes, custom columns and baselines are left out")
        return as_document(outline)


def _week(root: Node) -> WorkCalendar:
    week = next(root.all("calendars/day-types/default-week"), None)
    off = [week.flag(day) if week else day in ("sat", "sun") for day in _WEEKDAYS]
    if any(node.flag("value") for node in root.all("calendars/day-types/only-show-weekends")):
        off = [False] * 7
    return WorkCalendar("Standard", tuple(() if is_off else _DAY for is_off in off))


def _holidays(root: Node, outline: Outline) -> Iterator[tuple[date, Hours]]:
    """One without a year comes every year."""
    first = outline.start.year
    for node in root.all("calendars/date"):
        hours = {"HOLIDAY": (), "WORKING_DAY": _DAY}.get(node.text("type") or "HOLIDAY")
        year, month, day = (int(node.number(part)) for part in ("year", "month", "date"))
        for each in [year] if year else range(first, first + Limits.duration_days // 365):
            try:
                found = date(each, month, day)
            except ValueError:
                if year or (month, day) != (2, 29):
                    raise node.error("date", f"is not a day of month {month}") from None
                continue
            if hours is not None and outline.days(found, found):
                yield found, hours


def _add_task(
    node: Node, outline: Outline, tasks: dict[str, tuple[Task, Node]], depth: int
) -> Task:
    outline.refuse_over(DEEPEST, depth, "levels of tasks")
    number = node.text("id")
    if number in tasks or not number.isdecimal():
        raise node.error("id", "is not a number of its own")
    days = 0 if node.flag("meeting") else node.number("duration")
    task = Task(number, node.text("name"), round(days * _DAY_MINUTES))
    tasks[number] = task, node
    outline.tasks.append(task)
    task.children = [_add_task(n, outline, tasks, depth + 1) for n in node.all("task", called="id")]
    if node.flag("thirdDate-constraint") and (earliest := node.moment("thirdDate")):
        task.starts_from = earliest + _MORNING
    if node.number("complete") and not task.children:
        outline.lose("progress has no dates, so these tasks are planned in full", task)
    return task


def _link(outline: Outline, tasks: dict[str, tuple[Task, Node]]) -> None:
    """A task lists those that follow it."""
    for task, node in tasks.values():
        for link in node.all("depend"):
            if link.text("id") not in tasks:
                raise link.error("id", "is no task, but a link leads to it")
            if (type_ := _LINKS.get(link.text("type") or "2")) is None:
                raise link.error("type", "is no type of link")
            lag = round(link.number("difference", least=-Limits.duration_days) * _DAY_MINUTES)
            tasks[link.text("id")][0].after.append(Predecessor(task, type_, lag))


def _assign(root: Node, outline: Outline, tasks: dict[str, Task]) -> None:
    resources = {
        node.text("id"): Resource(node.text("name"), outline.calendar)
        for node in root.all("resources/resource")
    }
    leave: dict[Resource, dict[date, Hours]] = {}
    for node in root.all("vacations/vacation"):
        start, end = node.moment("start"), node.moment("end")
        if start and end and (resource := resources.get(node.text("resourceid"))):
            days = outline.days(start.date(), end.date() - timedelta(1))
            leave.setdefault(resource, {}).update(dict.fromkeys(days, ()))
    for resource, off in leave.items():
        resource.calendar = outline.calendar.changed(resource.name, off)
    outline.resources += resources.values()
    for node in root.all("allocations/allocation", called="task-id"):
        task, resource = tasks.get(node.text("task-id")), resources.get(node.text("resource-id"))
        if task is None or resource is None:
            raise node.error("resource-id" if task else "task-id", "is not in the file")
        if load := round(node.number("load", 100)):
            task.loads[resource] = load
