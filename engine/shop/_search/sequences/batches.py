"""Batches. A task takes a place that an earlier batch has left free, if that changes nothing about
the batch. Otherwise it leads a new one, which waits for those next in the list that `join` it."""

from ....kernels import kernel
from ..._core.records import NEVER, NONE
from .cells import has_room, undo, write
from .limits import limits, settle
from .machines import occupy, setup_for
from .records import (
    EARLIER_BATCH,
    FIRST,
    FREE,
    LOAD,
    MODE,
    SETUP,
    WORK_START,
    State,
)
from .work import pay_for_energy, use_pools

_LOOK_BACK = 4


@kernel
def time_batch(s: State, task: int, index: int, at: int) -> int:
    """Returns how many tasks were timed, which are then in `s.group`."""
    trial = s.trial[0]
    log, cost, makespan, pieces = trial.log, trial.cost, trial.makespan, trial.pieces
    s.group[0], count = task, 0
    for attempt in range(3):
        if attempt == 0:
            count = int(_take_free_place(s, task, index))
        else:
            count = _lead(s, task, index, at, len(s.queue) if attempt == 1 else 1)
        if count:
            break
        undo(s, log)
        trial.cost, trial.makespan, trial.pieces = cost, makespan, pieces
    return count


@kernel
def mode_on(s: State, task: int, machine: int) -> int:
    """The task's own mode if that is on the machine, or else its first one there, or NONE."""
    facts, found = s.shop.tasks[task], NONE
    for index in range(facts.last_mode - 1, facts.first_mode - 1, -1):
        if s.shop.modes[index].machine == machine:
            found = index
    return s.choices[task].mode if s.shop.modes[s.choices[task].mode].machine == machine else found


@kernel
def _take_free_place(s: State, task: int, index: int) -> bool:
    own, kind = s.shop.modes[index], s.model.modes[index].kind
    leader = s.cells[s.model.kind_cells + kind]
    if leader == NONE or s.shop.tasks[task].pinned < NEVER:
        return False
    ready, work_from, ends_from, _ = limits(s, task, own)
    soonest = max(ready, s.cells[s.model.resources[own.machine].cells + FREE]) + 2 * own.work
    best, best_mode = NONE, NONE
    for _ in range(_LOOK_BACK):
        cells, end = s.model.tasks[leader].cells, s.cells[leader]
        is_in_time = s.cells[cells + FIRST] >= ready and s.cells[cells + WORK_START] >= work_from
        if is_in_time and ends_from <= end <= soonest:
            mode = mode_on(s, task, s.shop.modes[s.cells[cells + MODE]].machine)
            if mode != NONE and s.model.modes[mode].kind == kind and _fits(s, leader, mode):
                best, best_mode, soonest = leader, mode, end
        leader = s.cells[cells + EARLIER_BATCH]
        if leader == NONE:
            break
    if best == NONE:
        return False
    cells, mode_facts = s.model.tasks[best].cells, s.shop.modes[best_mode]
    first, start, end = s.cells[cells + FIRST], s.cells[cells + WORK_START], s.cells[best]
    ready, work_from, ends_from, _ = limits(s, task, mode_facts)
    write(s, cells + LOAD, s.cells[cells + LOAD] + mode_facts.size)
    is_in_time = ready <= first and work_from <= start and ends_from <= end
    return is_in_time and _add_member(s, task, best_mode, best, first, start, end, False)


@kernel
def _fits(s: State, leader: int, index: int) -> bool:
    mode, cells = s.shop.modes[index], s.model.tasks[leader].cells
    setup = 0 if mode.setup == NONE else s.shop.modes[mode.setup].work
    length = s.cells[leader] - s.cells[cells + WORK_START]
    has_space = s.cells[cells + LOAD] + mode.size <= s.shop.resources[mode.machine].size
    return has_space and mode.work <= length <= mode.longest and setup <= s.cells[cells + SETUP]


