"""A search in place: take a few orders that compete off the board, and fit them in again.

Everything else stays where it is, so a step costs the same in a shop of any size, and a schedule
can be improved with few changes.
"""

from dataclasses import dataclass

from ...kernels import kernel
from .annealing import Annealing, accepts, below, troubled_task, uniform
from .booking import discard, lift, put_back
from .costs import evaluate
from .placing import is_fixed, keep_ties, place, ready_time
from .records import NEVER, NONE, Board, Shop
from .timeline import seek

_MOST_ORDERS = 6


@dataclass(slots=True)
class Lifted:
    """A task taken off the board, and where it stood."""

    task: int = NONE
    way: int = NONE
    start: int = 0
    end: int = 0
    chain: int = NONE
    key: float = 0.0
    turn: int = 0
    """The entry that is fitted in at this entry's position."""


@kernel
def refit(
    shop: Shop, board: Board, lifted: list[Lifted], annealing: Annealing, heat: float
) -> bool:
    """One step from the board, whose costs are the current ones. Tells whether it was kept."""
    seed = below(annealing, len(shop.tasks))
    if uniform(annealing) < 0.5:
        seed = troubled_task(shop, board, annealing)
    count = _lift_rivals(shop, board, lifted, annealing, seed)
    _sort_turns(lifted, count)
    for position in range(count):
        task = lifted[lifted[position].turn].task
        _fit(shop, board, task, annealing, shop.tasks[task].job != shop.tasks[seed].job)
    evaluate(shop, board, annealing.candidate)
    is_kept = not board.totals[0].overflow and accepts(annealing, heat)
    for index in range(count):
        discard(board, lifted[index].chain if is_kept else lift(shop, board, lifted[index].task))
    for index in range(0 if is_kept else count):
        was = lifted[index]
        if was.way != NONE:
            put_back(shop, board, was.task, was.way, was.start, was.end, was.chain)
    board.totals[0].overflow = 0
    return is_kept


@kernel
def _lift_rivals(
    shop: Shop, board: Board, lifted: list[Lifted], annealing: Annealing, seed: int
) -> int:
    """Lift the seed's order, and others that have what it needs while it waits or works."""
    facts, spot = shop.tasks[seed], board.spots[seed]
    spot.floor = 0
    since = min(facts.pinned, ready_time(shop, board, seed))
    until = since + shop.ways[facts.first_way].work if facts.first_way < facts.last_way else since
    until = max(until, spot.end) if spot.way != NONE else until
    spread = (until - since + 1) * (0.1 if uniform(annealing) < 0.3 else 10.0) * uniform(annealing)
    count = _lift_order(shop, board, lifted, annealing, seed, 0, -spread)
    for _ in range(1 + below(annealing, _MOST_ORDERS)):
        rival = _rival(shop, board, annealing, seed, since + below(annealing, until - since + 1))
        if rival != NONE and _is_new(shop, lifted, count, rival):
            offset = spread * (2.5 * uniform(annealing) - 1.5)
            count = _lift_order(shop, board, lifted, annealing, rival, count, offset)
    return count


@kernel
def _rival(shop: Shop, board: Board, annealing: Annealing, seed: int, time: int) -> int:
    """Whatever is next, from the time on, on a machine or worker that the seed could use."""
    facts = shop.tasks[seed]
    if facts.first_way < facts.last_way and uniform(annealing) < 0.9:
        way = shop.ways[facts.first_way + below(annealing, facts.last_way - facts.first_way)]
        lane = way.lane
        if way.first_seat < way.last_seat and (lane == NONE or uniform(annealing) < 0.4):
            seat = shop.seats[way.first_seat + below(annealing, way.last_seat - way.first_seat)]
            able = seat.last_worker - seat.first_worker
            lane = shop.skilled[seat.first_worker + below(annealing, able)].lane if able else lane
        if lane != NONE:
            return board.bookings[seek(board, lane, time)].task
    return below(annealing, len(shop.tasks))


@kernel
def _is_new(shop: Shop, lifted: list[Lifted], count: int, task: int) -> bool:
    index = 0
    while index < count and shop.tasks[lifted[index].task].job != shop.tasks[task].job:
        index += 1
    return index == count


@kernel
def _lift_order(
    shop: Shop,
    board: Board,
    lifted: list[Lifted],
    annealing: Annealing,
    first: int,
    count: int,
    offset: float,
) -> int:
    """Lift an order from a task on, or all of it. Keys follow the old starts, plus the offset."""
    order = shop.orders[shop.tasks[first].job]
    if order.tied or uniform(annealing) < 0.3:
        first = order.first_task
    since = count
    for task in range(first, order.last_task):
        was, spot, facts = lifted[count], board.spots[task], shop.tasks[task]
        was.task, was.way, was.start, was.end = task, spot.way, spot.start, spot.end
        was.key = offset + (spot.start if spot.way != NONE else facts.release)
        for index in range(facts.first_before, facts.last_before):
            if first <= shop.arcs[index].before:
                was.key = max(was.key, lifted[since + shop.arcs[index].before - first].key)
        if is_fixed(shop, task):
            was.key = -1e15 * (1 + facts.begun + uniform(annealing))
        was.chain = lift(shop, board, task)
        count += 1
    return count


@kernel
def _sort_turns(lifted: list[Lifted], count: int) -> None:
    for entry in range(count):
        position = entry
        while position and lifted[lifted[position - 1].turn].key > lifted[entry].key:
            lifted[position].turn = lifted[position - 1].turn
            position -= 1
        lifted[position].turn = entry


@kernel
def _fit(shop: Shop, board: Board, task: int, annealing: Annealing, may_stay: bool) -> None:
    """Place a task as early as it can go or, if changes have a price, perhaps where it was."""
    facts, spot = shop.tasks[task], board.spots[task]
    spot.floor, spot.wanted_way = 0, NONE
    spot.crew_choice = below(annealing, 64) if uniform(annealing) < 0.2 else 0
    ready, ways = ready_time(shop, board, task), facts.last_way - facts.first_way
    earliest, latest = ready, NEVER
    if ready <= facts.baseline_start < NEVER and uniform(annealing) < (0.9 if may_stay else 0.3):
        earliest, latest = facts.baseline_start, facts.baseline_start
        for way in range(facts.first_way, facts.last_way):
            spot.wanted_way = way if shop.ways[way].lane == facts.baseline_lane else spot.wanted_way
    elif ways > 1 and uniform(annealing) < 0.1:
        spot.wanted_way = facts.first_way + below(annealing, ways)
    while not place(shop, board, task, earliest, latest) and spot.wanted_way != NONE:
        earliest, latest, spot.wanted_way = ready, NEVER, NONE
    keep_ties(shop, board, facts.job)
