"""From a board to the pieces of a schedule."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ..._garbage import without_collecting
from .._calendar import Span
from .._core import Core
from .._core.core import FORBIDDEN
from .._core.lifting import PlainStint, Stint, lift, piece_of
from .._core.records import NEVER, NONE
from .._schedule import Activity, Piece, Schedule
from .records import CHANGEOVER, SETUP, WORK, Board, Booking
from .stays import free_for
from .timeline import window_at

_ACTIVITIES = {WORK: Activity.WORK, SETUP: Activity.SETUP, CHANGEOVER: Activity.CHANGEOVER}


def schedule_of(core: Core, board: Board, past: Schedule | None = None) -> Schedule:
    """What has already happened is drawn as the `past` schedule has it."""
    tasks = (task for task, placed in enumerate(board.placements) if placed.mode != NONE)
    stints = chain.from_iterable(_plain_stints(core, board, task, None) for task in tasks)
    with without_collecting():
        return lift(core, chain(stints, changeovers_of(core, board, core.families)), past)


def pieces_of(core: Core, board: Board, task: int) -> list[Piece]:
    """Its work and its setup."""
    return [piece_of(core, stint) for stint in stints_of(core, board, task)]


def stints_of(core: Core, board: Board, task: int, part: int | None = None) -> list[Stint]:
    """Those of one part, or else its work and, if it leads its run, the setup."""
    return list(map(Stint._make, _plain_stints(core, board, task, part)))


def _plain_stints(core: Core, board: Board, task: int, part: int | None) -> list[PlainStint]:
    placed, bookings = board.placements[task], board.bookings
    first_worker, first_pool = core.shop.first_worker, core.shop.first_pool
    leader, mode = placed.leader, placed.mode
    parts = (part,) if part else (WORK, SETUP) if leader == task else (WORK,)
    spans: list[tuple[int, int, int]] = []
    crews: dict[int, tuple[tuple[int, int], ...]] = {}
    node = (placed if leader == task else board.placements[leader]).chain
    while node != NONE:
        booking = bookings[node]
        node, resource = booking.sibling, booking.resource
        if resource == NONE:
            if (value := booking.value) in parts:
                spans.append((booking.start, booking.end, value))
        elif first_worker <= resource < first_pool:
            start, crew = booking.start, ((resource, booking.value),)
            crews[start] = tuple(sorted(crews[start] + crew)) if start in crews else crew
    spans.sort()
    stints: list[PlainStint] = []
    for start, end, of in spans:
        staff, activity = crews.get(start, ()), _ACTIVITIES[of]
        if stints and stints[-1][3:] == (start, staff, activity):
            start = stints.pop()[2]
        stints.append((task, mode, start, end, staff, activity))
    return stints


def bookings_of(board: Board, node: int) -> Iterator[Booking]:
    while node != NONE:
        yield (booking := board.bookings[node])
        node = booking.sibling


def changeovers_of(core: Core, board: Board, machines: Iterable[int]) -> Iterator[Stint]:
    for machine in machines:
        stay = board.bookings[2 * machine]
        while (stay := board.bookings[stay.next]).start < NEVER:
            if stay.changeover and core.shop.changeovers[stay.changeover].time < FORBIDDEN:
                yield from changeover_before(core, board, stay)


def changeover_before(core: Core, board: Board, stay: Booking) -> list[Stint]:
    """One that is not booked comes as late as it can."""
    task, change = stay.task, core.shop.changeovers[stay.changeover]
    if change.mode != NONE and change.mode == stay.prepared:
        booked = stints_of(core, board, task, CHANGEOVER)
        since = board.bookings[stay.previous].end
        return [s for s in booked if s.end <= stay.end and (stay.setup != NONE or s.start >= since)]
    stints, mode, left = [], board.placements[task].mode, change.time
    for start, end in _free_time_before(core, board, stay) if left else ():
        start = max(start, end - left)
        stints.append(Stint(task, mode, start, end, (), Activity.CHANGEOVER))
        if not (left := left - (end - start)):
            break
    return stints[::-1]


def _free_time_before(core: Core, board: Board, stay: Booking) -> Iterator[Span]:
    """Backwards to the last stay with a family, the times when the machine is on and idle."""
    shop, task = core.shop, stay.task
    while True:
        previous = board.bookings[stay.previous]
        free, index = (
            free_for(shop, board, previous, task),
            window_at(shop, board, stay.resource, stay.start),
        )
        while shop.windows[index].end > free:
            window, index = shop.windows[index], index - 1
            if (start := max(window.start, free)) < (end := min(window.end, stay.start)):
                yield start, end
        if previous.value != NONE or previous.task == NONE:
            return
        stay = previous
