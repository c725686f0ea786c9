"""Gathering a crew. Whoever is on the work stays, and whoever joins can stay the longest."""

from ...kernels import kernel
from .records import ANY, BREAKS, NEVER, NONE, SHORTAGES, Board, Seat, Shop, Trial
from .timeline import seek, window_at

_ENOUGH_TO_CHOOSE_FROM = 3
_CROWD = 12
"""With more who have a skill, the asking goes round: those asked longest ago are likeliest free."""


@kernel
def dismiss_crew(board: Board, seats: int) -> None:
    for seat in range(seats):
        board.chairs[seat].worker = NONE


@kernel
def crew_stretch(
    shop: Shop, board: Board, trial: Trial, time: int, wanted: int
) -> tuple[int, int, int]:
    """Seat a crew in `board.chairs` at the time, and tell when one of them must leave and when
    the first goes off. If there is none then, the stretch opens at the next time worth trying."""
    way, chairs = shop.ways[trial.way], board.chairs
    seats = way.last_seat - way.first_seat
    for seat in range(seats):
        if chairs[seat].worker != NONE:
            opens = worker_stretch(shop, board, chairs[seat].worker, time, NEVER)[0]
            if opens > time:
                if shop.dedicated:
                    return opens, opens, NEVER
                chairs[seat].worker = NONE
    for seat in range(seats):
        if chairs[seat].worker == NONE:
            skill = shop.seats[way.first_seat + seat].skill
            opens = _known_shortage(board, skill, time)
            if opens == time:
                opens = _fill_seat(shop, board, trial, seat, time, wanted)
                if opens > time and seats == 1 and not shop.dedicated:
                    _note_shortage(board, skill, time, opens)
            if opens > time:
                dismiss_crew(board, seats)
                return opens, opens, NEVER
    closes, goes_off = NEVER, NEVER
    for seat in range(seats):
        _, leaves, shift_end = worker_stretch(shop, board, chairs[seat].worker, time, NEVER)
        closes, goes_off = min(closes, leaves), min(goes_off, shift_end)
    return time, closes, goes_off


@kernel
def worker_stretch(
    shop: Shop, board: Board, lane: int, time: int, give_up: int
) -> tuple[int, int, int]:
    """When the worker is next there and free, until when, and when they go off."""
    while time < give_up:
        window = shop.windows[window_at(shop, board, lane, time)]
        if window.start > time:
            time = window.start
            continue
        booking = board.bookings[seek(board, lane, time)]
        if booking.start > time:
            return time, min(window.end, booking.start), window.end
        time = booking.end
    return NEVER, NEVER, NEVER


@kernel
def _known_shortage(board: Board, skill: int, time: int) -> int:
    """Until when nobody with the skill is free, as far as is known without asking them all."""
    for index in range(SHORTAGES * (skill + 1), SHORTAGES * (skill + 2)):
        shortage = board.shortages[index]
        if shortage.start <= time < shortage.end and shortage.lifts == board.totals[0].lifts:
            return shortage.end
    return time


@kernel
def _note_shortage(board: Board, skill: int, start: int, end: int) -> None:
    shortage = board.shortages[SHORTAGES * (skill + 1) + end % 8191 % SHORTAGES]
    shortage.start, shortage.end, shortage.lifts = start, end, board.totals[0].lifts


@kernel
def _fill_seat(shop: Shop, board: Board, trial: Trial, empty: int, time: int, wanted: int) -> int:
    """Fill the seat with a free worker, if need be by moving seated ones along an augmenting
    path. Returns the time itself, or else the soonest at which one more worker comes free."""
    way, chairs = shop.ways[trial.way], board.chairs
    seats = way.last_seat - way.first_seat
    for seat in range(seats):
        chairs[seat].reached_from = NONE
    chairs[0].queued, chairs[empty].reached_from = empty, empty
    taken, queued, soonest = 0, 1, NEVER
    while taken < queued:
        seat = chairs[taken].queued
        taken += 1
        need = shop.seats[way.first_seat + seat]
        worker, soonest = _best_worker(shop, board, trial, need, time, wanted, soonest)
        if worker != NONE:
            while seat != empty:
                worker, chairs[seat].worker = chairs[seat].worker, worker
                seat = chairs[seat].reached_from
            chairs[empty].worker = worker
            return time
        for other in range(seats):
            if chairs[other].reached_from == NONE and _can_fill(shop, need, chairs[other].worker):
                chairs[other].reached_from, chairs[queued].queued = seat, other
                queued += 1
    return soonest


@kernel
def _best_worker(
    shop: Shop, board: Board, trial: Trial, need: Seat, time: int, wanted: int, soonest: int
) -> tuple[int, int]:
    """The first who can see the work through, or else whoever of a few can stay the longest."""
    way, spot = shop.ways[trial.way], board.spots[trial.task]
    count, seats = need.last_worker - need.first_worker, way.last_seat - way.first_seat
    first = spot.crew_choice + (board.last_asked[need.skill] if count > _CROWD else 0)
    best, longest, seen = NONE, time, 0
    turn = -1 if _can_fill(shop, need, spot.favourite) else 0
    while turn < count and seen < _ENOUGH_TO_CHOOSE_FROM:
        index, is_favourite = (first + turn) % max(1, count), turn < 0
        skilled = shop.skilled[need.first_worker + index]
        worker = spot.favourite if is_favourite else skilled.lane
        comes = shop.windows[window_at(shop, board, worker, time)].start
        turn += skilled.alike if comes > time and not is_favourite else 1
        if comes > time:
            soonest = min(soonest, comes)
            continue
        if worker == spot.shunned or (seats > 1 and _is_seated(board, seats, worker)):
            continue
        give_up = soonest if best == NONE else time + 1
        opens, closes, goes_off = worker_stretch(shop, board, worker, time, give_up)
        suffices = closes >= wanted or (closes == goes_off and way.interrupt == BREAKS)
        is_ideal = closes >= wanted or (suffices and not shop.dedicated)
        if opens > time:
            soonest = min(soonest, opens)
        elif shop.dedicated and way.interrupt != ANY and not suffices:
            soonest = min(soonest, worker_stretch(shop, board, worker, closes, soonest)[0])
        elif is_ideal or (is_favourite and spot.shunned != NONE):
            board.last_asked[need.skill] = index
            return worker, soonest
        else:
            best = worker if closes > longest else best
            longest, seen = max(closes, longest), seen + 1
    return best, soonest


@kernel
def _can_fill(shop: Shop, need: Seat, worker: int) -> bool:
    index = need.last_worker if worker == NONE else need.first_worker
    while index < need.last_worker and shop.skilled[index].lane != worker:
        index += 1
    return index < need.last_worker


@kernel
def _is_seated(board: Board, seats: int, worker: int) -> bool:
    seat = 0
    while seat < seats and board.chairs[seat].worker != worker:
        seat += 1
    return seat < seats
