"""The checker: every rule that a timetable breaks, and every part of its penalty."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple, TypeVar

from ganttry.engine import Place, Problem, Verdict
from ganttry.engine.words import counted, listed

from .plan import PER_DAY, PER_ISOLATED, PER_ROOM, PER_SEAT, CoursePlan, Lecture, Timetable
from .tables import LECTURES, PINS

_Key = TypeVar("_Key", bound=Hashable)


class Wish(StrEnum):
    SEATS = "Seats short"
    DAYS = "Days short"
    COMPANY = "Isolated lectures"
    ONE_ROOM = "Extra rooms"


class Charge(NamedTuple):
    """A wish that is missed by some `units`."""

    wish: Wish
    units: int
    penalty: int
    text: str
    lectures: Sequence[Lecture]


def check(plan: CoursePlan, timetable: Timetable) -> Verdict:
    known = [lecture for lecture in timetable if plan.knows(lecture)]
    problems = [*_strangers(plan, timetable), *_miscounts(plan, known)]
    problems += [_problem(why, [each]) for each in known if (why := misplacement(plan, each))]
    problems += [*clashes(plan, known), *_missed_pins(plan, known)]
    return Verdict(tuple(problems), {"penalty": penalty(plan, known)})


def penalty(plan: CoursePlan, lectures: Sequence[Lecture]) -> int:
    return sum(charge.penalty for charge in charges(plan, lectures))


def charges(plan: CoursePlan, lectures: Sequence[Lecture]) -> Iterator[Charge]:
    by_course = _grouped(lectures, lambda lecture: lecture.course)
    for name, course in plan.courses.items():
        own = by_course[name]
        by_room = _grouped(own, lambda lecture: lecture.room)
        for room, held in by_room.items():
            seats = plan.rooms[room].capacity
            if (short := (course.students - seats) * len(held)) > 0:
                text = f"{name} has {course.students} students for {seats} seats in {room}"
                text += f", {len(held)} times" if held[1:] else ""
                yield Charge(Wish.SEATS, short, PER_SEAT * short, text, held)
        days = len({plan.week.day(lecture.slot) for lecture in own})
        if (short := course.min_days - days) > 0:
            text = f"{name} meets on {counted(days, 'day')}, not {course.min_days}"
            yield Charge(Wish.DAYS, short, PER_DAY * short, text, own)
        if (extra := len(by_room) - 1) > 0:
            text = f"{name} uses {listed(by_room)}"
            yield Charge(Wish.ONE_ROOM, extra, PER_ROOM * extra, text, own)
    for curriculum, courses in plan.curricula.items():
        yield from _isolated(plan, curriculum, [each for c in courses for each in by_course[c]])


def misplacement(plan: CoursePlan, lecture: Lecture) -> str | None:
    """Why a lecture cannot be where it is, whatever the others do."""
    course, room, slot = plan.courses[lecture.course], plan.rooms[lecture.room], lecture.slot
    if slot in course.unavailable:
        return f"{course.name} is unavailable on {plan.week.show(slot)}."
    if slot in room.closed:
        return f"{room.name} is closed on {plan.week.show(slot)}, so {course.name} cannot be there."
    if room.name not in course.rooms:
        return f"{course.name} cannot use {room.name}, only {listed(course.rooms)}."
    return None


def clashes(plan: CoursePlan, lectures: Sequence[Lecture]) -> Iterator[Problem]:
    """Lectures that clash in several ways are reported once, with all that they share."""
    by_course = _grouped(lectures, lambda lecture: lecture.course)
    users = {f"room {k}": v for k, v in _grouped(lectures, lambda each: each.room).items()}
    users |= {str(g): [each for c in g.courses for each in by_course[c]] for g in plan.groups}
    users |= {f"course {name}": own for name, own in by_course.items()}
    shared = defaultdict(list)
    for what, theirs in users.items():
        for together in _grouped(theirs, lambda lecture: lecture.slot).values():
            if together[1:]:
                shared[tuple(sorted(together))].append(what)
    for clash, things in shared.items():
        names, when = [lecture.course for lecture in clash], plan.week.show(clash[0].slot)
        if len(set(names)) == 1:
            yield _problem(f"{names[0]} has {len(clash)} lectures at once on {when}.", clash)
        else:
            yield _problem(f"{listed(names)} clash on {when}: they share {listed(things)}.", clash)


def _isolated(plan: CoursePlan, curriculum: str, lectures: list[Lecture]) -> Iterator[Charge]:
    busy = {plan.week.split(lecture.slot) for lecture in lectures}
    for lecture in lectures:
        day, period = plan.week.split(lecture.slot)
        if (day, period - 1) not in busy and (day, period + 1) not in busy:
            when = plan.week.show(lecture.slot)
            text = f"{curriculum} has nothing just before or after {lecture.course} on {when}"
            yield Charge(Wish.COMPANY, 1, PER_ISOLATED, text, [lecture])


def _strangers(plan: CoursePlan, timetable: Timetable) -> Iterator[Problem]:
    for course in dict.fromkeys(each.course for each in timetable):
        if course not in plan.courses:
            yield _problem(f'There is no course "{course}", but it has lectures.', ())
    for course, room in dict.fromkeys((each.course, each.room) for each in timetable):
        if room not in plan.rooms:
            yield _problem(f'There is no room "{room}", but {course} meets in it.', ())


def _miscounts(plan: CoursePlan, lectures: list[Lecture]) -> Iterator[Problem]:
    by_course = _grouped(lectures, lambda lecture: lecture.course)
    for name, course in plan.courses.items():
        if len(own := by_course[name]) != course.lectures:
            has = counted(len(own), "lecture")
            yield _problem(f"{name} has {has}, but needs {course.lectures}.", own)


def _missed_pins(plan: CoursePlan, lectures: list[Lecture]) -> Iterator[Problem]:
    held = _grouped(lectures, lambda lecture: (lecture.course, lecture.slot))
    for name, course in plan.courses.items():
        for slot, room in course.pins.items():
            if not any(room in (None, lecture.room) for lecture in held[name, slot]):
                place = plan.week.show(slot) + (f" in {room}" if room else "")
                text = f"{name} is pinned to {place}, but has no lecture there."
                yield Problem(text, Place(PINS.name), items=tuple(held[name, slot]))


def _problem(text: str, lectures: Sequence[Lecture]) -> Problem:
    return Problem(text, Place(LECTURES.name), items=tuple(lectures))


def _grouped(
    lectures: Iterable[Lecture], key: Callable[[Lecture], _Key]
) -> defaultdict[_Key, list[Lecture]]:
    groups = defaultdict(list)
    for lecture in lectures:
        groups[key(lecture)].append(lecture)
    return groups
