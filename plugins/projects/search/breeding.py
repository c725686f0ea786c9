"""One child after another: cross two lists, place the result, and pull it tight from both ends.

The pulling is Valls, Ballestín and Quintanilla's double justification. A child takes the place of
its nearest kin if it is much like them, and otherwise of the worst, which keeps the stock varied.
"""

from typing import NamedTuple

from numpy import float64
from numpy.typing import NDArray

from ganttry.engine.kernels import below, by_reference, kernel

from ..matching import Seating
from .choosing import choose_and_place, overspent, vary_ways
from .encoding import BACKWARD, FORWARD, Draft, Ints, Staff, Work
from .placing import close_up, mirror, place_all, sort_by_start
from .staffing import staff_all

_MOST_MOVES = 2
_MOST_SHUFFLES = 200
_REACH = 6
"""A move passes at most one activity in this many."""
_STAFFING_TRIES = 20
_UNAFFORDABLE = 1 << 40
_NOWHERE = -1


class Stock(NamedTuple):
    """Schedules by member and activity. The last member is the best that is valid and staffed."""

    starts: Ints
    orders: Ints
    ways: Ints
    costs: Ints
    serves: Ints
    """The crews of the last member."""
    scarcity: NDArray[float64]
    taken: Ints
    dice: Ints
    founded: Ints
    """One number: how many members there are so far."""


@kernel
def breed(
    work: Work,
    draft: Draft,
    staff: Staff,
    seating: Seating,
    stock: Stock,
    size: int,
    kin: int,
    children: int,
) -> None:
    """Among the first `size` members. Those whose starts differ by at most `kin` in all are kin."""
    _breed(
        by_reference(work),
        by_reference(draft),
        by_reference(staff),
        by_reference(seating),
        by_reference(stock),
        size,
        kin,
        children,
    )


