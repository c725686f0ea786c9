"""Between a board of lists and the pieces of a schedule."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from .._calendar import Span
from .._plan import Key
from .._schedule import Activity, Piece, Schedule, mode_of, spans_of
from .encoding import Encoding
from .records import ANY, NEVER, NONE, Board, Booking, Trial
from .timeline import window_at
from .trials import claim


def schedule_of(
    encoding: Encoding, board: Board, kept: Mapping[Key, list[Piece]] | None = None
) -> Schedule:
    """The board as a schedule, in which the operations `kept` have those very pieces."""
    plan, work = encoding.plan, dict(kept or {})
    begun = {key: progress for key, progress in plan.progress.items() if key not in work}
    for key, progress in begun.items():
        end = plan.now if progress.finished is None else progress.finished
        if progress.started < end or progress.finished is not None:
            activity = _activity(encoding, key)
            work[key] = [Piece(key, progress.machine, progress.started, end, (), activity)]
    for task, key in enumerate(encoding.keys):
        if (key not in work or key in begun) and board.spots[task].way != NONE:
            work[key] = [*work.get(key, ()), *pieces_of(encoding, board, task)]
    lanes = (
        lane for lane in range(encoding.shop.first_worker) if encoding.shop.lanes[lane].families
    )
    return Schedule._of(work, (p for lane in lanes for p in _changeovers(encoding, board, lane)))


def pieces_of(encoding: Encoding, board: Board, task: int) -> list[Piece]:
    shop, key = encoding.shop, encoding.keys[task]
    mode = encoding.modes[board.spots[task].way]
    spans: list[Span] = []
    crews: dict[int, list[tuple[str, str]]] = defaultdict(list)
    for booking in bookings_of(board, board.spots[task].chain):
        if booking.lane == NONE:
            spans.append((booking.start, booking.end))
        elif shop.first_worker <= booking.lane < shop.first_pool:
            crews[booking.start].append(
                (encoding.lanes[booking.lane], encoding.skills[booking.value])
            )
    modes = encoding.plan.operations[key].modes
    is_open = modes[-1].alternative > 1 and sum(m.machine == mode.machine for m in modes) > 1
    alternative, activity = mode.alternative if is_open else None, _activity(encoding, key)
    pieces: list[Piece] = []
    for start, end in sorted(spans):
        crew = tuple(sorted(crews.get(start, ())))
        if pieces and pieces[-1].end == start and pieces[-1].crew == crew:
            start = pieces.pop().start
        pieces.append(Piece(key, mode.machine, start, end, crew, activity, alternative))
    return pieces


def bookings_of(board: Board, chain: int) -> Iterator[Booking]:
    while chain != NONE:
        yield board.bookings[chain]
        chain = board.bookings[chain].sibling


def trial_of(encoding: Encoding, board: Board, task: int, pieces: Sequence[Piece]) -> Trial | None:
    """The claims that an operation's pieces make from now on, which must be sound in themselves."""
    shop, facts = encoding.shop, encoding.shop.tasks[task]
    if facts.begun:
        pieces = [p._replace(start=max(p.start, shop.now)) for p in pieces if p.end > shop.now]
    modes = encoding.modes[facts.first_way : facts.last_way]
    mode = mode_of(modes, pieces) if pieces else None
    if mode is None:
        return None
    trial = board.trials[0]
    trial.task, trial.last_claim = task, trial.first_claim
    trial.way = facts.first_way + [id(other) for other in modes].index(id(mode))
    trial.start, trial.end = pieces[0].start, pieces[-1].end
    way = shop.ways[trial.way]
    for piece in pieces:
        start, end = piece.start, piece.end
        claim(board, trial, start, end, NONE, 0)
        for worker, skill in piece.crew if start < end else ():
            claim(
                board,
                trial,
                start,
                end,
                encoding.worker_lanes[worker],
                encoding.skills.index(skill),
            )
        if way.lane != NONE and way.interrupt == ANY and start < end:
            claim(board, trial, start, end, way.lane, way.family)
    for usage in mode.uses:
        for start, end in spans_of(usage, pieces):
            claim(board, trial, start, end, encoding.pool_lanes[usage.pool], usage.amount)
    if way.lane != NONE and way.interrupt != ANY and way.work:
        claim(
            board, trial, shop.now if facts.begun else trial.start, trial.end, way.lane, way.family
        )
    return trial


def _changeovers(encoding: Encoding, board: Board, lane: int) -> Iterator[Piece]:
    """Each changeover comes as late as it can before its work."""
    bookings = board.bookings
    booking = bookings[board.cursors[lane]]
    while booking.start < NEVER:
        booking = bookings[booking.next]
    while (booking := bookings[booking.previous]).task != NONE:
        left = booking.changeover
        for start, end in _free_time_before(encoding, board, booking) if left else ():
            start = max(start, end - left)
            key, left = encoding.keys[booking.task], left - (end - start)
            yield Piece(key, encoding.lanes[lane], start, end, (), Activity.CHANGEOVER)
            if not left:
                break


def _free_time_before(encoding: Encoding, board: Board, booking: Booking) -> Iterator[Span]:
    """Backwards to the last booking with a family, the times when the machine is on and idle."""
    shop = encoding.shop
    while True:
        previous = board.bookings[booking.previous]
        index = window_at(shop, board, booking.lane, booking.start)
        while shop.windows[index].end > previous.end:
            window, index = shop.windows[index], index - 1
            if (start := max(window.start, previous.end)) < (end := min(window.end, booking.start)):
                yield start, end
        if previous.value != NONE or previous.task == NONE:
            return
        booking = previous


def _activity(encoding: Encoding, key: Key) -> Activity:
    return Activity.MAINTENANCE if key.job in encoding.plan.maintenance else Activity.WORK
