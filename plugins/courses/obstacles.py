"""Quick proofs that no timetable exists: by counting periods, and from the pins."""

from collections.abc import Iterator
from itertools import combinations

from ganttry.engine import Place, Problem
from ganttry.engine.words import counted, listed

from .check import misplacement
from .plan import CoursePlan, Lecture
from .tables import COURSES, CURRICULA, PINS, ROOMS


def obstacles(plan: CoursePlan) -> list[Problem]:
    found = list(_in_rooms(plan))
    if plan.rooms:
        found += list(_in_courses(plan)) or _in_groups(plan)
        found += (Problem(text, Place(PINS.name)) for text in _in_pins(plan))
        found += (Problem(text, Place(PINS.name)) for text in _between_pins(plan))
    return found


def _in_courses(plan: CoursePlan) -> Iterator[Problem]:
    for name, course in plan.courses.items():
        if course.lectures > (periods := len(plan.open_slots[name])):
            needs, has = counted(course.lectures, "lecture"), counted(periods, "period")
            yield Problem(f"{name} has {needs}, but can meet in only {has}.", Place(COURSES.name))


def _in_groups(plan: CoursePlan) -> Iterator[Problem]:
    """Of each group, the courses that are confined to the periods of one of them, or all."""
    for group in plan.groups:
        slots = {course: frozenset(plan.open_slots[course]) for course in group.courses}
        for periods in (*dict.fromkeys(slots.values()), frozenset[int]().union(*slots.values())):
            confined = [course for course in group.courses if slots[course] <= periods]
            if (lectures := sum(plan.courses[c].lectures for c in confined)) > len(periods):
                yield Problem(
                    f"{listed(confined)} share {group} and have {lectures} lectures, but only "
                    f"{counted(len(periods), 'period')} to meet in.",
                    Place((COURSES if group.sort == "teacher" else CURRICULA).name),
                )
                break


def _in_rooms(plan: CoursePlan) -> Iterator[Problem]:
    courses = plan.courses.values()
    for rooms in dict.fromkeys(map(frozenset, (plan.rooms, *(c.rooms for c in courses)))):
        confined = [course for course in courses if rooms.issuperset(course.rooms)]
        slots = set[int]().union(*(plan.open_slots[course.name] for course in confined))
        places = sum(len(slots - plan.rooms[room].closed) for room in rooms)
        if (lectures := sum(course.lectures for course in confined)) > places:
            needs = f"{counted(lectures, 'lecture')} of {listed(c.name for c in confined)}"
            has = f"only {counted(places, 'period')} in {listed(sorted(rooms))}"
            text = f"The plan has {needs}, but {has if rooms else 'no rooms'}."
            yield Problem(text, Place(ROOMS.name))


def _in_pins(plan: CoursePlan) -> Iterator[str]:
    for name, course in plan.courses.items():
        if len(course.pins) > course.lectures:
            has = counted(course.lectures, "lecture")
            yield f"{name} has {counted(len(course.pins), 'pin')}, but only {has}."
        for slot, room in course.pins.items():
            rooms = [room] if room else course.rooms
            if all(reasons := [misplacement(plan, Lecture(name, slot, each)) for each in rooms]):
                yield f"{name} is pinned to {plan.week.show(slot)}, but {reasons[0]}"


def _between_pins(plan: CoursePlan) -> Iterator[str]:
    for slot in plan.week.slots:
        pinned = {name: c.pins[slot] for name, c in plan.courses.items() if slot in c.pins}
        when = plan.week.show(slot)
        if len(pinned) > max(1, rooms := sum(slot not in r.closed for r in plan.rooms.values())):
            yield f"{listed(pinned)} are pinned to {when}, which has {counted(rooms, 'open room')}."
        for one, other in combinations(pinned, 2):
            shared = [f"room {pinned[one]}"] if pinned[one] and pinned[one] == pinned[other] else []
            if other in plan.rivals[one]:
                shared += [str(g) for g in plan.groups if {one, other} <= set(g.courses)]
            if shared:
                yield f"{one} and {other} are both pinned to {when}, but share {listed(shared)}."
