"""Resources as linked lists of bookings, and arithmetic on their calendars.

A question about a resource is answered with the first stretch, from a time on, in which it can
serve: when that opens, and when it closes.
"""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .records import SOUND, Board


@kernel
def seek(board: Board, resource: int, time: int) -> int:
    """The resource's first booking that ends after the time."""
    bookings = board.bookings
    node = board.cursors[resource]
    while bookings[node].end <= time:
        node = bookings[node].next
    while bookings[bookings[node].previous].end > time:
        node = bookings[node].previous
    board.cursors[resource] = node
    return node


@kernel
def window_at(shop: Shop, board: Board, resource: int, time: int) -> int:
    """The first window of the resource's calendar that ends after the time."""
    windows, calendar = shop.windows, shop.resources[resource].calendar
    index = board.window_cursors[calendar]
    while windows[index].end <= time:
        index += 1
    while windows[index - 1].end > time:
        index -= 1
    board.window_cursors[calendar] = index
    return index


@kernel
def advance(shop: Shop, board: Board, resource: int, time: int, amount: int) -> int:
    """The time by which the resource has been on for that much longer."""
    index = window_at(shop, board, resource, time)
    while shop.windows[index].start < NEVER:
        time = max(time, shop.windows[index].start)
        if time + amount <= shop.windows[index].end:
            return time + amount
        amount -= shop.windows[index].end - time
        index += 1
    return NEVER


@kernel
def retreat(shop: Shop, board: Board, resource: int, time: int, amount: int) -> int:
    """The latest time from which the resource is on for that much before the given one."""
    index = window_at(shop, board, resource, time)
    while shop.windows[index].end > -NEVER:
        stop = min(time, shop.windows[index].end)
        if stop - amount >= shop.windows[index].start:
            return stop - amount
        amount -= max(0, stop - shop.windows[index].start)
        index -= 1
    return -NEVER


@kernel
def time_on(shop: Shop, board: Board, resource: int, start: int, end: int) -> int:
    """For how long the resource is on between two times."""
    index = window_at(shop, board, resource, start)
    total = 0
    while shop.windows[index].start < end:
        total += max(0, min(end, shop.windows[index].end) - max(start, shop.windows[index].start))
        index += 1
    return total


@kernel
def allocate(board: Board, start: int, end: int, resource: int, value: int) -> int:
    totals = board.totals[0]
    node = totals.freed
    if node == NONE:
        node = totals.used
        totals.used += 1
    else:
        totals.freed = board.bookings[node].next
        totals.freed_count -= 1
    booking = board.bookings[node]
    booking.start, booking.end, booking.resource, booking.value = start, end, resource, value
    booking.task, booking.changeover, booking.state, booking.epoch = NONE, 0, SOUND, totals.epoch
    return node


@kernel
def release(board: Board, node: int) -> None:
    totals = board.totals[0]
    board.bookings[node].next = totals.freed
    totals.freed = node
    totals.freed_count += 1


@kernel
def link_before(board: Board, node: int, following: int) -> None:
    bookings = board.bookings
    previous = bookings[following].previous
    bookings[node].previous, bookings[node].next = previous, following
    bookings[previous].next = node
    bookings[following].previous = node


@kernel
def unlink(board: Board, node: int) -> None:
    booking = board.bookings[node]
    board.bookings[booking.previous].next = booking.next
    board.bookings[booking.next].previous = booking.previous
    board.cursors[booking.resource] = booking.next
