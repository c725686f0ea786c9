"""A plan and a timetable to the kernels' arrays, and back."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np

from ..plan import PER_SEAT, CoursePlan, Lecture, Timetable
from .arrays import LUCK_BITS, Array, Rules, State

_BARRED = 1 << 30
"""The cost of a room that a course cannot use."""
_BASE_CLASH = 3


def rules_of(plan: CoursePlan) -> Rules:
    courses, week = list(plan.courses.values()), plan.week
    pins = [[*c.pins.items(), *[None] * (c.lectures - len(c.pins))] for c in courses]
    lectures = [(at, pin) for at, own in enumerate(pins) for pin in own]
    may_meet = np.zeros((len(lectures) + 2, len(week.slots)), np.uint8)
    for lecture, (at, pin) in enumerate(lectures):
        may_meet[lecture, pin[0] if pin else plan.open_slots[courses[at].name]] = 1
    keeps_room = np.array([bool(pin and pin[1]) for _, pin in lectures] + [False, True])
    number = {name: at for at, name in enumerate(plan.curricula)}
    curricula = [[number[name] for name in plan.curricula_of[c.name]] for c in courses]
    clash = _clash_weights(plan)
    rivals = [np.flatnonzero(row).tolist() for row in clash]
    room_cost = [
        [PER_SEAT * plan.standing(c.name, r) if r in c.rooms else _BARRED for r in plan.rooms]
        for c in courses
    ]
    return Rules(
        empty=len(lectures),
        course=_indices([at for at, _ in lectures]),
        first_lecture=_firsts(pins),
        movable=_indices(np.flatnonzero(~keeps_room[:-2])),
        slots=_indices(np.argsort(1 - may_meet, axis=1, kind="stable")),
        slot_count=may_meet.sum(axis=1, dtype=np.int32),
        may_meet=may_meet,
        keeps_room=keeps_room,
        room_cost=np.array(room_cost, np.int32),
        min_days=np.array([course.min_days for course in courses], np.int32),
        day=_indices([week.day(slot) for slot in week.slots]),
        bit=np.array([1 << week.split(slot)[1] for slot in week.slots], np.int64),
        first_curriculum=_firsts(curricula),
        curricula=_indices(list(chain(*curricula))),
        first_rival=_firsts(rivals),
        rivals=_indices(list(chain(*rivals))),
        clash=clash,
        luck=-np.log((np.arange(1 << LUCK_BITS, dtype=np.float32) + 0.5) / (1 << LUCK_BITS)),
    )


def state_of(plan: CoursePlan, rules: Rules, timetable: Timetable) -> State:
    """Of a valid timetable. Its tally is left at zero."""
    courses, rooms, slots = len(plan.courses), len(plan.rooms), len(plan.week.slots)
    course_at, room_at = ({n: at for at, n in enumerate(d)} for d in (plan.courses, plan.rooms))

    def number(lecture: Lecture) -> tuple[int, int]:
        pins = list(plan.courses[lecture.course].pins)
        return course_at[lecture.course], [*pins, lecture.slot].index(lecture.slot)

    lectures = sorted(timetable, key=number)
    slot, room = _indices([e.slot for e in lectures]), _indices([room_at[e.room] for e in lectures])
    tenant = np.full((slots, rooms), rules.empty, np.uint32)
    for at, each in enumerate(plan.rooms.values()):
        tenant[list(each.closed), at] = rules.empty + 1
    days, longest = len(plan.week.days), 2 * rooms
    state = State(
        slot,
        room,
        tenant,
        meets=np.zeros((courses, slots), np.bool_),
        clashes=np.zeros((courses, slots), np.int32),
        on_day=np.zeros((courses, days), np.int32),
        days=np.zeros(courses, np.int32),
        in_room=np.zeros((courses, rooms), np.int32),
        busy=np.zeros((len(plan.curricula), days), np.int64),
        tally=np.zeros(5, np.int64),
        best_slot=slot.copy(),
        best_room=room.copy(),
        chain=np.zeros(longest, np.uint32),
        old_slot=np.zeros(longest, np.uint32),
        new_slot=np.zeros(longest, np.uint32),
        new_room=np.zeros(longest, np.uint32),
        chained=np.zeros(rules.empty + 2, np.bool_),
    )
    _count(rules, state)
    return state


def best_of(plan: CoursePlan, rules: Rules, state: State) -> Timetable:
    courses, rooms = list(plan.courses), list(plan.rooms)
    places = (array.tolist() for array in (rules.course, state.best_slot, state.best_room))
    return tuple(Lecture(courses[c], slot, rooms[r]) for c, slot, r in zip(*places, strict=True))


def _count(rules: Rules, state: State) -> None:
    state.tenant[state.slot, state.room] = np.arange(rules.empty)
    state.meets[rules.course, state.slot] = True
    state.clashes[:] = rules.clash @ state.meets
    np.add.at(state.on_day, (rules.course, rules.day[state.slot]), 1)
    np.add.at(state.in_room, (rules.course, state.room), 1)
    state.days[:] = np.count_nonzero(state.on_day, axis=1)
    for course, slot in zip(rules.course.tolist(), state.slot.tolist(), strict=True):
        first, last = rules.first_curriculum[course : course + 2]
        state.busy[rules.curricula[first:last], rules.day[slot]] ^= rules.bit[slot]


def _clash_weights(plan: CoursePlan) -> Array:
    number = {name: at for at, name in enumerate(plan.courses)}
    shared = np.zeros((len(number), len(number)), np.int32)
    for group in plan.groups:
        members = [number[course] for course in group.courses]
        shared[np.ix_(members, members)] += 1
    np.fill_diagonal(shared, 0)
    return np.where(shared, shared + _BASE_CLASH, 0).astype(np.int32)


def _indices(values: Any) -> Array:
    return np.array(values, np.uint32)


def _firsts(lists: Sequence[Sequence[object]]) -> Array:
    return np.array([0, *accumulate(map(len, lists))], np.int32)
