"""Putting a task's bookings on the board, and taking them off again."""

from ...kernels import kernel
from .._core.records import NONE, Shop
from .budgets import can_afford, fund
from .machines import next_with_family, review_changeover, set_changeover
from .pools import add_level, pool_stretch, update_hold
from .records import Board, Booking, Former, Trial
from .timeline import allocate, link_before, release, seek, unlink


@kernel
def book(shop: Shop, board: Board, trial: Trial) -> bool:
    """Book what a trial claims, unless the board has run out of room."""
    totals = board.totals[0]
    room = len(board.bookings) - totals.used + totals.freed_count - 2 * totals.pool_claims
    if room < 3 * (trial.last_claim - trial.first_claim) + 4 * len(shop.resources):
        totals.overflow = 1
        return False
    chain = NONE
    for index in range(trial.first_claim, trial.last_claim):
        entry = board.claims[index]
        node = allocate(board, entry.start, entry.end, entry.resource, entry.value)
        board.bookings[node].task, board.bookings[node].sibling = trial.task, chain
        totals.pool_claims += entry.resource >= shop.first_pool
        chain = node
    rebook(shop, board, trial.task, trial.mode, trial.start, trial.end, chain)
    return True


@kernel
def rebook(
    shop: Shop, board: Board, task: int, mode: int, start: int, end: int, chain: int
) -> None:
    """Link a chain of bookings, for which there must be room, into their resources."""
    placed = board.placements[task]
    placed.mode, placed.start, placed.end, placed.chain = mode, start, end, chain
    fund(shop, board, task, mode)
    while chain != NONE:
        booking = board.bookings[chain]
        if booking.resource >= shop.first_pool:
            add_level(board, booking.resource, booking.start, booking.end, booking.value)
        elif booking.resource != NONE:
            link_before(board, chain, seek(board, booking.resource, booking.start))
            if shop.resources[booking.resource].families:
                review_changeover(shop, board, chain)
                review_changeover(shop, board, next_with_family(board, booking.next))
        chain = booking.sibling
    _follow_with_hold(shop, board, task)


@kernel
def restore(shop: Shop, board: Board, was: Former) -> bool:
    """Put a lifted task back where it was, if it and the changeovers still have room."""
    node, squeezed = was.chain, board.totals[0].squeezed
    if not can_afford(shop, board, was.task, was.mode):
        return False
    while node != NONE:
        if not fits(shop, board, board.bookings[node]):
            return False
        node = board.bookings[node].sibling
    rebook(shop, board, was.task, was.mode, was.start, was.end, was.chain)
    if board.totals[0].squeezed > squeezed:
        unbook(shop, board, was.task)
        return False
    return True


@kernel
def fits(shop: Shop, board: Board, claim: Booking) -> bool:
    """Whether its resource has room for it."""
    resource, start, end = claim.resource, claim.start, claim.end
    if resource >= shop.first_pool:
        opens, closes = pool_stretch(shop, board, resource, claim.value, start, end)
        return opens == start and closes == end
    return resource == NONE or board.bookings[seek(board, resource, start)].start >= end


@kernel
def unbook(shop: Shop, board: Board, task: int) -> int:
    """Take a task off the board. Returns its chain, to `rebook` or to `discard`."""
    placed = board.placements[task]
    if placed.mode == NONE:
        return NONE
    node = placed.chain
    while node != NONE:
        booking = board.bookings[node]
        if booking.resource >= shop.first_pool:
            add_level(board, booking.resource, booking.start, booking.end, -booking.value)
        elif booking.resource != NONE:
            unlink(board, node)
            if shop.resources[booking.resource].families:
                set_changeover(board, node, 0, 0)
                review_changeover(shop, board, next_with_family(board, booking.next))
        node = booking.sibling
    placed.mode = NONE
    board.totals[0].removals += 1
    _follow_with_hold(shop, board, task)
    return placed.chain


@kernel
def discard(shop: Shop, board: Board, chain: int) -> None:
    while chain != NONE:
        board.totals[0].pool_claims -= board.bookings[chain].resource >= shop.first_pool
        release(board, chain)
        chain = board.bookings[chain].sibling


@kernel
def _follow_with_hold(shop: Shop, board: Board, task: int) -> None:
    job = shop.tasks[task].job
    if shop.jobs[job].first_hold < shop.jobs[job].last_hold:
        update_hold(shop, board, job)
