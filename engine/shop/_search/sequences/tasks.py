"""Timing the next task of the list, or finding that it has to wait.

A machine that is blocked waits for the next step of the job on it. Tasks that wait for each other
in a ring swap machines at one instant, so no list ends in a deadlock.
"""

from ....kernels import kernel
from ..._core.records import NEVER, NONE
from .batches import time_batch
from .cells import has_room, undo
from .limits import limits, settle
from .machines import best_mode, occupy, setup_for
from .records import FIRST, FREE, LAST, MODE, UNTIMED, State

FLOATS = -1
"""In place of a count of tasks: the task moves on in the list to the time `Trial.began`."""
_MOST_SWAP_TRIES = 6


@kernel
def time_task(s: State, task: int, at: int) -> int:
    """Returns how many tasks were timed together, which are then in `s.group`, or FLOATS."""
    trial, notes, index = s.trial[0], s.notes[task], s.choices[task].mode
    ready, work_from, ends_from, trial.cause = limits(s, task, s.shop.modes[index])
    if ready >= NEVER or not has_room(s):
        return 0
    if notes.floats == trial.number:
        trial.began, notes.floats = max(ready, work_from), 0
        return FLOATS
    if notes.chooses == trial.number:
        index = best_mode(s, task, ready)
        ready, work_from, ends_from, trial.cause = limits(s, task, s.shop.modes[index])
    if s.model.modes[index].kind != NONE:
        return time_batch(s, task, index, at) if ready < NEVER else 0
    free, blocker = _machine_free(s, task, index)
    if blocker != NONE:
        return _swap(s, task, index, blocker)
    s.group[0] = task
    log, cost, makespan, pieces = trial.log, trial.cost, trial.makespan, trial.pieces
    if ready < NEVER and _time_alone(s, task, index, free, ready, work_from, ends_from) < NEVER:
        return 1
    undo(s, log)
    trial.cost, trial.makespan, trial.pieces = cost, makespan, pieces
    return 0


@kernel
def _time_alone(
    s: State, task: int, index: int, free: int, ready: int, work_from: int, ends_from: int
) -> int:
    """Returns its first start, or NEVER."""
    trial, timing, mode = s.trial[0], s.timings[task], s.shop.modes[index]
    first, end = occupy(s, task, index, setup_for(s, mode), free, ready, work_from, ends_from)
    if end >= NEVER:
        return NEVER
    timing.cause, timing.worker = trial.cause, trial.worker
    timing.machine_cost, timing.energy_cost = mode.cost, trial.energy_cost
    return first if settle(s, task, index, first, trial.began, trial.sent, end) else NEVER


@kernel
def _machine_free(s: State, task: int, index: int) -> tuple[int, int]:
    """From when, and the task that has yet to start for that, if any."""
    mode = s.shop.modes[index]
    if mode.machine == NONE or mode.work == 0:
        return -NEVER, NONE
    machine = s.model.resources[mode.machine]
    free, last, leaver = s.cells[machine.cells + FREE], s.cells[machine.cells + LAST], NONE
    if not machine.may_block:
        return free, NONE
    if last == NONE:
        for number in range(len(s.shop.blocked)):
            if s.shop.blocked[number].machine == mode.machine:
                leaver = s.shop.blocked[number].task
    elif s.shop.modes[s.cells[s.model.tasks[last].cells + MODE]].blocks:
        for number in range(s.shop.tasks[last].first_after, s.shop.tasks[last].last_after):
            if s.shop.arcs[number].unblocks:
                leaver = s.shop.arcs[number].after
    if leaver in (NONE, task):
        return free, NONE
    if s.cells[leaver] == UNTIMED:
        return free, leaver
    return max(free, s.cells[s.model.tasks[leaver].cells + FIRST]), NONE


@kernel
def _swap(s: State, task: int, index: int, blocker: int) -> int:
    """Time the ring that the task is in, if it is in one."""
    trial, count, time = s.trial[0], 1, -NEVER
    s.group[0] = task
    while blocker != task:
        if blocker == NONE or count > s.shop.first_worker or count == len(s.group):
            return 0
        if s.model.modes[s.choices[blocker].mode].kind != NONE:
            return 0
        s.group[count] = blocker
        count += 1
        blocker = _machine_free(s, blocker, s.choices[blocker].mode)[1]
    log, cost, makespan, pieces = trial.log, trial.cost, trial.makespan, trial.pieces
    for _ in range(_MOST_SWAP_TRIES + count):
        first = time
        for member in range(count):
            other = s.group[member]
            mode = s.choices[other].mode if member else index
            ready, work_from, ends_from, trial.cause = limits(s, other, s.shop.modes[mode])
            free = s.cells[s.model.resources[s.shop.modes[mode].machine].cells + FREE]
            first = max(time, free, ready)
            if first == time and has_room(s):
                first = _time_alone(s, other, mode, time, time, work_from, ends_from)
            if first != time or trial.overflow:
                break
        if first == time and not trial.overflow:
            return count
        undo(s, log)
        trial.cost, trial.makespan, trial.pieces, time = cost, makespan, pieces, first
        if time >= NEVER:
            break
    return 0