@kernel
def _breed(
    work: Work,
    draft: Draft,
    staff: Staff,
    seating: Seating,
    stock: Stock,
    size: int,
    kin: int,
    children: int,
) -> None:
    for _ in range(children):
        side, founded = below(stock.dice, 2), stock.founded[0]
        if founded < size:
            # The first member is the seed as it is, and the others are shuffled descendants.
            mother = father = below(stock.dice, founded)
            moves = min(len(draft.order), _MOST_SHUFFLES) * (founded > 0)
        else:
            mother, father = _pick(stock, size), _pick(stock, size)
            moves = below(stock.dice, _MOST_MOVES + 1)
        _cross(work, draft, stock, mother, father, side)
        for _ in range(moves):
            _move(work, draft, stock, side)
        for _ in range(1 + moves // 4):
            vary_ways(work, draft, stock.dice)
        cost = _grow(work, draft, staff, seating, stock, side)
        place = founded if founded < size else _place_for(draft, stock, size, kin, cost)
        stock.founded[0] += founded < size
        if place != _NOWHERE:
            _keep(draft, stock, place, cost)


@kernel
def _pick(stock: Stock, size: int) -> int:
    one, other = below(stock.dice, size), below(stock.dice, size)
    return one if stock.costs[one] < stock.costs[other] else other


@kernel
def _cross(work: Work, draft: Draft, stock: Stock, mother: int, father: int, side: int) -> None:
    """The mother's list, with one stretch of it filled from the father's."""
    count = len(draft.order)
    one, other = below(stock.dice, count + 1), below(stock.dice, count + 1)
    for activity in range(count):
        stock.taken[activity] = 0
    filled = 0
    for parent, until in ((mother, min(one, other)), (father, max(one, other)), (mother, count)):
        for activity in stock.orders[parent, side]:
            if filled < until and not stock.taken[activity]:
                draft.order[filled], stock.taken[activity] = activity, 1
                draft.ways[activity] = stock.ways[parent, activity]
                filled += 1


@kernel
def _move(work: Work, draft: Draft, stock: Stock, side: int) -> None:
    """Take one activity some way up or down the list, with what has to stay ahead or behind."""
    count = len(draft.order)
    origin, step = below(stock.dice, count), 1 - 2 * below(stock.dice, 2)
    links = side if step > 0 else 1 - side
    for activity in range(count):
        stock.taken[activity] = 0
    draft.spare[0], stock.taken[draft.order[origin]] = draft.order[origin], 1
    carried, position, hole = 1, origin + step, origin
    passes = 1 + below(stock.dice, 1 + count // _REACH)
    while passes and 0 <= position < count:
        activity = draft.order[position]
        for link in range(work.first_link[links, activity], work.first_link[links, activity + 1]):
            stock.taken[activity] |= stock.taken[work.linked[links, link]]
        if stock.taken[activity]:
            draft.spare[carried] = activity
            carried += 1
        else:
            draft.order[hole] = activity
            hole += step
            passes -= 1
        position += step
    for index in range(carried):
        draft.order[hole + step * index] = draft.spare[index]


@kernel
def _grow(work: Work, draft: Draft, staff: Staff, seating: Seating, stock: Stock, side: int) -> int:
    """Leaves the draft as early as it goes, in order of its starts. Returns its cost."""
    length = choose_and_place(work, draft, side, stock.dice)
    for _ in range(2 - side):
        mirror(draft, length)
        side = 1 - side
        length = close_up(work, draft, side) if work.varies else place_all(work, draft, side)
    sort_by_start(draft, length)
    if overspent(work, draft):
        return _UNAFFORDABLE + overspent(work, draft)
    record = len(stock.costs) - 1
    if length < stock.costs[record] and len(work.masters):
        length = _staffed(work, draft, staff, seating, stock, length)
    if length < stock.costs[record]:
        _keep(draft, stock, record, length)
        for activity in range(len(draft.order)):
            for worker in range(len(work.masters)):
                stock.serves[activity, worker] = staff.serves[activity, worker]
    return length


@kernel
def _staffed(
    work: Work, draft: Draft, staff: Staff, seating: Seating, stock: Stock, length: int
) -> int:
    """Only a schedule that would be a record is worth the search for its crews."""
    for activity in range(len(draft.order)):
        stock.taken[activity] = draft.starts[activity]
        for worker in range(len(work.masters)):
            staff.price[activity, worker] = stock.scarcity[worker]
    staffed = length
    for _ in range(_STAFFING_TRIES):
        for activity in range(len(draft.order)):
            draft.starts[activity] = stock.taken[activity]
        staffed = staff_all(work, draft, staff, seating)
        if staffed < stock.costs[len(stock.costs) - 1]:
            break
    sort_by_start(draft, staffed)
    return staffed


@kernel
def _place_for(draft: Draft, stock: Stock, size: int, kin: int, cost: int) -> int:
    worst = first = below(stock.dice, size)
    for turn in range(size):
        member = first + turn - size * (first + turn >= size)
        if stock.costs[member] > stock.costs[worst]:
            worst = member
    if cost > stock.costs[worst]:
        return _NOWHERE
    rival = worst
    for member in range(size):
        if _is_kin(draft, stock, member, kin):
            if cost > stock.costs[member]:
                return _NOWHERE
            rival = member
    return rival


@kernel
def _is_kin(draft: Draft, stock: Stock, member: int, kin: int) -> bool:
    distance = 0
    for activity in range(len(draft.starts)):
        distance += abs(draft.starts[activity] - stock.starts[member, activity])
    return distance <= kin


@kernel
def _keep(draft: Draft, stock: Stock, member: int, cost: int) -> None:
    stock.costs[member] = cost
    length = 0
    for index in range(len(draft.order)):
        stock.starts[member, index] = draft.starts[index]
        stock.ways[member, index] = draft.ways[index]
        stock.orders[member, FORWARD, index] = draft.order[index]
        length = max(length, draft.ends[index])
    mirror(draft, length)
    for index in range(len(draft.order)):
        stock.orders[member, BACKWARD, index] = draft.order[index]
    mirror(draft, length)
