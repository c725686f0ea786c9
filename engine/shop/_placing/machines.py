"""Gaps on a machine, with room for the changeovers on both sides.

Changeovers are not booked. Each booking knows how long its own is, and whether it still fits.
"""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NONE, Mode, Shop
from .._core.timing import changeover
from .records import Board, Trial
from .timeline import advance, retreat, seek, time_on, window_at


@kernel
def find_gap(
    shop: Shop, board: Board, trial: Trial, time: int, latest: int
) -> tuple[int, int, int]:
    """The next gap, if it opens by `latest`, that might take the work: when it opens and
    closes, and when the booking behind it ends."""
    mode = shop.modes[trial.mode]
    if mode.machine == NONE:
        return time, NEVER, NEVER
    bookings = board.bookings
    need = 1 if mode.interrupt == ANY else mode.work
    resumes = shop.tasks[trial.task].begun and mode.interrupt != ANY
    node = seek(board, mode.machine, shop.now if resumes else time)
    while time + need <= trial.latest_end and time <= latest:
        following = bookings[node]
        if following.start - time >= need:
            opens, closes = _usable_part(shop, board, trial, node, time)
            if opens > latest:
                break
            if opens < closes and advance(shop, board, mode.machine, opens, need) <= closes:
                return opens, closes, NEVER if resumes else following.end
        if resumes or following.start >= NEVER:
            break
        time, node = following.end, following.next
    return NEVER, NEVER, NEVER


@kernel
def added_changeover(shop: Shop, board: Board, mode: Mode, start: int) -> int:
    """By how much work that starts then would lengthen its machine's changeovers."""
    if mode.machine == NONE or mode.family == NONE:
        return 0
    node = seek(board, mode.machine, start)
    before = _family_before(board, node)
    after = board.bookings[next_with_family(board, node)].value
    direct = changeover(shop, mode.machine, before, after).time
    into = changeover(shop, mode.machine, before, mode.family).time
    return max(0, into + changeover(shop, mode.machine, mode.family, after).time - direct)


@kernel
def next_with_family(board: Board, node: int) -> int:
    """The first booking from this one on that has a family, or else the end of the resource."""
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
        room += time_on(
            shop, board, booking.resource, max(previous.end, shop.now), bookings[at].start
        )
        if previous.value != NONE or previous.task == NONE:
            break
        at = bookings[at].previous
    needed = changeover(shop, booking.resource, previous.value, booking.value).time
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
    return shop.modes[board.placements[task].mode].interrupt != ANY


@kernel
def _usable_part(shop: Shop, board: Board, trial: Trial, node: int, time: int) -> tuple[int, int]:
    mode, bookings = shop.modes[trial.mode], board.bookings
    resource, closes = mode.machine, min(NEVER, bookings[node].start)
    if shop.resources[resource].families:
        family = _family_before(board, node)
        resumes = shop.tasks[trial.task].begun and mode.interrupt != ANY
        needed = 0 if resumes else changeover(shop, resource, family, mode.family).time
        if needed:
            free = max(shop.now, bookings[bookings[node].previous].end)
            time = max(time, advance(shop, board, resource, free, needed))
        owed = _owed(shop, board, node, family if mode.family == NONE else mode.family)
        if owed > 0:
            closes = retreat(shop, board, resource, closes, owed)
    if time >= closes:
        return closes, closes
    return max(time, shop.windows[window_at(shop, board, resource, time)].start), closes


@kernel
def _owed(shop: Shop, board: Board, node: int, family: int) -> int:
    """How much of the next changeover, away from a family, must come before this booking."""
    bookings, resource = board.bookings, board.bookings[node].resource
    last = next_with_family(board, node)
    owed = changeover(shop, resource, family, bookings[last].value).time
    while owed > 0 and node != last:
        following = bookings[node].next
        owed -= time_on(shop, board, resource, bookings[node].end, bookings[following].start)
        node = following
    return owed


@kernel
def _family_before(board: Board, node: int) -> int:
    previous = board.bookings[board.bookings[node].previous]
    while previous.value == NONE and previous.task != NONE:
        previous = board.bookings[previous.previous]
    return previous.value
