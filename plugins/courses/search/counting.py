"""Kernels that keep a state's counts, and price a change from them."""

from ganttry.engine.kernels import kernel

from ..plan import PER_DAY, PER_ISOLATED, PER_ROOM
from .arrays import CLASHES, Rules, State


@kernel
def isolated(busy: int) -> int:
    """How many bits have no neighbour. The compiler makes one instruction of the loop."""
    alone, count = busy & ~(busy << 1 | busy >> 1), 0
    while alone:
        alone &= alone - 1
        count += 1
    return count


@kernel
def room_change(rules: Rules, state: State, course: int, old: int, new: int) -> int:
    """What it adds to the penalty if one of the course's lectures changes its room."""
    if old == new:
        return 0
    extra = (state.in_room[course, new] == 0) - (state.in_room[course, old] == 1)
    change: int = rules.room_cost[course, new] - rules.room_cost[course, old] + PER_ROOM * extra
    return change


@kernel
def day_change(rules: Rules, state: State, course: int, old: int, new: int) -> int:
    """The same for the spread over days, if it changes its slot."""
    was, now = rules.day[old], rules.day[new]
    gained = (state.on_day[course, now] == 0) - (state.on_day[course, was] == 1)
    short = rules.min_days[course] - state.days[course]
    change: int = PER_DAY * (max(0, short - gained) - max(0, short)) * (was != now)
    return change


@kernel
def company_change(rules: Rules, state: State, course: int, old: int, new: int) -> int:
    """The same for isolated lectures."""
    was, now, change = rules.day[old], rules.day[new], 0
    leaves, comes = rules.bit[old], rules.bit[new]
    if was == now:
        leaves, comes = leaves ^ comes, 0
    for at in range(rules.first_curriculum[course], rules.first_curriculum[course + 1]):
        curriculum = rules.curricula[at]
        before, after = state.busy[curriculum, was], state.busy[curriculum, now]
        change += isolated(before ^ leaves) - isolated(before)
        change += isolated(after ^ comes) - isolated(after)
    return PER_ISOLATED * change


@kernel
def flip_busy(rules: Rules, state: State, course: int, old: int, new: int) -> None:
    was, now, leaves, comes = rules.day[old], rules.day[new], rules.bit[old], rules.bit[new]
    for at in range(rules.first_curriculum[course], rules.first_curriculum[course + 1]):
        state.busy[rules.curricula[at], was] ^= leaves
        state.busy[rules.curricula[at], now] ^= comes


@kernel
def count_room(state: State, course: int, old: int, new: int) -> None:
    state.in_room[course, old] -= 1
    state.in_room[course, new] += 1


@kernel
def count_slot(rules: Rules, state: State, course: int, old: int, new: int) -> None:
    """All that follows from a change of slot, but for the clashes."""
    was, now = rules.day[old], rules.day[new]
    state.on_day[course, was] -= 1
    state.days[course] += (state.on_day[course, now] == 0) - (state.on_day[course, was] == 0)
    state.on_day[course, now] += 1
    flip_busy(rules, state, course, old, new)


@kernel
def count_clashes(rules: Rules, state: State, course: int, old: int, new: int) -> None:
    state.tally[CLASHES] += state.clashes[course, new] - state.clashes[course, old]
    state.meets[course, old] ^= True
    state.meets[course, new] ^= True
    for at in range(rules.first_rival[course], rules.first_rival[course + 1]):
        rival = rules.rivals[at]
        state.clashes[rival, old] -= rules.clash[course, rival]
        state.clashes[rival, new] += rules.clash[course, rival]
