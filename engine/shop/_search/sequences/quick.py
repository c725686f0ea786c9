"""The quick way to time a task that follows one other, on a machine, with one person or none.

It gives what `tasks.time_task` would. The search spends most of its time here, waiting for memory,
so all that it reads of a task is kept in one small record.
"""

from ....kernels import kernel
from ..._core.records import BREAKS, NEVER, NO, NONE
from ..calendars import span
from .cells import has_room, undo, write
from .costs import add_order_costs, note_end
from .crews import first_free
from .records import FAMILY, FREE, LAST, UNTIMED, State, Step

ALONE, UNBROKEN, MANNED = range(3)
"""How a part of a step goes: by its calendar, within one window of that, or by a seat's."""


@kernel
def refresh(s: State, task: int) -> None:
    """Bring a task's `Step` up to date with its choices."""
    step, choice, facts = s.steps[task], s.choices[task], s.shop.tasks[task]
    mode, own = s.shop.modes[choice.mode], s.model.modes[choice.mode]
    step.mode, step.order, step.tail = (
        choice.mode,
        s.model.tasks[task].order,
        s.model.tasks[task].tail,
    )
    step.is_quick = s.model.tasks[task].is_plain & own.is_plain & (choice.ends_from == -NEVER)
    if not step.is_quick:
        return
    step.release, step.before, step.wait = facts.release, NONE, 0
    if facts.first_before < facts.last_before:
        arc = s.shop.arcs[facts.first_before]
        step.before, step.wait = arc.before, arc.min_wait
    step.machine, step.family, step.cost = mode.machine, mode.family, mode.cost
    step.work, step.unmanned, step.favourite = mode.work, 0, choice.favourite
    step.manner, step.calendar = _manner_of(s, choice.mode)
    if step.manner == MANNED:
        step.work, step.unmanned = mode.tail, mode.work - mode.tail
    step.setup, step.setup_manner, step.setup_calendar = 0, ALONE, NONE
    if mode.setup != NONE:
        step.setup = s.shop.modes[mode.setup].work
        step.setup_manner, step.setup_calendar = _manner_of(s, mode.setup)
    step.is_quick = step.manner != NONE and step.setup_manner != NONE


@kernel
def _manner_of(s: State, index: int) -> tuple[int, int]:
    mode, own = s.shop.modes[index], s.model.modes[index]
    if own.is_alone:
        return UNBROKEN if mode.interrupt == NO else ALONE, own.calendar
    if mode.last_seat - mode.first_seat != 1 or mode.lead:
        return NONE, NONE
    calendar = s.model.seat_calendars[mode.first_seat]
    is_never_off = s.model.calendars.heads[calendar].is_unbroken
    may_pause = mode.interrupt == BREAKS and not (s.shop.dedicated and not own.is_named)
    return MANNED if may_pause or is_never_off else NONE, calendar


@kernel
def time_quickly(s: State, task: int, step: Step) -> bool:
    """Returns whether it could be done this way."""
    trial, cells = s.trial[0], s.cells
    ready, cause = step.release, NONE
    if step.before != NONE:
        if cells[step.before] == UNTIMED:
            return False
        if cells[step.before] + step.wait >= ready:
            ready, cause = cells[step.before] + step.wait, step.before
    machine, changeover = s.model.resources[step.machine], 0
    free, previous = cells[machine.cells + FREE], cells[machine.cells + LAST]
    family = cells[machine.cells + FAMILY]
    if step.family != NONE and family != NONE:
        changeover = s.shop.successions[
            machine.first_succession + family * machine.families + step.family
        ]
        if s.shop.changeovers[changeover].time:
            free = max(free, s.model.changes_from)
            free = span(
                s.model.calendars, machine.calendar, free, s.shop.changeovers[changeover].time, True
            )[1]
    trial.cause, trial.worker = previous if free > ready else cause, NONE
    ready, first, log = max(free, ready), NEVER, trial.log
    if step.setup:
        first, ready = _do(s, task, step, step.setup_manner, step.setup_calendar, ready, step.setup)
        trial.worker = NONE
    start, end = _do(s, task, step, step.manner, step.calendar, ready, step.work)
    if step.unmanned:
        end = span(s.model.calendars, machine.calendar, end, step.unmanned, True)[1]
    is_late = step.order != NONE and end > s.shop.tasks[task].deadline
    if is_late or end >= NEVER or not has_room(s):
        undo(s, log)
        return False
    write(s, task, end)
    write(s, machine.cells + FREE, end)
    write(s, machine.cells + LAST, task)
    if step.family != family and step.family != NONE:
        write(s, machine.cells + FAMILY, step.family)
    timing, weights = s.timings[task], s.weights[0]
    timing.first, timing.end, timing.mode, timing.cause = (
        min(first, start),
        end,
        step.mode,
        trial.cause,
    )
    timing.previous, timing.changeover, timing.leader, timing.worker = (
        previous,
        changeover,
        NONE,
        trial.worker,
    )
    timing.held_until, timing.fault, timing.machine_cost, timing.energy_cost = (
        -NEVER,
        0.0,
        step.cost,
        0.0,
    )
    trial.cost += (
        weights.changeover * s.shop.changeovers[changeover].time
        + weights.changeover_cost * s.shop.changeovers[changeover].cost
        + weights.machine_cost * step.cost
    )
    note_end(s, step, end, end - step.end)
    if step.order != NONE:
        add_order_costs(s, step.order, min(first, start), end)
    return True


@kernel
def _do(
    s: State, task: int, step: Step, manner: int, calendar: int, time: int, work: int
) -> tuple[int, int]:
    if manner != MANNED:
        return span(s.model.calendars, calendar, time, work, manner == ALONE)
    trial, start, wanted = s.trial[0], NEVER, step.favourite
    while work:
        time, found = first_free(s, calendar, 0, time, 1, wanted, False)
        if found == NONE or not has_room(s):
            return NEVER, NEVER
        present = s.model.present[found]
        if start == NEVER:
            start, trial.worker = time, present.worker
        done = min(work, present.closes - time)
        time, work, wanted = time + done, work - done, present.worker
        write(s, present.cell, time)
        write(s, present.cell + 1, task + 1)
    return start, time
