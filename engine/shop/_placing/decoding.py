"""Between a board and the pieces of a schedule."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from .._calendar import Span
from .._core import Core
from .._core.lifting import Stint, lift, piece_of
from .._core.records import ANY, NEVER, NONE
from .._schedule import Activity, Piece, Schedule, mode_of, spans_of
from .records import Board, Booking, Trial
from .timeline import window_at
from .trials import claim


def schedule_of(core: Core, board: Board, past: Schedule | None = None) -> Schedule:
    """What has already happened is drawn as the `past` schedule has it."""
    tasks = (task for task, placed in enumerate(board.placements) if placed.mode != NONE)
    stints = (stint for task in tasks for stint in stints_of(core, board, task))
    return lift(core, chain(stints, changeovers_of(core, board)), past)


def pieces_of(core: Core, board: Board, task: int) -> list[Piece]:
    return [piece_of(core, stint) for stint in stints_of(core, board, task)]


def stints_of(core: Core, board: Board, task: int) -> list[Stint]:
    shop, placed = core.shop, board.placements[task]
    spans: list[Span] = []
    crews: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for booking in bookings_of(board, placed.chain):
        if booking.resource == NONE:
            spans.append((booking.start, booking.end))
        elif shop.first_worker <= booking.resource < shop.first_pool:
            crews[booking.start].append((booking.resource, booking.value))
    stints: list[Stint] = []
    for start, end in sorted(spans):
        crew = tuple(sorted(crews.get(start, ())))
        if stints and stints[-1].end == start and stints[-1].crew == crew:
            start = stints.pop().start
        stints.append(Stint(task, placed.mode, start, end, crew))
    return stints


def changeovers_of(core: Core, board: Board) -> list[Stint]:
    stints = [stint for machine in core.families for stint in _changeovers(core, board, machine)]
    return stints[::-1]


def bookings_of(board: Board, node: int) -> Iterator[Booking]:
    while node != NONE:
        yield board.bookings[node]
        node = board.bookings[node].sibling


def trial_of(core: Core, board: Board, task: int, pieces: Sequence[Piece]) -> Trial | None:
    """The claims that an operation's pieces make from now on, which must be sound in themselves."""
    shop, facts = core.shop, core.shop.tasks[task]
    if facts.begun:
        pieces = [p._replace(start=max(p.start, shop.now)) for p in pieces if p.end > shop.now]
    modes = core.modes[facts.first_mode : facts.last_mode]
    taken = mode_of(modes, pieces) if pieces else None
    if taken is None:
        return None
    trial = board.trials[0]
    trial.task, trial.last_claim = task, trial.first_claim
    trial.mode = facts.first_mode + [id(other) for other in modes].index(id(taken))
    trial.start, trial.end = pieces[0].start, pieces[-1].end
    mode = shop.modes[trial.mode]
    for piece in pieces:
        start, end = piece.start, piece.end
        claim(board, trial, start, end, NONE, 0)
        for worker, skill in piece.crew if start < end else ():
            claim(
                board,
                trial,
                start,
                end,
                core.workers[worker],
                core.skills.index(skill),
            )
        if mode.machine != NONE and mode.interrupt == ANY and start < end:
            claim(board, trial, start, end, mode.machine, mode.family)
    for usage in taken.uses:
        for start, end in spans_of(usage, pieces):
            claim(board, trial, start, end, core.pools[usage.pool], usage.amount)
    if mode.machine != NONE and mode.interrupt != ANY and mode.work:
        claim(
            board,
            trial,
            shop.now if facts.begun else trial.start,
            trial.end,
            mode.machine,
            mode.family,
        )
    return trial


def _changeovers(core: Core, board: Board, resource: int) -> Iterator[Stint]:
    """Each changeover comes as late as it can before its work."""
    bookings = board.bookings
    booking = bookings[board.cursors[resource]]
    while booking.start < NEVER:
        booking = bookings[booking.next]
    while (booking := bookings[booking.previous]).task != NONE:
        left = booking.changeover
        for start, end in _free_time_before(core, board, booking) if left else ():
            start = max(start, end - left)
            task, left = booking.task, left - (end - start)
            yield Stint(task, board.placements[task].mode, start, end, (), Activity.CHANGEOVER)
            if not left:
                break


def _free_time_before(core: Core, board: Board, booking: Booking) -> Iterator[Span]:
    """Backwards to the last booking with a family, the times when the machine is on and idle."""
    shop = core.shop
    while True:
        previous = board.bookings[booking.previous]
        index = window_at(shop, board, booking.resource, booking.start)
        while shop.windows[index].end > previous.end:
            window, index = shop.windows[index], index - 1
            if (start := max(window.start, previous.end)) < (end := min(window.end, booking.start)):
                yield start, end
        if previous.value != NONE or previous.task == NONE:
            return
        booking = previous
