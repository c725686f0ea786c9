"""Placing the lectures that a board lacks: for the first timetable, for drags and for repairs.

Each goes where it evicts the fewest others, and those wait their turn. An eviction that has
happened before counts for more, which leads out of circles.
"""

from collections import Counter, deque
from collections.abc import Collection, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

from .board import Board
from .plan import CoursePlan, Lecture, Timetable


class _Option(NamedTuple):
    rank: tuple[float, ...]
    lecture: Lecture
    evicted: list[Lecture]


class Placer:
    """`fixed` lectures stay. A lecture takes the time or room of a `former` one if it can."""

    def __init__(
        self, board: Board, seed: int, fixed: Collection[Lecture] = (), former: Timetable = ()
    ) -> None:
        self.board, self._plan = board, board.plan
        self._fixed, self._former = fixed, frozenset(former)
        self._former_slots = {(lecture.course, lecture.slot) for lecture in former}
        self._random = Random(seed)
        self._history: Counter[tuple[str, Lecture]] = Counter()
        self.waiting = deque(self._lacking())

    def place(self, steps: int, *, evict: bool = True) -> bool:
        """Go on for some steps, and tell whether every lecture has a place."""
        while self.waiting and steps:
            course, steps = self.waiting.popleft(), steps - 1
            option = self._best(course)
            if option is None or (option.evicted and not evict):
                self.waiting.append(course)
                continue
            for other in option.evicted:
                self.board.remove(other)
                self.waiting.appendleft(other.course)
                self._history[course, other] += 1
            self.board.add(option.lecture)
        return not self.waiting

    def _lacking(self) -> Iterator[str]:
        """A course for each lecture: the pinned ones, then those with the least choice."""
        plan = self._plan

        def choice(name: str) -> float:
            rivals = sum(plan.courses[rival].lectures for rival in plan.rivals[name])
            slots = len(plan.open_slots[name]) * min(len(plan.courses[name].rooms), 3)
            return slots / (rivals + 1) * self._random.uniform(1, 1.2)

        lacking = {name: c.lectures - len(self.board.of[name]) for name, c in plan.courses.items()}
        pinned = {name: min(count, len(self._open_pins(name))) for name, count in lacking.items()}
        yield from Counter(pinned).elements()
        for name in sorted((name for name in lacking if lacking[name]), key=choice):
            yield from [name] * min(lacking[name] - pinned[name], len(plan.week.slots) + 1)

    def _open_pins(self, course: str) -> list[int]:
        return [s for s in self._plan.courses[course].pins if s not in self.board.of[course]]

    def _best(self, course: str) -> _Option | None:
        slots = self._open_pins(course) or self._plan.open_slots[course]
        rivals = {
            s: self.board.rivals_at(course, s) for s in slots if s not in self.board.of[course]
        }
        rooms = self._plan.courses[course].rooms
        costs = {room: self.board.room_cost(course, room) for room in rooms}
        best = None
        for slot in sorted(rivals, key=lambda slot: len(rivals[slot])):
            if best and len(rivals[slot]) > best.rank[0]:
                break
            option = self._option(course, slot, rivals[slot], costs)
            if option and (best is None or option.rank < best.rank):
                best = option
        return best

    def _option(
        self, course: str, slot: int, rivals: list[Lecture], costs: dict[str, tuple[int, int]]
    ) -> _Option | None:
        if any(other in self._fixed or self._plan.is_pinned(other) for other in rivals):
            return None
        rooms, weight = self.board.rooms_for(course, slot), partial(self._weight, course)
        tenants = {room: t for room, t in self.board.at[slot].items() if t not in rivals}
        is_former = (course, slot) in self._former_slots
        if free := [room for room in rooms if room not in tenants]:
            same = [r for r in free if is_former and Lecture(course, slot, r) in self._former]
            room, evicted = min(same or free, key=costs.__getitem__), rivals
        elif yielding := [tenants[room] for room in rooms if self._gives_up_room(tenants[room])]:
            tenant = min(yielding, key=lambda other: (weight(other), costs[other.room]))
            room, evicted = tenant.room, [*rivals, tenant]
        else:
            return None
        cost = costs[room][0] + self.board.slot_cost(course, slot) + self._random.random()
        rank = sum(map(weight, evicted)), not is_former, cost
        return _Option(rank, Lecture(course, slot, room), evicted)

    def _weight(self, course: str, evicted: Lecture) -> int:
        return 1 + self._history[course, evicted]

    def _gives_up_room(self, lecture: Lecture) -> bool:
        pins = self._plan.courses[lecture.course].pins
        return lecture not in self._fixed and not pins.get(lecture.slot)


def as_much_as_fits(plan: CoursePlan) -> Timetable:
    placer = Placer(Board(plan), seed=0)
    placer.place(len(placer.waiting), evict=False)
    return tuple(placer.board)
