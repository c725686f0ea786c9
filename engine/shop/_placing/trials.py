"""Trying one mode for one task: walk through its work, piece by piece, and claim what it needs.

A *run* is work without a pause. It has to end where the work does or where it may pause; one that
is blocked anywhere else is taken back, and begun again late enough to pass the obstacle.
"""

from ...kernels import kernel
from .._core.records import ANY, BREAKS, NEVER, NONE, Phase, Shop
from .crews import crew_stretch, dismiss_crew
from .machines import find_gap
from .pools import pool_stretch
from .records import Board, Trial
from .timeline import window_at

_PLACED = -NEVER


@kernel
def attempt(shop: Shop, board: Board, trial: Trial, start: int) -> bool:
    """Fill in the trial with the earliest placement from `start` on that keeps to its limits."""
    trial.last_claim, trial.gap = trial.first_claim, NEVER
    if shop.modes[trial.mode].work == 0:
        trial.start, trial.end = start, start
        claim(board, trial, start, start, NONE, 0)
        return start <= min(trial.latest_start, trial.latest_end)
    while _PLACED < start <= min(trial.latest_start, NEVER - 1):
        start = _walk(shop, board, trial, start)
    return start == _PLACED and not board.totals[0].overflow


@kernel
def claim(board: Board, trial: Trial, start: int, end: int, resource: int, value: int) -> None:
    if trial.last_claim - trial.first_claim >= len(board.claims) // 2:
        board.totals[0].overflow = 1
        return
    entry = board.claims[trial.last_claim]
    entry.start, entry.end, entry.resource, entry.value = start, end, resource, value
    trial.last_claim += 1


@kernel
def _walk(shop: Shop, board: Board, trial: Trial, start: int) -> int:
    """Do the work from one start. Returns _PLACED, or the next start worth trying."""
    mode = shop.modes[trial.mode]
    time, closes, next_gap = find_gap(shop, board, trial, start, trial.latest_start)
    trial.gap = time if time > start else min(trial.gap, time)
    if time >= NEVER or time > trial.latest_start:
        return NEVER
    dismiss_crew(board, mode.last_seat - mode.first_seat)
    trial.start, trial.last_claim = time, trial.first_claim
    done, phase, first_pause = 0, mode.first_phase, NEVER
    run_start, run_done, run_phase, run_claim = time, done, phase, trial.last_claim
    while done < mode.work:
        if mode.interrupt == ANY and closes <= time < NEVER:
            time, closes, next_gap = find_gap(shop, board, trial, time, NEVER)
            run_start = time
        if time + mode.work - done > trial.latest_end or board.totals[0].overflow:
            return NEVER
        if mode.interrupt != ANY and time + mode.work - done > closes:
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
        at_break = mode.interrupt == BREAKS and (time == goes_off or done == mode.lead)
        if at_break or mode.interrupt == ANY:
            run_start, run_done, run_phase, run_claim = time, done, phase, trial.last_claim
            first_pause = min(first_pause, time)
    trial.end = time
    if mode.machine != NONE and mode.interrupt != ANY:
        since = shop.now if shop.tasks[trial.task].begun else trial.start
        claim(board, trial, since, time, mode.machine, mode.family)
    return _PLACED


@kernel
def _stretch(
    shop: Shop, board: Board, trial: Trial, phase: Phase, time: int, done: int
) -> tuple[int, int, int]:
    """How far the phase can go from the time on, and when its machine or crew first goes off."""
    mode = shop.modes[trial.mode]
    stop, goes_off = time + phase.end - done, NEVER
    if mode.machine != NONE:
        window = shop.windows[window_at(shop, board, mode.machine, time)]
        if window.start > time:
            return window.start, window.start, NEVER
        goes_off = window.end
    for index in range(phase.first_need, phase.last_need):
        need = shop.needs[index]
        opens, stop = pool_stretch(shop, board, need.resource, need.amount, time, stop)
        if opens > time:
            return opens, opens, NEVER
    if phase.manned:
        wanted = min(goes_off, time + mode.tail - done)
        opens, leaves, shift_end = crew_stretch(shop, board, trial, time, wanted)
        if opens > time:
            return opens, opens, NEVER
        stop, goes_off = min(stop, leaves), min(goes_off, shift_end)
    return time, min(stop, goes_off), goes_off


@kernel
def _claim_piece(
    shop: Shop, board: Board, trial: Trial, phase: Phase, start: int, end: int
) -> None:
    mode = shop.modes[trial.mode]
    claim(board, trial, start, end, NONE, 0)
    if mode.machine != NONE and mode.interrupt == ANY:
        claim(board, trial, start, end, mode.machine, mode.family)
    for index in range(phase.first_need, phase.last_need):
        claim(board, trial, start, end, shop.needs[index].resource, shop.needs[index].amount)
    for seat in range(mode.last_seat - mode.first_seat if phase.manned else 0):
        skill = shop.seats[mode.first_seat + seat].skill
        claim(board, trial, start, end, board.crew[seat].worker, skill)
