"""Walking through one mode's work, piece by piece, and taking what it needs.

A pool is kept from the start of a phase to its end, pauses included.
"""

from ....kernels import kernel
from ..._core.records import ANY, NEVER, NO, NONE, Mode, Phase
from ..._core.timing import energy_cost
from ..calendars import period_at
from .cells import available, give, has_room, take, undo
from .crews import book, gather
from .records import CHANGING_OVER, WORK, State

_DONE = -NEVER


@kernel
def walk(s: State, task: int, mode: Mode, activity: int, start: int) -> int:
    """Do the work as soon as it can be done. Returns its end, or NEVER. The trial tells more."""
    trial = s.trial[0]
    log, pieces, energy = trial.log, trial.pieces, trial.energy_cost
    while start < NEVER:
        start, end = _attempt(s, task, mode, activity, start)
        if start == _DONE:
            return end
        undo(s, log)
        trial.pieces, trial.energy_cost = pieces, energy
    return NEVER


@kernel
def use_pools(s: State, task: int, phase: Phase, start: int, end: int) -> bool:
    """Returns whether they had enough."""
    for index in range(phase.first_need, phase.last_need):
        need = s.shop.needs[index]
        stock = s.model.resources[need.resource].cells
        if stock != NONE:
            if not take(s, stock, need.amount, start):
                return False
            give(s, stock, need.amount, end, task)
    return True


@kernel
def pay_for_energy(s: State, phase: Phase, start: int, end: int) -> None:
    for index in range(phase.first_need, phase.last_need if len(s.shop.prices) else 0):
        need = s.shop.needs[index]
        s.trial[0].energy_cost += need.amount * energy_cost(s.shop, need.resource, start, end)


@kernel
def write_down(
    s: State, task: int, activity: int, start: int, end: int, seat: int, last: int
) -> None:
    """A piece, and its crew for these of the core's seats."""
    trial = s.trial[0]
    if trial.pieces + 1 + last - seat > len(s.pieces):
        trial.overflow = 1
        return
    for offset in range(-1, last - seat):
        piece = s.pieces[trial.pieces]
        piece.task, piece.activity, piece.start, piece.end = task, activity, start, end
        piece.worker = s.crew[offset].worker if offset >= 0 else NONE
        piece.skill = s.shop.seats[seat + offset].skill if offset >= 0 else NONE
        trial.pieces += 1


@kernel
def _attempt(s: State, task: int, mode: Mode, activity: int, time: int) -> tuple[int, int]:
    """Returns _DONE and the end, or else the next start worth trying."""
    trial, seats = s.trial[0], mode.last_seat - mode.first_seat
    is_dedicated = s.shop.dedicated == 1 and activity != CHANGING_OVER
    for seat in range(seats):
        s.crew[seat].worker = NONE
    began, done, may_pause, stays = NEVER, 0, True, False
    for index in range(mode.first_phase, mode.last_phase):
        phase, since = s.shop.phases[index], NEVER
        opens = _pools_open(s, phase, time)
        while done < phase.end:
            need = mode.tail - done if is_dedicated and mode.interrupt == NO else 1
            opens, closes = _stretch(s, task, mode, phase, max(opens, time), need, stays)
            if opens >= NEVER or not has_room(s):
                return NEVER, NEVER
            if opens > time and not may_pause:
                return began + opens - min(since, time), NEVER
            began, since, time = min(began, opens), min(since, opens), opens + phase.end - done
            time = min(time, closes)
            if phase.manned:
                book(s, task, seats, time)
                stays = is_dedicated
                if activity == WORK and trial.worker == NONE:
                    trial.worker = s.crew[0].worker
            pay_for_energy(s, phase, opens, time)
            if trial.pieces != NONE:
                last = mode.last_seat if phase.manned else mode.first_seat
                write_down(s, task, activity, opens, time, mode.first_seat, last)
            if done < mode.sent:
                trial.sent = min(time, opens + mode.sent - done)
            done += time - opens
            is_break = time == closes or done == mode.lead or mode.interrupt == ANY
            may_pause = is_break and mode.interrupt != NO
        use_pools(s, task, phase, since, time)
    trial.began = began
    return _DONE, time


@kernel
def _pools_open(s: State, phase: Phase, time: int) -> int:
    for index in range(phase.first_need, phase.last_need):
        need = s.shop.needs[index]
        stock = s.model.resources[need.resource].cells
        if stock != NONE:
            time, source = available(s, stock, need.amount, time)
            if source != NONE:
                s.trial[0].cause = source
    return time


@kernel
def _stretch(
    s: State, task: int, mode: Mode, phase: Phase, time: int, need: int, stays: bool
) -> tuple[int, int]:
    """When the machine is on and a crew is free, and when the first of them goes off."""
    if phase.manned:
        return gather(s, task, mode, time, need, stays)
    calendar = NONE if mode.machine == NONE else s.model.resources[mode.machine].calendar
    if calendar == NONE or time >= NEVER:
        return time, NEVER
    period = s.model.calendars.periods[period_at(s.model.calendars, calendar, time)]
    return max(time, period.start), period.end
