"""Giving a machine its next work: the changeover, the setup and the work itself."""

from ....kernels import kernel, uniform
from ..._core.records import NEVER, NO, NONE, Mode
from ..._core.timing import days_later
from ..calendars import retreat, span
from .cells import undo, write
from .crews import first_free
from .records import (
    AS_AT_NOW,
    CHANGING_OVER,
    FAMILY,
    FREE,
    GROUP,
    LAST,
    SETTING_UP,
    WORK,
    State,
)
from .work import walk, write_down

_MOST_TRIES = 200


@kernel
def changeover_for(s: State, mode: Mode) -> int:
    """The index of the one that the mode would need next on its machine."""
    if mode.family == NONE:
        return 0
    before = s.cells[s.model.resources[mode.machine].cells + FAMILY]
    if before == NONE:
        return 0
    machine = s.shop.resources[mode.machine]
    return s.shop.successions[machine.first_succession + before * machine.families + mode.family]


@kernel
def setup_for(s: State, mode: Mode) -> int:
    """The mode of the setup that it would need next, or NONE."""
    if mode.setup == NONE or mode.group == NONE or mode.machine == NONE:
        return mode.setup
    group = s.cells[s.model.resources[mode.machine].cells + GROUP]
    machine = s.shop.resources[mode.machine]
    for index in range(machine.first_group, machine.last_group if group == AS_AT_NOW else 0):
        if s.shop.groups[index] == mode.group:
            return NONE
    return NONE if group == mode.group else mode.setup


@kernel
def best_mode(s: State, task: int, ready: int) -> int:
    """The one that promises to end first, with a little chance in it."""
    facts, thrift = s.shop.tasks[task], s.trial[0].thrift
    best, least = s.choices[task].mode, float(NEVER)
    for index in range(facts.first_mode, facts.last_mode):
        mode, own, start = s.shop.modes[index], s.model.modes[index], ready
        used = mode.work
        if ready + (1 + thrift) * used > least or index == s.notes[task].shuns:
            continue
        if mode.machine != NONE:
            waste = s.shop.changeovers[changeover_for(s, mode)].time
            start = max(start, s.cells[s.model.resources[mode.machine].cells + FREE] + waste)
            used += waste
        setup = setup_for(s, mode)
        work = mode.work + (0 if setup == NONE else s.shop.modes[setup].work)
        if not own.is_alone and own.is_named:
            start = first_free(
                s, s.model.seat_calendars[mode.first_seat], 0, start, 1, NONE, False
            )[0]
        end = span(s.model.calendars, own.calendar, start, work, mode.interrupt != NO)[1]
        promise = end + thrift * (used + work - mode.work) + uniform(s.dice)
        if promise < least:
            best, least = index, promise
    return best


@kernel
def occupy(
    s: State,
    task: int,
    index: int,
    setup: int,
    free: int,
    ready: int,
    work_from: int,
    ends_from: int,
) -> tuple[int, int]:
    """Time a mode, with this setup, on a machine that is `free` then. Returns the first start and
    the end, which is NEVER if it cannot be done. The trial and the task's `Timing` tell more."""
    mode, timing, trial = s.shop.modes[index], s.timings[task], s.trial[0]
    timing.previous, timing.changeover, timing.leader = NONE, 0, NONE
    trial.energy_cost, trial.worker = 0.0, NONE
    if ends_from > ready + mode.work:
        latest = retreat(
            s.model.calendars, s.model.modes[index].calendar, ends_from - 1, mode.work, True
        )
        work_from = max(work_from, latest + 1 if mode.work else ends_from)
    if mode.days or mode.work == 0:
        return _elapse(s, task, mode, max(ready, work_from))
    if mode.machine != NONE:
        timing.previous = s.cells[s.model.resources[mode.machine].cells + LAST]
        timing.changeover = 0 if s.shop.tasks[task].begun else changeover_for(s, mode)
    log, pieces, wanted = trial.log, trial.pieces, ready
    if setup != NONE and work_from > ready:  # not days before its work, unless it has to be
        prepared = retreat(
            s.model.calendars,
            s.model.modes[setup].calendar,
            work_from,
            s.shop.modes[setup].work,
            True,
        )
        is_tied = s.shop.tasks[task].latest < NEVER or s.model.tasks[task].is_tied
        wanted = ready if is_tied else max(ready, prepared)
    for _ in range(_MOST_TRIES):
        first, end, again = _in_turn(s, task, mode, setup, free, wanted, work_from)
        if again == NONE and wanted > ready and trial.began > work_from:
            again = ready
        elif again != NONE:
            ready = again
        if again == NONE:
            leave_machine(s, task, mode, end)
            return first, end
        undo(s, log)
        wanted, trial.pieces, trial.energy_cost, trial.worker = again, pieces, 0.0, NONE
    return NEVER, NEVER


@kernel
def _elapse(s: State, task: int, mode: Mode, start: int) -> tuple[int, int]:
    trial = s.trial[0]
    trial.began, trial.sent = start, days_later(s.shop, start, mode.days) if mode.days else start
    if trial.pieces != NONE:
        write_down(s, task, WORK, start, trial.sent, 0, 0)
    return start, trial.sent


@kernel
def _in_turn(
    s: State, task: int, mode: Mode, setup: int, free: int, ready: int, work_from: int
) -> tuple[int, int, int]:
    """The first start, the end, and NONE or else the first start to try instead."""
    trial, timing = s.trial[0], s.timings[task]
    changeover, joined_at = s.shop.changeovers[timing.changeover], NONE
    if changeover.time:
        free = max(free, s.shop.tasks[task].ready_to_change)
        if changeover.mode == NONE:
            free = span(
                s.model.calendars,
                s.model.resources[mode.machine].calendar,
                free,
                changeover.time,
                True,
            )[1]
        elif s.shop.modes[changeover.mode].interrupt == NO:
            free = max(free, ready - changeover.time)
            joined_at = free = walk(s, task, s.shop.modes[changeover.mode], CHANGING_OVER, free)
        else:
            free = walk(s, task, s.shop.modes[changeover.mode], CHANGING_OVER, free)
    if free > ready and timing.previous != NONE:
        trial.cause = timing.previous
    time, first = max(free, ready), NEVER
    if setup != NONE:
        time = walk(s, task, s.shop.modes[setup], SETTING_UP, time)
        first = trial.began
    end = walk(s, task, mode, WORK, max(time, work_from))
    first = min(first, trial.began)
    if mode.sent == 0:
        trial.sent = s.shop.now
    return first, end, first if end < NEVER and NONE != joined_at != first else NONE


@kernel
def leave_machine(s: State, task: int, mode: Mode, end: int) -> None:
    if mode.machine != NONE:
        cells = s.model.resources[mode.machine].cells
        write(s, cells + FREE, end)
        write(s, cells + LAST, task)
        if mode.family != NONE:
            write(s, cells + FAMILY, mode.family)
        if mode.group != NONE:
            write(s, cells + GROUP, mode.group)
