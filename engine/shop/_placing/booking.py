"""Putting a task's bookings on the board, and taking them off again."""

from ...kernels import kernel
from .budgets import can_afford, fund
from .machines import next_with_family, review_changeover, set_changeover
from .pools import add_level, pool_stretch, update_hold
from .records import NONE, Board, Booking, Lifted, Shop, Trial
from .timeline import allocate, link_before, release, seek, unlink


@kernel
def commit(shop: Shop, board: Board, trial: Trial) -> bool:
    """Book what a trial claims, unless the board has run out of room."""
    totals = board.totals[0]
    room = len(board.bookings) - totals.used + totals.freed_count - 2 * totals.pool_claims
    if room < 3 * (trial.last_claim - trial.first_claim) + 4 * len(shop.lanes):
        totals.overflow = 1
        return False
    chain = NONE
    for index in range(trial.first_claim, trial.last_claim):
        entry = board.claims[index]
        node = allocate(board, entry.start, entry.end, entry.lane, entry.value)
        board.bookings[node].task, board.bookings[node].sibling = trial.task, chain
        totals.pool_claims += entry.lane >= shop.first_pool
        chain = node
    put_back(shop, board, trial.task, trial.way, trial.start, trial.end, chain)
    return True


@kernel
def put_back(
    shop: Shop, board: Board, task: int, way: int, start: int, end: int, chain: int
) -> None:
    """Link a chain of bookings, for which there must be room, into their lanes."""
    spot = board.spots[task]
    spot.way, spot.start, spot.end, spot.chain = way, start, end, chain
    fund(shop, board, task, way)
    while chain != NONE:
        booking = board.bookings[chain]
        if booking.lane >= shop.first_pool:
            add_level(board, booking.lane, booking.start, booking.end, booking.value)
        elif booking.lane != NONE:
            link_before(board, chain, seek(board, booking.lane, booking.start))
            if shop.lanes[booking.lane].families:
                review_changeover(shop, board, chain)
                review_changeover(shop, board, next_with_family(board, booking.next))
        chain = booking.sibling
    _follow_with_hold(shop, board, task)


@kernel
def restore(shop: Shop, board: Board, was: Lifted) -> bool:
    """Put a lifted task back where it was, if it and the changeovers still have room."""
    node, squeezed = was.chain, board.totals[0].squeezed
    if not can_afford(shop, board, was.task, was.way):
        return False
    while node != NONE:
        if not fits(shop, board, board.bookings[node]):
            return False
        node = board.bookings[node].sibling
    put_back(shop, board, was.task, was.way, was.start, was.end, was.chain)
    if board.totals[0].squeezed > squeezed:
        lift(shop, board, was.task)
        return False
    return True


@kernel
def fits(shop: Shop, board: Board, claim: Booking) -> bool:
    """Whether its lane has room for it."""
    lane, start, end = claim.lane, claim.start, claim.end
    if lane >= shop.first_pool:
        opens, closes = pool_stretch(shop, board, lane, claim.value, start, end)
        return opens == start and closes == end
    return lane == NONE or board.bookings[seek(board, lane, start)].start >= end


@kernel
def lift(shop: Shop, board: Board, task: int) -> int:
    """Take a task off the board. Returns its chain, to `put_back` or to `discard`."""
    spot = board.spots[task]
    if spot.way == NONE:
        return NONE
    node = spot.chain
    while node != NONE:
        booking = board.bookings[node]
        if booking.lane >= shop.first_pool:
            add_level(board, booking.lane, booking.start, booking.end, -booking.value)
        elif booking.lane != NONE:
            unlink(board, node)
            if shop.lanes[booking.lane].families:
                set_changeover(board, node, 0, 0)
                review_changeover(shop, board, next_with_family(board, booking.next))
        node = booking.sibling
    spot.way = NONE
    board.totals[0].lifts += 1
    _follow_with_hold(shop, board, task)
    return spot.chain


@kernel
def discard(shop: Shop, board: Board, chain: int) -> None:
    while chain != NONE:
        board.totals[0].pool_claims -= board.bookings[chain].lane >= shop.first_pool
        release(board, chain)
        chain = board.bookings[chain].sibling


@kernel
def _follow_with_hold(shop: Shop, board: Board, task: int) -> None:
    job = shop.tasks[task].job
    if shop.orders[job].first_hold < shop.orders[job].last_hold:
        update_hold(shop, board, job)
