"""A simple lower bound: the least of each part of the penalty, taken by itself."""

from itertools import chain

from ..plan import PER_DAY, PER_ISOLATED, PER_SEAT, CoursePlan


def lower_bound(plan: CoursePlan) -> int:
    seats = max(_seats_in_best_rooms(plan), _seats_by_rank(plan))
    return PER_SEAT * seats + PER_DAY * _days(plan) + PER_ISOLATED * _isolated(plan)


def _seats_in_best_rooms(plan: CoursePlan) -> int:
    return sum(
        course.lectures * min((plan.standing(name, room) for room in course.rooms), default=0)
        for name, course in plan.courses.items()
    )


def _seats_by_rank(plan: CoursePlan) -> int:
    """The shortage is convex, so giving the largest lectures the largest rooms makes it least."""
    slots = len(plan.week.slots)
    wanted = chain(*([course.students] * course.lectures for course in plan.courses.values()))
    there = chain(*([room.capacity] * (slots - len(room.closed)) for room in plan.rooms.values()))
    pairs = zip(sorted(wanted, reverse=True), sorted(there, reverse=True), strict=False)
    return sum(max(0, students - seats) for students, seats in pairs)


def _days(plan: CoursePlan) -> int:
    days = {name: set(map(plan.week.day, slots)) for name, slots in plan.open_slots.items()}
    return sum(
        max(0, course.min_days - min(course.lectures, len(days[name])))
        for name, course in plan.courses.items()
    )


def _isolated(plan: CoursePlan) -> int:
    """A curriculum's only lecture is isolated, and so is every one if a day has one period."""
    sizes = (sum(plan.courses[c].lectures for c in courses) for courses in plan.curricula.values())
    return sum(size for size in sizes if size == 1 or len(plan.week.periods) == 1)
