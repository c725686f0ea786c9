"""Pools as levels over time, and the fixtures that jobs hold."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .records import Board
from .timeline import allocate, link_before, release, seek, unlink

FOR_GOOD = NEVER - 1


@kernel
def pool_stretch(
    shop: Shop, board: Board, resource: int, amount: int, time: int, wanted: int
) -> tuple[int, int]:
    """When the pool has that much to spare, looking no further than `wanted` for the close."""
    bookings, highest = board.bookings, shop.resources[resource].size - amount
    if highest < 0:
        return NEVER, NEVER
    node = seek(board, resource, time)
    while bookings[node].value > highest:
        node = bookings[node].next
    opens = max(time, bookings[node].start)
    while bookings[node].start < wanted and bookings[node].value <= highest:
        node = bookings[node].next
    return opens, max(opens, min(wanted, bookings[node].start))


@kernel
def add_level(board: Board, resource: int, start: int, end: int, amount: int) -> None:
    first = split(board, resource, start)
    last = split(board, resource, end)
    node = first
    while node != last:
        board.bookings[node].value += amount
        node = board.bookings[node].next
    join_if_level(board, last)
    join_if_level(board, first)


@kernel
def update_hold(shop: Shop, board: Board, job: int) -> None:
    """Hold the job's fixtures over its tasks as they stand, or note until when one is out."""
    facts, hold = shop.jobs[job], board.holds[job]
    _change_hold(shop, board, job, -1)
    start, end = shop.now if facts.begun else NEVER, -NEVER
    for task in range(facts.first_task, facts.last_task):
        if board.placements[task].mode != NONE:
            start, end = (
                min(start, board.placements[task].first),
                max(end, board.placements[task].end),
            )
        elif board.totals[0].reserving:
            end = FOR_GOOD
    hold.start, hold.end, hold.refused = start, end, 0
    for index in range(facts.first_hold, facts.last_hold if start < end else 0):
        resource = shop.needs[index].resource
        opens, closes = pool_stretch(shop, board, resource, 1, start, end)
        if opens == start and closes < end:
            opens, closes = pool_stretch(shop, board, resource, 1, closes, end)
        if opens > start:
            hold.end, hold.refused = start, max(hold.refused, opens)
    _change_hold(shop, board, job, 1)


@kernel
def fixtures_free_from(shop: Shop, board: Board, job: int, time: int) -> int:
    """The first time from which the job could keep its fixtures for good."""
    facts = shop.jobs[job]
    for index in range(facts.first_hold, facts.last_hold):
        closes = time
        while closes < FOR_GOOD:
            time, closes = pool_stretch(
                shop, board, shop.needs[index].resource, 1, closes, FOR_GOOD
            )
    return time


@kernel
def _change_hold(shop: Shop, board: Board, job: int, amount: int) -> None:
    facts, hold = shop.jobs[job], board.holds[job]
    for index in range(facts.first_hold, facts.last_hold if hold.start < hold.end else 0):
        add_level(board, shop.needs[index].resource, hold.start, hold.end, amount)


@kernel
def split(board: Board, resource: int, time: int) -> int:
    """The level that starts at the time."""
    node = seek(board, resource, time)
    level = board.bookings[node]
    if level.start == time:
        return node
    rest = allocate(board, time, level.end, resource, level.value)
    level.end = time
    link_before(board, rest, level.next)
    return rest


@kernel
def join_if_level(board: Board, node: int) -> None:
    level = board.bookings[node]
    previous = board.bookings[level.previous]
    if previous.value == level.value:
        previous.end = level.end
        unlink(board, node)
        release(board, node)
