"""A course plan, and its timetable."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from .week import Week

PER_SEAT, PER_DAY, PER_ISOLATED, PER_ROOM = 1, 5, 2, 1
"""The penalties of the International Timetabling Competition 2007, track 3."""


@dataclass(frozen=True, order=True, slots=True)
class Lecture:
    course: str
    slot: int
    room: str

    def __str__(self) -> str:
        return f"{self.course} in {self.room}"


Timetable: TypeAlias = tuple[Lecture, ...]


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    closed: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Course:
    """`unavailable` includes its teachers' absences. `pins` has a room, or None, by slot."""

    name: str
    teachers: tuple[str, ...]
    lectures: int
    min_days: int
    students: int
    rooms: tuple[str, ...]
    unavailable: frozenset[int] = frozenset()
    pins: Mapping[int, str | None] = field(default_factory=dict)


class Group(NamedTuple):
    """Courses that cannot meet at once: a teacher's, or a curriculum's."""

    sort: str
    name: str
    courses: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.sort} {self.name}"


@dataclass(frozen=True)
class CoursePlan:
    week: Week
    courses: Mapping[str, Course]
    rooms: Mapping[str, Room]
    curricula: Mapping[str, tuple[str, ...]]

    @cached_property
    def teachers(self) -> Mapping[str, tuple[str, ...]]:
        """The courses of each."""
        taught = defaultdict(list)
        for course in self.courses.values():
            for teacher in course.teachers:
                taught[teacher].append(course.name)
        return {teacher: tuple(courses) for teacher, courses in taught.items()}

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        sorts = ("teacher", self.teachers), ("curriculum", self.curricula)
        return tuple(Group(sort, *each) for sort, named in sorts for each in named.items())

    @cached_property
    def curricula_of(self) -> Mapping[str, list[str]]:
        found: dict[str, list[str]] = {course: [] for course in self.courses}
        for curriculum, courses in self.curricula.items():
            for course in courses:
                found[course].append(curriculum)
        return found

    @cached_property
    def rivals(self) -> Mapping[str, set[str]]:
        """For each course, those that cannot meet while it does, itself included."""
        found = {course: {course} for course in self.courses}
        for group in self.groups:
            for course in group.courses:
                found[course].update(group.courses)
        return found

    @cached_property
    def open_slots(self) -> Mapping[str, list[int]]:
        """For each course, when it is available and one of its rooms is open."""
        return {
            name: [
                slot
                for slot in self.week.slots
                if slot not in course.unavailable
                and any(slot not in self.rooms[room].closed for room in course.rooms)
            ]
            for name, course in self.courses.items()
        }

    def knows(self, lecture: Lecture) -> bool:
        return lecture.course in self.courses and lecture.room in self.rooms

    def is_pinned(self, lecture: Lecture) -> bool:
        return lecture.slot in self.courses[lecture.course].pins

    def standing(self, course: str, room: str) -> int:
        """The students who find no seat."""
        return max(0, self.courses[course].students - self.rooms[room].capacity)
