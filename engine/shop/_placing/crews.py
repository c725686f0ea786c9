"""Gathering a crew. Whoever is on the work stays, and whoever joins can stay the longest."""

from ...kernels import kernel
from .._core.records import ANY, BREAKS, NEVER, NONE, Seat, Shop
from .records import CHANGEOVER, SHORTAGES, WORK, Board, Trial
from .timeline import seek, window_at

_ENOUGH_TO_CHOOSE_FROM = 3
_CROWD = 12
"""With more who have a skill, the asking goes round: those asked longest ago are likeliest free."""


@kernel
def is_dedicated(shop: Shop, trial: Trial) -> bool:
    return shop.dedicated == 1 and trial.part != CHANGEOVER


@kernel
def dismiss_crew(board: Board, seats: int) -> None:
    for seat in range(seats):
        board.crew[seat].worker = NONE


@kernel
def crew_stretch(
    shop: Shop, board: Board, trial: Trial, time: int, wanted: int
) -> tuple[int, int, int]:
    """Seat a crew in `board.crew` at the time, and tell when one of them must leave and when
    the first goes off. If there is none then, the stretch opens at the next time worth trying."""
    mode, crew = shop.modes[trial.walked], board.crew
    seats = mode.last_seat - mode.first_seat
    for seat in range(seats):
        if crew[seat].worker != NONE:
            opens = worker_stretch(shop, board, crew[seat].worker, time, NEVER)[0]
            if opens > time:
                if is_dedicated(shop, trial):
                    return opens, opens, NEVER
                crew[seat].worker = NONE
    for seat in range(seats):
        if crew[seat].worker == NONE:
            skill = shop.seats[mode.first_seat + seat].skill
            opens = _known_shortage(board, skill, time)
            if opens == time:
                opens = _fill_seat(shop, board, trial, seat, time, wanted)
                if opens > time and seats == 1 and not is_dedicated(shop, trial):
                    _note_shortage(board, skill, time, opens)
            if opens > time:
                dismiss_crew(board, seats)
                return opens, opens, NEVER
    closes, goes_off = NEVER, NEVER
    for seat in range(seats):
        _, leaves, shift_end = worker_stretch(shop, board, crew[seat].worker, time, NEVER)
        closes, goes_off = min(closes, leaves), min(goes_off, shift_end)
    return time, closes, goes_off


@kernel
def worker_stretch(
    shop: Shop, board: Board, resource: int, time: int, give_up: int
) -> tuple[int, int, int]:
    """When the worker is next there and free, until when, and when they go off."""
    busy = board.busy[resource]
    if not busy.start <= time <= busy.end:
        busy.start = busy.end = time
    while busy.end < give_up:
        time = busy.end
        window = shop.windows[window_at(shop, board, resource, time)]
        if window.start > time:
            busy.end = window.start
            continue
        booking = board.bookings[seek(board, resource, time)]
        if booking.start > time:
            return time, min(window.end, booking.start), window.end
        busy.end = booking.end
    return NEVER, NEVER, NEVER


@kernel
def _known_shortage(board: Board, skill: int, time: int) -> int:
    """Until when nobody with the skill is free, as far as is known without asking them all."""
    for index in range(SHORTAGES * (skill + 1), SHORTAGES * (skill + 2)):
        shortage = board.shortages[index]
        if shortage.start <= time < shortage.end and shortage.removals == board.totals[0].removals:
            return shortage.end
    return time


@kernel
def _note_shortage(board: Board, skill: int, start: int, end: int) -> None:
    shortage = board.shortages[SHORTAGES * (skill + 1) + end % 8191 % SHORTAGES]
    shortage.start, shortage.end, shortage.removals = start, end, board.totals[0].removals


@kernel
def _fill_seat(shop: Shop, board: Board, trial: Trial, empty: int, time: int, wanted: int) -> int:
    """Fill the seat with a free worker, if need be by moving seated ones along an augmenting
    path. Returns the time itself, or else the soonest at which one more worker comes free."""
    mode, crew = shop.modes[trial.walked], board.crew
    seats = mode.last_seat - mode.first_seat
    for seat in range(seats):
        crew[seat].reached_from = NONE
    crew[0].queued, crew[empty].reached_from = empty, empty
    taken, queued, soonest = 0, 1, NEVER
    while taken < queued:
        seat = crew[taken].queued
        taken += 1
        need = shop.seats[mode.first_seat + seat]
        worker, soonest = _best_worker(shop, board, trial, need, time, wanted, soonest)
        if worker != NONE:
            while seat != empty:
                worker, crew[seat].worker = crew[seat].worker, worker
                seat = crew[seat].reached_from
            crew[empty].worker = worker
            return time
        for other in range(seats):
            if crew[other].reached_from == NONE and _can_fill(shop, need, crew[other].worker):
                crew[other].reached_from, crew[queued].queued = seat, other
                queued += 1
    return soonest


@kernel
def _best_worker(
    shop: Shop, board: Board, trial: Trial, need: Seat, time: int, wanted: int, soonest: int
) -> tuple[int, int]:
    """The first who can see the work through, or else whoever of a few can stay the longest."""
    mode, placed = shop.modes[trial.walked], board.placements[trial.task]
    count, seats = need.last_worker - need.first_worker, mode.last_seat - mode.first_seat
    first = placed.crew_choice + (board.last_asked[need.skill] if count > _CROWD else 0)
    first %= max(1, count)
    best, longest, seen = NONE, time, 0
    shunned = placed.shunned if trial.part == WORK else NONE
    turn = -1 if _can_fill(shop, need, placed.favourite) else 0
    while turn < count and seen < _ENOUGH_TO_CHOOSE_FROM:
        index, is_favourite = max(0, first + turn), turn < 0
        index -= count if index >= count else 0
        skilled = shop.skilled[need.first_worker + index]
        worker = placed.favourite if is_favourite else skilled.resource
        give_up = soonest if best == NONE else time + 1
        if board.busy[worker].start <= time and max(time + 1, give_up) <= board.busy[worker].end:
            turn += 1
            continue
        board.totals[0].effort += 1
        comes = shop.windows[window_at(shop, board, worker, time)].start
        turn += skilled.alike if comes > time and not is_favourite else 1
        if comes > time:
            soonest = min(soonest, comes)
            continue
        if worker == shunned or (seats > 1 and _is_seated(board, seats, worker)):
            continue
        opens, closes, goes_off = worker_stretch(shop, board, worker, time, give_up)
        suffices = closes >= wanted or (closes == goes_off and mode.interrupt == BREAKS)
        is_ideal = closes >= wanted or (suffices and not is_dedicated(shop, trial))
        if opens > time:
            soonest = min(soonest, opens)
        elif is_dedicated(shop, trial) and mode.interrupt != ANY and not suffices:
            soonest = min(soonest, worker_stretch(shop, board, worker, closes, soonest)[0])
        elif is_ideal or (is_favourite and shunned != NONE):
            board.last_asked[need.skill] = index
            return worker, soonest
        else:
            best = worker if closes > longest else best
            longest, seen = max(closes, longest), seen + 1
    return best, soonest


@kernel
def _can_fill(shop: Shop, need: Seat, worker: int) -> bool:
    index = need.last_worker if worker == NONE else need.first_worker
    while index < need.last_worker and shop.skilled[index].resource != worker:
        index += 1
    return index < need.last_worker


@kernel
def _is_seated(board: Board, seats: int, worker: int) -> bool:
    seat = 0
    while seat < seats and board.crew[seat].worker != worker:
        seat += 1
    return seat < seats
