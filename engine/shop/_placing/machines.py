"""Gaps on a machine, with room for the changeovers on both sides.

Changeovers are not booked. Each booking knows how long its own is, and whether it still fits.
"""

from ...kernels import kernel
from .records import ANY, NEVER, NONE, Board, Shop, Trial, Way
from .timeline import advance, retreat, seek, time_on, window_at


@kernel
def find_gap(
    shop: Shop, board: Board, trial: Trial, time: int, latest: int
) -> tuple[int, int, int]:
    """The next gap, if it opens by `latest`, that might take the work: when it opens and
    closes, and when the booking behind it ends."""
    way = shop.ways[trial.way]
    if way.lane == NONE:
        return time, NEVER, NEVER
    bookings = board.bookings
    need = 1 if way.interrupt == ANY else way.work
    resumes = shop.tasks[trial.task].begun and way.interrupt != ANY
    node = seek(board, way.lane, shop.now if resumes else time)
    while time + need <= trial.latest_end and time <= latest:
        following = bookings[node]
        if following.start - time >= need:
            opens, closes = _usable_part(shop, board, trial, node, time)
            if opens > latest:
                break
            if opens < closes and advance(shop, board, way.lane, opens, need) <= closes:
                return opens, closes, NEVER if resumes else following.end
        if resumes or following.start >= NEVER:
            break
        time, node = following.end, following.next
    return NEVER, NEVER, NEVER


@kernel
def added_changeover(shop: Shop, board: Board, way: Way, start: int) -> int:
    """By how much work that starts then would lengthen its machine's changeovers."""
    if way.lane == NONE or way.family == NONE:
        return 0
    node = seek(board, way.lane, start)
    before = _family_before(board, node)
    after = board.bookings[next_with_family(board, node)].value
    direct = _changeover(shop, way.lane, before, after)
    into = _changeover(shop, way.lane, before, way.family)
    return max(0, into + _changeover(shop, way.lane, way.family, after) - direct)


@kernel
def next_with_family(board: Board, node: int) -> int:
    """The first booking from this one on that has a family, or else the end of the lane."""
    while board.bookings[node].value == NONE and board.bookings[node].start < NEVER:
        node = board.bookings[node].next
    return node


@kernel
def review_changeover(shop: Shop, board: Board, node: int) -> None:
    """Work out a booking's changeover again, after a change before it on its machine."""
    bookings, booking = board.bookings, board.bookings[node]
    if booking.value == NONE:
        return
    room, at = 0, node
    while True:
        previous = bookings[bookings[at].previous]
        room += time_on(shop, board, booking.lane, max(previous.end, shop.now), bookings[at].start)
        if previous.value != NONE or previous.task == NONE:
            break
        at = bookings[at].previous
    needed = _changeover(shop, booking.lane, previous.value, booking.value)
    resumes = shop.tasks[booking.task].begun and booking.start == shop.now
    if previous.task == booking.task or (resumes and _keeps_machine(shop, board, booking.task)):
        needed = 0
    set_changeover(board, node, needed, 1 if room < needed else 0)


@kernel
def set_changeover(board: Board, node: int, needed: int, squeezed: int) -> None:
    booking, totals = board.bookings[node], board.totals[0]
    totals.changeover += needed - booking.changeover
    totals.squeezed += squeezed - booking.squeezed
    booking.changeover, booking.squeezed = needed, squeezed


@kernel
def _keeps_machine(shop: Shop, board: Board, task: int) -> bool:
    return shop.ways[board.spots[task].way].interrupt != ANY


@kernel
def _usable_part(shop: Shop, board: Board, trial: Trial, node: int, time: int) -> tuple[int, int]:
    way, bookings = shop.ways[trial.way], board.bookings
    lane, closes = way.lane, min(NEVER, bookings[node].start)
    if shop.lanes[lane].families:
        family = _family_before(board, node)
        resumes = shop.tasks[trial.task].begun and way.interrupt != ANY
        needed = 0 if resumes else _changeover(shop, lane, family, way.family)
        if needed:
            free = max(shop.now, bookings[bookings[node].previous].end)
            time = max(time, advance(shop, board, lane, free, needed))
        owed = _owed(shop, board, node, family if way.family == NONE else way.family)
        if owed > 0:
            closes = retreat(shop, board, lane, closes, owed)
    if time >= closes:
        return closes, closes
    return max(time, shop.windows[window_at(shop, board, lane, time)].start), closes


@kernel
def _owed(shop: Shop, board: Board, node: int, family: int) -> int:
    """How much of the next changeover, away from a family, must come before this booking."""
    bookings, lane = board.bookings, board.bookings[node].lane
    last = next_with_family(board, node)
    owed = _changeover(shop, lane, family, bookings[last].value)
    while owed > 0 and node != last:
        following = bookings[node].next
        owed -= time_on(shop, board, lane, bookings[node].end, bookings[following].start)
        node = following
    return owed


@kernel
def _family_before(board: Board, node: int) -> int:
    previous = board.bookings[board.bookings[node].previous]
    while previous.value == NONE and previous.task != NONE:
        previous = board.bookings[previous.previous]
    return previous.value


@kernel
def _changeover(shop: Shop, lane: int, before: int, after: int) -> int:
    if before == NONE or after == NONE:
        return 0
    machine = shop.lanes[lane]
    return shop.changeovers[machine.first_changeover + before * machine.families + after]
