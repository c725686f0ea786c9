"""Kempe chains: lectures of two slots trade places, with all that they would clash with."""

from ganttry.engine.kernels import kernel

from .arrays import PENALTY, Rules, State
from .counting import (
    company_change,
    count_clashes,
    count_room,
    count_slot,
    day_change,
    room_change,
)

_LONGEST = 10


@kernel
def exchange_chain(
    rules: Rules, state: State, lecture: int, slot: int, keep_rooms: int, allowance: float
) -> bool:
    """With `keep_rooms`, a lecture that holds a room needed joins the chain. Without, the one
    that needs it looks for another."""
    home = state.slot[lecture]
    if slot == home or state.meets[rules.course[lecture], slot]:
        return False
    length = _gather(rules, state, lecture, home, slot, keep_rooms)
    if length == 0:
        return False
    change = 0
    for at in range(length):
        course, old, new = rules.course[state.chain[at]], state.old_slot[at], state.new_slot[at]
        change += day_change(rules, state, course, old, new)
        change += company_change(rules, state, course, old, new)
        count_slot(rules, state, course, old, new)
    if change <= allowance and _rehouse(rules, state, length, change, allowance):
        for at in range(length):
            member = state.chain[at]
            state.slot[member], state.room[member] = state.new_slot[at], state.new_room[at]
            count_clashes(
                rules, state, rules.course[member], state.old_slot[at], state.new_slot[at]
            )
        return True
    for at in range(length):
        count_slot(
            rules, state, rules.course[state.chain[at]], state.new_slot[at], state.old_slot[at]
        )
    return False


@kernel
def _gather(rules: Rules, state: State, first: int, home: int, slot: int, keep_rooms: int) -> int:
    """The chain's length, or 0 if it is too long or one of its lectures cannot move."""
    state.chain[0], state.chained[first] = first, True
    done, length, is_possible = 0, 1, True
    while is_possible and done < length:
        member = state.chain[done]
        course, new = rules.course[member], slot if state.slot[member] == home else home
        state.old_slot[done], state.new_slot[done] = state.slot[member], new
        done += 1
        is_possible = length <= _LONGEST and rules.may_meet[member, new] != 0
        is_possible = is_possible and not state.meets[course, new]
        if is_possible and keep_rooms:
            length = _join(rules, state, state.tenant[new, state.room[member]], length)
        if is_possible and state.clashes[course, new]:
            for room in range(state.tenant.shape[1]):
                other = state.tenant[new, room]
                if other < rules.empty and rules.clash[course, rules.course[other]]:
                    length = _join(rules, state, other, length)
    for at in range(length):
        state.chained[state.chain[at]] = False
    return length if is_possible else 0


@kernel
def _join(rules: Rules, state: State, lecture: int, length: int) -> int:
    if lecture >= rules.empty or state.chained[lecture]:
        return length
    state.chain[length], state.chained[lecture] = lecture, True
    return length + 1


@kernel
def _rehouse(rules: Rules, state: State, length: int, change: int, allowance: float) -> bool:
    """Give the chain rooms in its new slots, if the whole change then stays within bounds."""
    for at in range(length):
        state.tenant[state.old_slot[at], state.room[state.chain[at]]] = rules.empty
    housed = 0
    while housed < length and change <= allowance:
        member, slot = state.chain[housed], state.new_slot[housed]
        course, own = rules.course[member], state.room[member]
        room = _free_room(rules, state, course, own, slot)
        if room < 0:
            break
        change += room_change(rules, state, course, own, room)
        count_room(state, course, own, room)
        state.tenant[slot, room], state.new_room[housed] = member, room
        housed += 1
    if housed == length and change <= allowance:
        state.tally[PENALTY] += change
        return True
    for at in range(housed):
        member = state.chain[at]
        count_room(state, rules.course[member], state.new_room[at], state.room[member])
        state.tenant[state.new_slot[at], state.new_room[at]] = rules.empty
    for at in range(length):
        state.tenant[state.old_slot[at], state.room[state.chain[at]]] = state.chain[at]
    return False


@kernel
def _free_room(rules: Rules, state: State, course: int, own: int, slot: int) -> int:
    """The lecture's own room, or else the cheapest free one, or else -1."""
    if state.tenant[slot, own] == rules.empty:
        return int(own)
    best, least = -1, 0
    for room in range(state.tenant.shape[1]):
        if state.tenant[slot, room] == rules.empty:
            change = room_change(rules, state, course, own, room)
            if best < 0 or change < least:
                best, least = room, change
    return best
