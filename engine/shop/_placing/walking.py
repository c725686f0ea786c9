"""Walking through work, a setup or a changeover, piece by piece, and claiming what it needs.

A *spell* is work without a pause. It has to end where the work does or where it may pause; one that
is held up anywhere else is taken back, and begun again late enough to pass the obstacle.
"""

from ...kernels import kernel
from .._core.records import ANY, BREAKS, NEVER, NONE, Phase, Shop
from .crews import crew_stretch, dismiss_crew, is_dedicated
from .gaps import find_gap
from .pools import pool_stretch
from .records import WORK, Board, Trial
from .timeline import window_at

DONE = -NEVER


@kernel
def claim(board: Board, trial: Trial, start: int, end: int, resource: int, value: int) -> None:
    if trial.last_claim - trial.first_claim >= len(board.claims) // 2:
        board.totals[0].overflow = 1
        return
    entry = board.claims[trial.last_claim]
    entry.start, entry.end, entry.resource, entry.value = start, end, resource, value
    entry.setup, entry.prepared = NONE, NONE
    trial.last_claim += 1


@kernel
def walk(shop: Shop, board: Board, trial: Trial, time: int, closes: int, next_gap: int) -> int:
    """Do the mode that is `walked` from exactly this time, in a gap. Returns DONE, and notes what
    was `reached`, or else returns the next start worth trying."""
    mode = shop.modes[trial.walked]
    is_split = mode.interrupt == ANY and trial.part == WORK
    dismiss_crew(board, mode.last_seat - mode.first_seat)
    done, phase, first_pause = 0, mode.first_phase, NEVER
    spell_start, spell_done, spell_phase, spell_claim = time, done, phase, trial.last_claim
    while done < mode.work:
        if is_split and closes <= time < NEVER:
            time, closes, _ = find_gap(shop, board, trial, time, False)
            if time >= NEVER:
                return next_gap if board.totals[0].neighbours else NEVER
            spell_start = time
        if time + mode.work - done > trial.latest_end or board.totals[0].overflow:
            return NEVER
        if not is_split and time + mode.work - done > closes:
            trial.gap = NEVER
            return next_gap
        now = shop.phases[phase]
        board.totals[0].effort += 2
        opens, stop, goes_off = _stretch(shop, board, trial, now, time, done)
        if opens > time:
            spell_start += opens - max(spell_start, time - (done - now.start))
            if spell_done == 0:
                return spell_start
            if opens >= NEVER:
                return first_pause if is_dedicated(shop, trial) else NEVER
            time, done, phase, trial.last_claim = spell_start, spell_done, spell_phase, spell_claim
            continue
        stop = min(stop, closes)
        _claim_piece(shop, board, trial, now, time, stop)
        time, done = stop, done + stop - time
        phase += 1 if done == now.end else 0
        at_break = mode.interrupt == BREAKS and (time == goes_off or done == mode.lead)
        if at_break or mode.interrupt == ANY:
            spell_start, spell_done, spell_phase, spell_claim = time, done, phase, trial.last_claim
            first_pause = min(first_pause, time)
    trial.reached = time
    return DONE


@kernel
def _stretch(
    shop: Shop, board: Board, trial: Trial, phase: Phase, time: int, done: int
) -> tuple[int, int, int]:
    """How far the phase can go from the time on, and when its machine or crew first goes off."""
    mode = shop.modes[trial.walked]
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
    mode = shop.modes[trial.walked]
    claim(board, trial, start, end, NONE, trial.part)
    if mode.machine != NONE and mode.interrupt == ANY and trial.part == WORK:
        claim(board, trial, start, end, mode.machine, mode.family)
    for index in range(phase.first_need, phase.last_need):
        claim(board, trial, start, end, shop.needs[index].resource, shop.needs[index].amount)
    for seat in range(mode.last_seat - mode.first_seat if phase.manned else 0):
        skill = shop.seats[mode.first_seat + seat].skill
        claim(board, trial, start, end, board.crew[seat].worker, skill)
