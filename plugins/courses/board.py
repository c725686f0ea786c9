"""A timetable in the making, in plain Python. It never holds a clash."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from .plan import PER_DAY, PER_ISOLATED, PER_ROOM, PER_SEAT, CoursePlan, Lecture, Timetable


class Board:
    def __init__(self, plan: CoursePlan, lectures: Timetable = ()) -> None:
        self.plan = plan
        self.at: list[dict[str, Lecture]] = [{} for _ in plan.week.slots]
        """By slot and room."""
        self.of: dict[str, dict[int, Lecture]] = {course: {} for course in plan.courses}
        """By course and slot."""
        self._rooms: dict[str, Counter[str]] = defaultdict(Counter)
        self._busy: dict[tuple[str, int], int] = defaultdict(int)
        """By curriculum and day, a bit for each period."""
        for lecture in lectures:
            self.add(lecture)

    def __iter__(self) -> Iterator[Lecture]:
        return (lecture for own in self.of.values() for lecture in own.values())

    def add(self, lecture: Lecture) -> None:
        self.at[lecture.slot][lecture.room] = self.of[lecture.course][lecture.slot] = lecture
        self._count(lecture, 1)

    def remove(self, lecture: Lecture) -> None:
        del self.at[lecture.slot][lecture.room], self.of[lecture.course][lecture.slot]
        self._count(lecture, -1)

    def rivals_at(self, course: str, slot: int) -> list[Lecture]:
        rivals = self.plan.rivals[course]
        return [lecture for lecture in self.at[slot].values() if lecture.course in rivals]

    def in_the_way(self, lecture: Lecture) -> list[Lecture]:
        found = self.rivals_at(lecture.course, lecture.slot)
        tenant = self.at[lecture.slot].get(lecture.room)
        return [*found, tenant] if tenant and tenant not in found else found

    def rooms_for(self, course: str, slot: int) -> list[str]:
        """Those that the rules and the pins allow, taken or not."""
        own, rooms = self.plan.courses[course], self.plan.rooms
        pinned = own.pins.get(slot)
        if slot in own.unavailable:
            return []
        return [r for r in own.rooms if slot not in rooms[r].closed and pinned in (None, r)]

    def allows(self, lecture: Lecture) -> bool:
        """Whether the lecture can be added as things stand."""
        is_open = lecture.room in self.rooms_for(lecture.course, lecture.slot)
        return is_open and not self.in_the_way(lecture)

    def room_cost(self, course: str, room: str) -> tuple[int, int]:
        """What one more lecture there adds to the penalty, then its size: the smallest will do."""
        is_extra = bool(self.of[course]) and not self._rooms[course][room]
        added = PER_SEAT * self.plan.standing(course, room) + PER_ROOM * is_extra
        return added, self.plan.rooms[room].capacity

    def slot_cost(self, course: str, slot: int) -> int:
        """What one more lecture then adds to the penalty."""
        week = self.plan.week
        day, period = week.split(slot)
        days = {week.day(other) for other in self.of[course]}
        cost = -PER_DAY * (day not in days and len(days) < self.plan.courses[course].min_days)
        for curriculum in self.plan.curricula_of[course]:
            busy = self._busy[curriculum, day]
            cost += PER_ISOLATED * (_isolated(busy | 1 << period) - _isolated(busy))
        return cost

    def _count(self, lecture: Lecture, step: int) -> None:
        day, period = self.plan.week.split(lecture.slot)
        self._rooms[lecture.course][lecture.room] += step
        for curriculum in self.plan.curricula_of[lecture.course]:
            self._busy[curriculum, day] ^= 1 << period


def _isolated(busy: int) -> int:
    return (busy & ~(busy << 1 | busy >> 1)).bit_count()