@kernel
def _lead(s: State, task: int, index: int, at: int, most: int) -> int:
    trial, mode = s.trial[0], s.shop.modes[index]
    ready, work_from, ends_from, trial.cause = limits(s, task, mode)
    count, longest, limit, load, prepared = 1, index, mode.longest, mode.size, index
    while count < most and at + count < len(s.queue):
        other = s.queue[at + count]
        choice = s.choices[other]
        its = s.shop.modes[choice.mode]
        is_wanted = choice.joins == 1 or s.shop.tasks[other].begun == 1
        if not (is_wanted and its.machine == mode.machine):
            break
        work = max(its.work, s.shop.modes[longest].work)
        if (
            s.model.modes[choice.mode].kind != s.model.modes[index].kind
            or load + its.size > s.shop.resources[mode.machine].size
            or work > min(limit, its.longest)
        ):
            break
        its_ready, its_work_from, its_ends_from, cause = limits(s, other, its)
        if its_ready >= NEVER:
            break
        if its_ready > ready:
            ready, trial.cause = its_ready, cause
        work_from, ends_from = max(work_from, its_work_from), max(ends_from, its_ends_from)
        longest = choice.mode if its.work > s.shop.modes[longest].work else longest
        prepared = choice.mode if _setup(s, choice.mode) > _setup(s, prepared) else prepared
        limit, load = min(limit, its.longest), load + its.size
        s.group[count] = other
        count += 1
    setup = setup_for(s, s.shop.modes[prepared])
    free = s.cells[s.model.resources[mode.machine].cells + FREE]
    first, end = occupy(s, task, longest, setup, free, ready, work_from, ends_from)
    if end >= NEVER:
        return 0
    timing, start = s.timings[task], trial.began
    timing.cause, timing.worker, timing.energy_cost = trial.cause, trial.worker, trial.energy_cost
    _open(
        s,
        task,
        index,
        load,
        NEVER if setup != s.shop.modes[prepared].setup else _setup(s, prepared),
    )
    is_walked = False
    for member in range(count):
        other = s.group[member]
        its_mode = s.choices[other].mode if member else index
        has_pools = its_mode == longest and not is_walked
        is_walked |= has_pools
        if not _add_member(s, other, its_mode, task, first, start, end, has_pools):
            return 0
    return count


@kernel
def _setup(s: State, index: int) -> int:
    setup = s.shop.modes[index].setup
    return 0 if setup == NONE else s.shop.modes[setup].work


@kernel
def _open(s: State, task: int, index: int, load: int, setup: int) -> None:
    if load < s.shop.resources[s.shop.modes[index].machine].size:
        cells, kind = s.model.tasks[task].cells, s.model.kind_cells + s.model.modes[index].kind
        write(s, cells + LOAD, load)
        write(s, cells + SETUP, setup)
        write(s, cells + EARLIER_BATCH, s.cells[kind])
        write(s, kind, task)


@kernel
def _add_member(
    s: State, task: int, index: int, leader: int, first: int, start: int, end: int, has_pools: bool
) -> bool:
    """The leader's `Timing` has the batch's changeover, and the energy of the work walked."""
    mode, timing, trial = s.shop.modes[index], s.timings[task], s.trial[0]
    timing.leader, timing.machine_cost, trial.energy_cost = leader, mode.cost, 0.0
    if task == leader:
        timing.machine_cost += s.shop.resources[mode.machine].rate * (end - start)
        trial.energy_cost = timing.energy_cost
    else:
        timing.cause, timing.previous, timing.changeover, timing.worker = leader, NONE, 0, NONE
    for number in range(mode.first_phase, mode.first_phase if has_pools else mode.last_phase):
        phase = s.shop.phases[number]
        until = end if phase.end == mode.work else start + phase.end
        pay_for_energy(s, phase, start + phase.start, until)
        if not (has_room(s) and use_pools(s, task, phase, start + phase.start, until)):
            return False
    timing.energy_cost = trial.energy_cost
    sent = end if mode.sent == mode.work else start + mode.sent
    return has_room(s) and settle(s, task, index, first, start, sent, end)
