"""Tables to a plan, and to its timetable."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ganttry.engine import Limits, Place
from ganttry.engine.tables import Reader, Record

from .plan import Course, CoursePlan, Lecture, Room, Timetable
from .tables import COURSES, CURRICULA, LECTURES, PINS, ROOMS, SETTINGS, UNAVAILABILITY
from .week import Scale, Week

_LARGEST = 100_000
_MOST_COURSES = 4_000
"""The search holds a number for each pair of them."""
_EVERYONE = "", ""


def read_plan(reader: Reader) -> CoursePlan | None:
    week = _week(reader.settings(SETTINGS))
    rooms = {name: Room(name, row.get("capacity", 0)) for name, row in reader.named(ROOMS).items()}
    rows = reader.named(COURSES)
    if not _is_within_limits(reader, rows, len(rooms), len(week.slots) if week else 1):
        return None
    courses = {name: _course(row, rooms) for name, row in rows.items()}
    curricula = _curricula(reader, courses)
    if week is None:
        return None
    plan = CoursePlan(week, courses, rooms, curricula)
    away, pins = _unavailability(reader, plan), _pins(reader, plan)
    for name, course in courses.items():
        teachers = (away["teacher", teacher] for teacher in course.teachers)
        barred = frozenset(away["course", name]).union(away[_EVERYONE], *teachers)
        courses[name] = replace(course, unavailable=barred, pins=pins[name])
    for name, room in rooms.items():
        rooms[name] = replace(room, closed=frozenset(away["room", name] | away[_EVERYONE]))
    return CoursePlan(week, courses, rooms, curricula)


def read_timetable(plan: CoursePlan, reader: Reader) -> Timetable | None:
    """Unknown courses and rooms are kept, for the checker to find and a repair to remove."""
    if reader.document.get(LECTURES.name) is None:
        return None
    rows = ((row, slot_of(row, plan.week)) for row in reader.rows(LECTURES))
    return tuple(Lecture(r["course"], slot, r["room"]) for r, slot in rows if slot is not None)


def slot_of(row: Record, week: Week) -> int | None:
    day, period = row.attempt("day", week.days.one), row.attempt("period", week.periods.one)
    return None if day is None or period is None else week.slot(day, period)


def _week(settings: Record) -> Week | None:
    if not settings.ok:
        return None
    scales = []
    for noun, example in (("day", "5 or Mon-Fri"), ("period", "6 or 08:00; 10:00; 14:00")):
        if not settings.text(f"{noun}s"):
            settings.complain(f"{noun}s", f'add the setting "{noun}s", such as {example}.')
        scales.append(settings.attempt(f"{noun}s", partial(Scale.parse, noun)))
    days, periods = scales
    return Week(days, periods) if days and periods else None


def _is_within_limits(reader: Reader, rows: Mapping[str, Record], rooms: int, slots: int) -> bool:
    lectures = sum(min(row.get("lectures", 0), slots) or 1 for row in rows.values())
    for spec, count, things, limit in (
        (COURSES, len(rows), "courses", _MOST_COURSES),
        (COURSES, lectures * slots, "choices of lecture and period", Limits.combinations),
        (ROOMS, lectures * rooms, "choices of lecture and room", Limits.combinations),
        (ROOMS, rooms * slots, "periods of all rooms", Limits.operations),
    ):
        if count > limit:
            cause = f"there are {count:,} {things}, and the limit is {limit:,}."
            reader.complain(Place(spec.name), cause)
            return False
    return True


def _course(row: Record, rooms: Mapping[str, Room]) -> Course:
    lectures, min_days, students = (_count(row, c) for c in ("lectures", "min days", "students"))
    teachers = tuple(dict.fromkeys(row.get("teacher", ())))
    usable = _known(row, "rooms", rooms, "room") or tuple(rooms)
    return Course(row["course"], teachers, lectures, min_days, students, usable)


def _count(row: Record, column: str) -> int:
    count: int = row.get(column, 0)
    if count > _LARGEST:
        row.complain(column, f"{count:,} is too large: the limit is {_LARGEST:,}.")
    return count


def _known(row: Record, column: str, names: Mapping[str, object], what: str) -> tuple[str, ...]:
    return tuple(n for n in dict.fromkeys(row.get(column, ())) if row.known(column, n, names, what))


def _curricula(reader: Reader, courses: Mapping[str, Course]) -> dict[str, tuple[str, ...]]:
    curricula: dict[str, tuple[str, ...]] = {}
    for row in reader.rows(CURRICULA):
        name, more = row["curriculum"], _known(row, "courses", courses, "course")
        curricula[name] = tuple(dict.fromkeys((*curricula.get(name, ()), *more)))
    return curricula


def _unavailability(reader: Reader, plan: CoursePlan) -> dict[tuple[str, str], set[int]]:
    """The slots, by the sort of thing and its name."""
    away: dict[tuple[str, str], set[int]] = defaultdict(set)
    names = {"course": plan.courses, "teacher": plan.teachers, "room": plan.rooms}
    for row in reader.rows(UNAVAILABILITY):
        named = [(s, row[s]) for s in names if row[s] and row.known(s, row[s], names[s], s)]
        if named[1:]:
            row.complain(named[1][0], "a row is about one course, one teacher or one room.")
        days, periods = _listed(row, plan.week.days), _listed(row, plan.week.periods)
        away[named[0] if named else _EVERYONE].update(
            plan.week.slot(day, period) for day in days for period in periods
        )
    return away


def _listed(row: Record, scale: Scale) -> list[int]:
    texts = row[scale.noun]
    if not texts:
        return list(range(len(scale)))
    return [at for text in texts for at in row.attempt(scale.noun, scale.stretch, text) or ()]


def _pins(reader: Reader, plan: CoursePlan) -> dict[str, dict[int, str | None]]:
    pins: dict[str, dict[int, str | None]] = defaultdict(dict)
    for row in reader.rows(PINS):
        for column, names in (("course", plan.courses), ("room", plan.rooms)):
            if row[column]:
                row.known(column, row[column], names, column)
        course, room, slot = row["course"], row["room"], slot_of(row, plan.week)
        if row.ok and slot is not None and pins[course].setdefault(slot, room) != room:
            row.complain("room", f"{course} already has another pin on {plan.week.show(slot)}.")
    return pins
