"""A plan and a timetable as the arrays that the kernels work on.

Lectures, courses, slots and rooms are unsigned, which spares compiled code a test at every index.
"""

from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

LUCK_BITS = 12
PENALTY, CLASHES, RECORD, DICE, VALID_STEPS = range(5)
"""What `State.tally` holds. `RECORD` is the penalty of the best valid timetable seen."""


class Rules(NamedTuple):
    """Lectures are numbered course by course, each course's pinned ones first.

    Two more numbers follow the last: one for an empty room, and one for a closed room.
    """

    empty: int
    course: Array
    first_lecture: Array
    """By course, with one more at the end. So are the other `first_` arrays."""
    movable: Array
    slots: Array
    """By lecture: the first `slot_count` are those that it may take."""
    slot_count: Array
    may_meet: Array
    """By lecture and slot."""
    keeps_room: Array
    room_cost: Array
    """By course and room."""
    min_days: Array
    day: Array
    bit: Array
    """By slot: its period, as a bit."""
    first_curriculum: Array
    curricula: Array
    first_rival: Array
    rivals: Array
    clash: Array
    """By two courses: 0 if they may meet at once, and the more the more curricula they share."""
    luck: Array
    """Quantiles of the exponential distribution: how many temperatures a step may climb."""


class State(NamedTuple):
    """Lectures may clash, but no room holds two, and no course meets twice at once."""

    slot: Array
    room: Array
    tenant: Array
    """By slot and room."""
    meets: Array
    """By course and slot."""
    clashes: Array
    """By course and slot: what it would clash with there."""
    on_day: Array
    """By course and day: its lectures."""
    days: Array
    in_room: Array
    """By course and room: its lectures."""
    busy: Array
    """By curriculum and day: a bit for each period with an odd number of lectures."""
    tally: Array
    best_slot: Array
    best_room: Array
    chain: Array
    """The lectures of a Kempe chain. The next three hold where they were and where they go."""
    old_slot: Array
    new_slot: Array
    new_room: Array
    chained: Array
