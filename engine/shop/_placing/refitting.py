"""A search in place: take a few orders that compete off the board, and fit them in again.

Everything else stays where it is, so a step costs the same in a shop of any size, and a schedule
can be improved with few changes.
"""

import math

from ...kernels import kernel
from .annealing import Annealing, accepts, below, troubled_task, uniform
from .booking import discard, lift, put_back, restore
from .costs import evaluate, has_moved, order_end, squared_shift
from .placing import is_fixed, keep_ties, place, ready_time
from .records import NEVER, NONE, Board, Lifted, Shop
from .timeline import seek

_MOST_ORDERS = 6


@kernel
def refit(
    shop: Shop, board: Board, lifted: list[Lifted], annealing: Annealing, seed: int, heat: float
) -> bool:
    """One step around a task, from the board whose costs are the current ones. Tells whether it
    was kept."""
    count = _lift_rivals(shop, board, lifted, annealing, seed)
    _sort_turns(lifted, count)
    for position in range(count):
        was = lifted[lifted[position].turn]
        _fit(shop, board, was, annealing, shop.tasks[was.task].job != shop.tasks[seed].job)
    evaluate(shop, board, annealing.candidate)
    is_kept = not board.totals[0].overflow and accepts(annealing, heat)
    for index in range(count):
        spare = lifted[index].chain if is_kept else lift(shop, board, lifted[index].task)
        discard(shop, board, NONE if lifted[index].is_back else spare)
    for index in range(0 if is_kept else count):
        was = lifted[index]
        if was.way != NONE:
            put_back(shop, board, was.task, was.way, was.start, was.end, was.chain)
    board.totals[0].overflow = 0
    return is_kept


@kernel
def any_seed(shop: Shop, board: Board, annealing: Annealing) -> int:
    is_aimed = uniform(annealing) < 0.5
    return troubled_task(shop, board, annealing) if is_aimed else below(annealing, len(shop.tasks))


@kernel
def moved_seed(shop: Shop, board: Board, annealing: Annealing) -> int:
    """One of the tasks that have left their baseline, or NONE. Those that cost more are
    likelier."""
    chosen, total = NONE, 0.0
    for task in range(len(shop.tasks)):
        if has_moved(shop, board, task) and not board.spots[task].anchored:
            job = shop.tasks[task].job
            weight = 6.0 if order_end(shop, board, job) > shop.orders[job].due else 1.0
            weight += shop.terms[0].shifts * squared_shift(shop, board, task)
            total += weight
            chosen = task if uniform(annealing) * total < weight else chosen
    return chosen


@kernel
def _lift_rivals(
    shop: Shop, board: Board, lifted: list[Lifted], annealing: Annealing, seed: int
) -> int:
    """Lift the seed's order, and others that have what it needs while it waits or works."""
    facts, spot = shop.tasks[seed], board.spots[seed]
    spot.floor = 0
    since = min(facts.baseline_start, ready_time(shop, board, seed))
    since = facts.pinned if facts.pinned < NEVER else since
    until = since + shop.ways[facts.first_way].work if facts.first_way < facts.last_way else since
    until = max(until, spot.end) if spot.way != NONE else until
    spread = (until - since + 1) * (0.1 if uniform(annealing) < 0.3 else 10.0) * uniform(annealing)
    count = _lift_order(shop, board, lifted, annealing, seed, 0, -spread)
    for _ in range(1 + below(annealing, _MOST_ORDERS)):
        task, time = seed, since + below(annealing, until - since + 1)
        if facts.pinned < NEVER and count:  # pinned work can only trade crews, often in a ring
            was = lifted[below(annealing, count)]
            if was.way != NONE:
                task, time = was.task, was.start + below(annealing, was.end - was.start + 1)
        rival = _rival(shop, board, annealing, task, time)
        if rival != NONE and _is_new(shop, lifted, count, rival):
            offset = spread * (2.5 * uniform(annealing) - 1.5)
            count = _lift_order(shop, board, lifted, annealing, rival, count, offset)
    return count


