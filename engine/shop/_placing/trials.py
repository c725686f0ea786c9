"""Trying one way for one task: walk through its work, piece by piece, and claim what it needs.

A *run* is work without a pause. It has to end where the work does or where it may pause; one that
is blocked anywhere else is taken back, and begun again late enough to pass the obstacle.
"""

from ...kernels import kernel
from .crews import crew_stretch, dismiss_crew
from .machines import find_gap
from .pools import pool_stretch
from .records import ANY, BREAKS, NEVER, NONE, Board, Phase, Shop, Trial
from .timeline import window_at

_PLACED = -NEVER


@kernel
def attempt(shop: Shop, board: Board, trial: Trial, start: int) -> bool:
    """Fill in the trial with the earliest placement from `start` on that keeps to its limits."""
    trial.last_claim, trial.gap = trial.first_claim, NEVER
    if shop.ways[trial.way].work == 0:
        trial.start, trial.end = start, start
        claim(board, trial, start, start, NONE, 0)
        return start <= min(trial.latest_start, trial.latest_end)
    while _PLACED < start <= min(trial.latest_start, NEVER - 1):
        start = _walk(shop, board, trial, start)
    return start == _PLACED and not board.totals[0].overflow


@kernel
def claim(board: Board, trial: Trial, start: int, end: int, lane: int, value: int) -> None:
    if trial.last_claim - trial.first_claim >= len(board.claims) // 2:
        board.totals[0].overflow = 1
        return
    entry = board.claims[trial.last_claim]
    entry.start, entry.end, entry.lane, entry.value = start, end, lane, value
    trial.last_claim += 1


@kernel
def _walk(shop: Shop, board: Board, trial: Trial, start: int) -> int:
    """Do the work from one start. Returns _PLACED, or the next start worth trying."""
    way = shop.ways[trial.way]
    time, closes, next_gap = find_gap(shop, board, trial, start, trial.latest_start)
    trial.gap = time if time > start else min(trial.gap, time)
    if time >= NEVER or time > trial.latest_start:
        return NEVER
    dismiss_crew(board, way.last_seat - way.first_seat)
    trial.start, trial.last_claim = time, trial.first_claim
    done, phase, first_pause = 0, way.first_phase, NEVER
    run_start, run_done, run_phase, run_claim = time, done, phase, trial.last_claim
    while done < way.work:
        if way.interrupt == ANY and closes <= time < NEVER:
            time, closes, next_gap = find_gap(shop, board, trial, time, NEVER)
            run_start = time
        if time + way.work - done > trial.latest_end or board.totals[0].overflow:
            return NEVER
        if way.interrupt != ANY and time + way.work - done > closes:
            trial.gap = NEVER
            return next_gap
        now = shop.phases[phase]
        opens, stop, goes_off = _stretch(shop, board, trial, now, time, done)
        if opens > time:
            run_start += opens - max(run_start, time - (done - now.start))
            if run_done == 0:
                return run_start
            if opens >= NEVER:
                return first_pause if shop.dedicated else NEVER
            time, done, phase, trial.last_claim = run_start, run_done, run_phase, run_claim
            continue
        stop = min(stop, closes)
        _claim_piece(shop, board, trial, now, time, stop)
        time, done = stop, done + stop - time
        phase += 1 if done == now.end else 0
        at_break = way.interrupt == BREAKS and (time == goes_off or done == way.lead)
        if at_break or way.interrupt == ANY:
            run_start, run_done, run_phase, run_claim = time, done, phase, trial.last_claim
            first_pause = min(first_pause, time)
    trial.end = time
    if way.lane != NONE and way.interrupt != ANY:
        since = shop.now if shop.tasks[trial.task].begun else trial.start
        claim(board, trial, since, time, way.lane, way.family)
    return _PLACED


@kernel
def _stretch(
    shop: Shop, board: Board, trial: Trial, phase: Phase, time: int, done: int
) -> tuple[int, int, int]:
    """How far the phase can go from the time on, and when its machine or crew first goes off."""
    way = shop.ways[trial.way]
    stop, goes_off = time + phase.end - done, NEVER
    if way.lane != NONE:
        window = shop.windows[window_at(shop, board, way.lane, time)]
        if window.start > time:
            return window.start, window.start, NEVER
        goes_off = window.end
    for index in range(phase.first_need, phase.last_need):
        need = shop.needs[index]
        opens, stop = pool_stretch(shop, board, need.lane, need.amount, time, stop)
        if opens > time:
            return opens, opens, NEVER
    if phase.manned:
        wanted = min(goes_off, time + way.tail - done)
        opens, leaves, shift_end = crew_stretch(shop, board, trial, time, wanted)
        if opens > time:
            return opens, opens, NEVER
        stop, goes_off = min(stop, leaves), min(goes_off, shift_end)
    return time, min(stop, goes_off), goes_off


@kernel
def _claim_piece(
    shop: Shop, board: Board, trial: Trial, phase: Phase, start: int, end: int
) -> None:
    way = shop.ways[trial.way]
    claim(board, trial, start, end, NONE, 0)
    if way.lane != NONE and way.interrupt == ANY:
        claim(board, trial, start, end, way.lane, way.family)
    for index in range(phase.first_need, phase.last_need):
        claim(board, trial, start, end, shop.needs[index].lane, shop.needs[index].amount)
    for seat in range(way.last_seat - way.first_seat if phase.manned else 0):
        skill = shop.seats[way.first_seat + seat].skill
        claim(board, trial, start, end, board.chairs[seat].worker, skill)
