"""Putting a run on the board and taking it off again, in changes that can be undone."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .._core.timing import energy_cost
from .budgets import can_afford, fund
from .levels import add_flows
from .pools import add_level, pool_stretch, update_hold
from .records import SOUND, WORK, Board, Booking, Placement, Position, Trial
from .stays import review, review_onwards, set_state, update_blocks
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
        booking = board.bookings[node]
        booking.task, booking.sibling = trial.task, chain
        booking.setup, booking.prepared = entry.setup, entry.prepared
        totals.pool_claims += entry.resource >= shop.first_pool
        chain = node
    member = trial.task
    if board.placements[member].next_member == NONE:
        board.placements[member].choice = trial.mode
    while member != NONE:
        note(board, member)
        placed = board.placements[member]
        placed.mode, placed.leader = placed.choice, trial.task
        placed.first, placed.start, placed.end = trial.first, trial.start, trial.end
        placed.chain = chain if member == trial.task else NONE
        member = placed.next_member
    _enter(shop, board, trial.task)
    return True


@kernel
def rebook(shop: Shop, board: Board, positions: list[Position], leader: int) -> None:
    """Put a run back where it stood. There must be room for it."""
    member = leader
    while member != NONE:
        note(board, member)
        placed, was = board.placements[member], positions[member]
        placed.mode, placed.choice, placed.chain = was.mode, was.mode, was.chain
        placed.first, placed.start, placed.end = was.first, was.start, was.end
        placed.leader, placed.next_member = leader, was.next_member
        member = was.next_member
    _enter(shop, board, leader)


@kernel
def has_room(shop: Shop, board: Board, positions: list[Position], leader: int) -> bool:
    """Whether none of a run is on the board, and its bookings collide with nothing."""
    member, node = leader, positions[leader].chain
    while member != NONE:
        if board.placements[member].mode != NONE:
            return False
        member = positions[member].next_member
    while node != NONE and fits(shop, board, board.bookings[node]):
        node = board.bookings[node].sibling
    return node == NONE


@kernel
def restore(shop: Shop, board: Board, positions: list[Position], leader: int) -> bool:
    """Put a run back where it stood, if it has room and leaves every stay as sound as it was."""
    totals, member = board.totals[0], leader
    unsound = totals.squeezed + totals.unprepared
    while member != NONE:
        if not can_afford(shop, board, member, positions[member].mode):
            return False
        member = positions[member].next_member
    if not has_room(shop, board, positions, leader):
        return False
    rebook(shop, board, positions, leader)
    if totals.squeezed + totals.unprepared > unsound:
        unbook(shop, board, leader)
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
def unbook(shop: Shop, board: Board, leader: int) -> None:
    """Take a whole run off the board. Its chain is left to `rebook` or to `discard`."""
    node, totals = board.placements[leader].chain, board.totals[0]
    while node != NONE:
        booking = board.bookings[node]
        if booking.resource >= shop.first_pool:
            add_level(board, booking.resource, booking.start, booking.end, -booking.value)
        elif booking.resource != NONE:
            unlink(board, node)
            board.busy[booking.resource].end = -NEVER
            if _is_reviewed(shop, board, booking.resource):
                set_state(shop, board, node, 0, SOUND)
                review_onwards(shop, board, booking.next)
        node = booking.sibling
    totals.removals += 1
    member = leader
    while member != NONE:
        note(board, member)
        add_flows(shop, board, member, -1)
        board.placements[member].mode = NONE
        member = board.placements[member].next_member
    while leader != NONE:
        member, placed = leader, board.placements[leader]
        leader, placed.leader, placed.next_member = placed.next_member, member, NONE
        _follow_with_holds(shop, board, member)


@kernel
def remove(shop: Shop, board: Board, leader: int) -> None:
    """Take a whole run off the board for good."""
    unbook(shop, board, leader)
    discard(shop, board, board.placements[leader].chain)


@kernel
def discard(shop: Shop, board: Board, chain: int) -> None:
    """Free a chain that is off the board, unless undoing or a repair may want it again."""
    if chain == NONE:
        return
    head, totals = board.bookings[chain], board.totals[0]
    was = board.before[head.task]
    if head.epoch < totals.epoch or (
        0 < totals.change == was.change and was.mode != NONE and was.chain == chain
    ):
        return
    while chain != NONE:
        totals.pool_claims -= board.bookings[chain].resource >= shop.first_pool
        release(board, chain)
        chain = board.bookings[chain].sibling


@kernel
def begin_change(board: Board) -> None:
    totals = board.totals[0]
    totals.changes_made += 1
    totals.change, totals.noted = totals.changes_made, 0


@kernel
def keep_change(shop: Shop, board: Board) -> None:
    board.totals[0].change = 0
    for index in range(board.totals[0].noted):
        placed, was = board.placements[board.noted[index]], board.before[board.noted[index]]
        if was.mode != NONE and (placed.mode == NONE or placed.chain != was.chain):
            discard(shop, board, was.chain)


@kernel
def undo_change(shop: Shop, board: Board) -> None:
    for index in range(board.totals[0].noted):
        task = board.noted[index]
        clear_floors(board.placements[task])
        if board.placements[task].mode != NONE:
            remove(shop, board, board.placements[task].leader)
    for index in range(board.totals[0].noted):
        task = board.noted[index]
        if board.before[task].mode != NONE and board.before[task].leader == task:
            rebook(shop, board, board.before, task)
    board.totals[0].change = 0


@kernel
def clear_floors(placed: Placement) -> None:
    placed.first_floor, placed.floor, placed.end_floor, placed.stays_until = 0, 0, 0, 0


@kernel
def note_position(placed: Placement, position: Position) -> None:
    position.mode, position.chain = placed.mode, placed.chain
    position.first, position.start, position.end = placed.first, placed.start, placed.end
    position.leader, position.next_member = placed.leader, placed.next_member


@kernel
def note(board: Board, task: int) -> None:
    """Where it stands, if the present change has not touched it yet."""
    totals = board.totals[0]
    if totals.change and board.before[task].change != totals.change:
        note_position(board.placements[task], board.before[task])
        board.before[task].change, board.noted[totals.noted] = totals.change, task
        totals.noted += 1


@kernel
def _enter(shop: Shop, board: Board, leader: int) -> None:
    """Link a run's bookings into their resources, once its members know their places."""
    node, energy = board.placements[leader].chain, 0.0
    while node != NONE:
        booking = board.bookings[node]
        resource, start, end = booking.resource, booking.start, booking.end
        if resource >= shop.first_pool:
            add_level(board, resource, start, end, booking.value)
            energy += booking.value * energy_cost(shop, resource, start, end)
        elif resource != NONE:
            booking.leaves = end
            link_before(board, node, seek(board, resource, start))
            if _is_reviewed(shop, board, resource):
                review(shop, board, node)
                review_onwards(shop, board, booking.next)
        node = booking.sibling
    member = leader
    while member != NONE:
        placed = board.placements[member]
        placed.energy_cost, energy = energy, 0.0
        placed.sent = (
            _sent(shop, board, placed) if shop.modes[placed.mode].lot_parts else placed.end
        )
        fund(shop, board, member, placed.mode)
        add_flows(shop, board, member, 1)
        _follow_with_holds(shop, board, member)
        member = placed.next_member


@kernel
def _sent(shop: Shop, board: Board, placed: Placement) -> int:
    """When its send-ahead lot is done. A chain has the pieces of the work last first."""
    mode = shop.modes[placed.mode]
    if mode.sent == 0:
        return -NEVER
    if mode.batch != NONE:
        return placed.start + mode.sent
    left, node = mode.work - mode.sent, placed.chain
    while node != NONE:
        piece = board.bookings[node]
        if piece.resource == NONE and piece.value == WORK:
            if left < piece.end - piece.start:
                return piece.end - left
            left -= piece.end - piece.start
        node = piece.sibling
    return placed.start


@kernel
def _is_reviewed(shop: Shop, board: Board, resource: int) -> bool:
    if resource >= shop.first_worker:
        return False
    return shop.resources[resource].families > 0 or board.totals[0].neighbours == 1


@kernel
def _follow_with_holds(shop: Shop, board: Board, task: int) -> None:
    job = shop.tasks[task].job
    if shop.jobs[job].first_hold < shop.jobs[job].last_hold:
        update_hold(shop, board, job)
    if board.totals[0].neighbours:
        update_blocks(shop, board, task)
