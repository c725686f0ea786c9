"""The annealing's moves, as kernels. Each is made if it adds no more than an `allowance`."""

from ganttry.engine.kernels import by_reference, kernel

from .arrays import CLASHES, DICE, LUCK_BITS, PENALTY, RECORD, VALID_STEPS, Rules, State
from .chains import exchange_chain
from .counting import (
    company_change,
    count_clashes,
    count_room,
    count_slot,
    day_change,
    flip_busy,
    room_change,
)

_CHAINS, _SAME_ROOM, _SIBLING_ROOM, _SAME_SLOT = 4, 36, 44, 50
"""Of 64 steps, those below each number and not below the one before. The rest go anywhere."""
_LIKELY_GAIN = 3
"""For each curriculum. A move that would need to gain more from them is not looked into."""


@kernel
def anneal(rules: Rules, state: State, steps: int, temperature: float, strictness: float) -> None:
    """`strictness` is the price of a clash. One draw of Marsaglia's xorshift decides a step."""
    _walk(by_reference(rules), by_reference(state), steps, temperature, strictness)


@kernel
def _walk(rules: Rules, state: State, steps: int, temperature: float, strictness: float) -> None:
    dice, valid = state.tally[DICE], 0
    for _ in range(steps):
        dice ^= dice << 13
        dice ^= dice >> 7 & (1 << 57) - 1
        dice ^= dice << 17
        lecture = rules.movable[(dice & 0xFFFFF) * len(rules.movable) >> 20]
        slot = rules.slots[lecture, (dice >> 20 & 0x1FFF) * rules.slot_count[lecture] >> 13]
        allowance = temperature * rules.luck[dice >> 33 & (1 << LUCK_BITS) - 1]
        sort, draw = dice >> 45 & 63, dice >> 51 & 0x1FFF
        if sort < _CHAINS:
            moved = exchange_chain(rules, state, lecture, slot, draw & 1, allowance)
        else:
            if _SIBLING_ROOM <= sort < _SAME_SLOT:
                slot = state.slot[lecture]
            room = _some_room(rules, state, lecture, sort, draw)
            moved = _swap(rules, state, lecture, slot, room, allowance, strictness)
        if state.tally[CLASHES] == 0:
            valid += 1
            if moved and state.tally[PENALTY] < state.tally[RECORD]:
                _keep(state)
    state.tally[DICE], state.tally[VALID_STEPS] = dice, valid


@kernel
def _some_room(rules: Rules, state: State, lecture: int, sort: int, draw: int) -> int:
    """Mostly one that the course has already, since any other adds to the penalty."""
    room: int = draw * state.tenant.shape[1] >> 13
    if sort < _SAME_ROOM:
        room = state.room[lecture]
    elif sort < _SIBLING_ROOM:
        course = rules.course[lecture]
        first, last = rules.first_lecture[course], rules.first_lecture[course + 1]
        room = state.room[first + (draw * (last - first) >> 13)]
    return room


@kernel
def _keep(state: State) -> None:
    state.tally[RECORD] = state.tally[PENALTY]
    for lecture in range(len(state.slot)):
        state.best_slot[lecture] = state.slot[lecture]
        state.best_room[lecture] = state.room[lecture]


@kernel
def _swap(
    rules: Rules, state: State, one: int, slot: int, room: int, allowance: float, strictness: float
) -> bool:
    """A lecture goes to a slot and a room, and whatever is there takes its place."""
    other, home, own = state.tenant[slot, room], state.slot[one], state.room[one]
    course, is_swap, clashes = rules.course[one], other < rules.empty, 0
    if other > rules.empty or (slot != home and state.meets[course, slot]) or other == one:
        return False
    rival = rules.course[other] if is_swap else course
    if is_swap and not _may_go(rules, state, other, home):
        return False
    if slot != home:
        clashes = state.clashes[course, slot] - state.clashes[course, home]
        if is_swap:
            clashes += state.clashes[rival, home] - state.clashes[rival, slot]
            clashes -= 2 * rules.clash[course, rival]
    allowance -= strictness * clashes
    hope = _LIKELY_GAIN * (_curricula(rules, course) + is_swap * _curricula(rules, rival))
    change = room_change(rules, state, course, own, room)
    change += day_change(rules, state, course, home, slot)
    if is_swap:
        change += room_change(rules, state, rival, room, own)
        change += day_change(rules, state, rival, slot, home)
    if change - hope > allowance:
        return False
    if slot != home:
        change += _company_in_swap(rules, state, course, rival, home, slot)
    if change > allowance:
        return False
    state.tally[PENALTY] += change
    _put(rules, state, one, slot, room)
    state.tenant[home, own] = other
    if is_swap:
        _put(rules, state, other, home, own)
    return True


@kernel
def _may_go(rules: Rules, state: State, lecture: int, slot: int) -> bool:
    if rules.keeps_room[lecture] or not rules.may_meet[lecture, slot]:
        return False
    return bool(slot == state.slot[lecture] or not state.meets[rules.course[lecture], slot])


@kernel
def _curricula(rules: Rules, course: int) -> int:
    return int(rules.first_curriculum[course + 1] - rules.first_curriculum[course])


@kernel
def _company_in_swap(
    rules: Rules, state: State, course: int, rival: int, home: int, slot: int
) -> int:
    change = company_change(rules, state, course, home, slot)
    if rival == course:
        return change
    if not rules.clash[course, rival]:
        return change + company_change(rules, state, rival, slot, home)
    flip_busy(rules, state, course, home, slot)
    change += company_change(rules, state, rival, slot, home)
    flip_busy(rules, state, course, home, slot)
    return change


@kernel
def _put(rules: Rules, state: State, lecture: int, slot: int, room: int) -> None:
    course, old = rules.course[lecture], state.slot[lecture]
    count_room(state, course, state.room[lecture], room)
    if slot != old:
        count_slot(rules, state, course, old, slot)
        count_clashes(rules, state, course, old, slot)
    state.slot[lecture], state.room[lecture], state.tenant[slot, room] = slot, room, lecture