@kernel
def _rival(shop: Shop, board: Board, annealing: Annealing, seed: int, time: int) -> int:
    """Whatever is next, from the time on, on a machine or worker that the seed could use."""
    facts = shop.tasks[seed]
    order = shop.orders[facts.job]
    if order.first_hold < order.last_hold and uniform(annealing) < 0.4:
        return _fixture_holder(shop, board, annealing, shop.needs[order.first_hold].lane, time)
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
def _fixture_holder(shop: Shop, board: Board, annealing: Annealing, lane: int, time: int) -> int:
    """The first task of an order that has the fixture at the time, or gets it soon after."""
    chosen, nearest = NONE, math.inf
    for job in range(len(shop.orders)):
        order, hold = shop.orders[job], board.holds[job]
        if max(hold.start, time) < hold.end and shop.needs[order.first_hold].lane == lane:
            distance = (hold.end - time) * uniform(annealing)
            chosen, nearest = (
                (order.first_task, distance) if distance < nearest else (chosen, nearest)
            )
    return chosen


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
    """Lift an order from a task on, or all of it, or one fixed task. Keys follow the old starts,
    plus the offset."""
    order = shop.orders[shop.tasks[first].job]
    last = order.last_task
    if is_fixed(shop, first) and not order.tied:
        last = first + 1
    elif order.tied or uniform(annealing) < 0.3:
        first = order.first_task
    since = count
    for task in range(first, last):
        was, spot, facts = lifted[count], board.spots[task], shop.tasks[task]
        if spot.anchored:
            continue
        was.task, was.way, was.start, was.end = task, spot.way, spot.start, spot.end
        was.key, was.is_back = offset + facts.release, 0
        if spot.way != NONE:
            was.key = offset + min(spot.start, facts.baseline_start)
        if is_fixed(shop, task):
            was.key = -1e15 * (1 + facts.begun + uniform(annealing))
        for earlier in range(since, count if was.key > -1e15 else since):
            if _follows(shop, task, lifted[earlier].task):
                was.key = max(was.key, lifted[earlier].key)
        was.chain = lift(shop, board, task)
        count += 1
    return count


@kernel
def _follows(shop: Shop, task: int, other: int) -> bool:
    index, last = shop.tasks[task].first_before, shop.tasks[task].last_before
    while index < last and shop.arcs[index].before != other:
        index += 1
    return index < last


@kernel
def _sort_turns(lifted: list[Lifted], count: int) -> None:
    for entry in range(count):
        position = entry
        while position and lifted[lifted[position - 1].turn].key > lifted[entry].key:
            lifted[position].turn = lifted[position - 1].turn
            position -= 1
        lifted[position].turn = entry


@kernel
def _fit(shop: Shop, board: Board, was: Lifted, annealing: Annealing, may_stay: bool) -> None:
    """Place a task as early as it can go or, if changes have a price, perhaps where it was."""
    task = was.task
    facts, spot = shop.tasks[task], board.spots[task]
    spot.floor, spot.wanted_way = 0, NONE
    spot.crew_choice = (
        below(annealing, 64) if uniform(annealing) < 0.2 + 0.4 * is_fixed(shop, task) else 0
    )
    ready, ways = ready_time(shop, board, task), facts.last_way - facts.first_way
    if shop.terms[0].shifts and facts.baseline_start < NEVER:
        ready = max(ready, facts.baseline_start)
    earliest, latest = ready, NEVER
    if ready <= facts.baseline_start < NEVER and uniform(annealing) < (0.97 if may_stay else 0.6):
        if (
            was.way != NONE
            and was.start == facts.baseline_start
            and not shop.orders[facts.job].tied
        ):
            was.is_back = restore(shop, board, was)
            if was.is_back:
                return
        earliest, latest = facts.baseline_start, facts.baseline_start
        for way in range(facts.first_way, facts.last_way):
            spot.wanted_way = way if shop.ways[way].lane == facts.baseline_lane else spot.wanted_way
        if was.way != NONE and shop.ways[was.way].lane == facts.baseline_lane:
            spot.wanted_way = was.way
    elif ways > 1 and uniform(annealing) < 0.1:
        spot.wanted_way = facts.first_way + below(annealing, ways)
    while not place(shop, board, task, earliest, latest) and (
        spot.wanted_way != NONE or latest < NEVER
    ):
        earliest, latest, spot.wanted_way = ready, NEVER, NONE
    keep_ties(shop, board, facts.job)
