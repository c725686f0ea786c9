"""What the tasks timed so far leave a task, and what it leaves the others."""

from ....kernels import kernel
from ..._core.records import END, NEVER, NONE, SENT, START, Mode
from ..._core.timing import earliest_by
from .cells import available, give, take, write
from .costs import add_costs
from .records import (
    FIRST,
    HELD_SINCE,
    HELD_UNTIL,
    MODE,
    SENT_AT,
    TASKS_LEFT,
    UNTIMED,
    WORK_START,
    State,
)

_FAULT = 100.0
"""What a broken rule counts for, beside the ticks by which it is broken."""


@kernel
def limits(s: State, task: int, mode: Mode) -> tuple[int, int, int, int]:
    """The least first start, start of the work and end, and the task that the first start waits
    for. The first is NEVER if the task has to wait for one that is further down the list."""
    facts, notes = s.shop.tasks[task], s.notes[task]
    ready, cause = facts.release, NONE
    ends_from = max(facts.earliest_end, s.choices[task].ends_from)
    if notes.held == s.trial[0].number:
        ends_from = max(ends_from, notes.held_until)
    for index in range(facts.first_before, facts.last_before):
        arc = s.shop.arcs[index]
        point, before = s.cells[arc.before], mode
        if point == UNTIMED:
            s.notes[arc.before].awaited = s.trial[0].number
            return NEVER, NEVER, NEVER, NONE
        if not s.model.tasks[arc.before].is_plain:
            cells = s.model.tasks[arc.before].cells
            before = s.shop.modes[s.cells[cells + MODE]]
            if arc.leaves != END:
                point = s.cells[cells + (SENT_AT if arc.leaves == SENT else WORK_START)]
        time = earliest_by(s.shop, arc, point, before, mode)
        if arc.reaches == END:
            ends_from = max(ends_from, time)
        elif time >= ready:
            ready, cause = time, arc.before
    work_from = facts.pinned if facts.pinned < NEVER else -NEVER
    if not s.model.tasks[task].frees:
        return ready, work_from, ends_from, cause
    return _with_stocks(s, task, mode, ready, work_from, ends_from, cause)


@kernel
def _with_stocks(
    s: State, task: int, mode: Mode, ready: int, work_from: int, ends_from: int, cause: int
) -> tuple[int, int, int, int]:
    number = s.shop.tasks[task].job
    job = s.shop.jobs[number]
    cells = s.model.job_cells[number] if s.model.tasks[task].holds else NONE
    if cells != NONE and s.cells[cells + HELD_SINCE] != UNTIMED:
        ready = max(ready, s.cells[cells + HELD_SINCE])
    elif cells != NONE:
        for index in range(job.first_hold, job.last_hold):
            stock = s.model.resources[s.shop.needs[index].resource].cells
            if stock != NONE:
                ready, source = available(s, stock, 1, ready)
                cause = cause if source == NONE else source
    for index in range(mode.first_flow, mode.last_flow):
        flow = s.shop.flows[index]
        level = s.model.levels[flow.level]
        stock = level.stock if flow.amount < 0 else level.room
        if stock != NONE:
            time, source = available(s, stock, abs(flow.amount), ready)
            cause = cause if source == NONE else source
            if flow.at == START:
                work_from = max(work_from, time)
            else:
                ends_from = max(ends_from, time)
    return NEVER if max(work_from, ends_from) >= NEVER else ready, work_from, ends_from, cause


@kernel
def settle(s: State, task: int, index: int, first: int, start: int, sent: int, end: int) -> bool:
    """Record a task's times, whose `Timing` has its causes and bills. Returns whether the stocks
    had what it takes."""
    facts, own, mode, timing = (
        s.shop.tasks[task],
        s.model.tasks[task],
        s.shop.modes[index],
        s.timings[task],
    )
    timing.first, timing.end, timing.mode = first, end, index
    is_held = s.notes[task].held == s.trial[0].number
    timing.held_until = s.notes[task].held_until if is_held else -NEVER
    write(s, task, end)
    if not own.is_plain:
        write(s, own.cells + FIRST, first)
        write(s, own.cells + WORK_START, start)
        write(s, own.cells + SENT_AT, sent)
        write(s, own.cells + MODE, index)
    excess = max(0, first - facts.latest, end - facts.deadline, start - facts.pinned)
    for budget in range(len(s.shop.budgets)):
        cell = s.model.budget_cells + budget
        spent = s.shop.spending[index * len(s.shop.budgets) + budget]
        write(s, cell, s.cells[cell] - spent)
        excess += min(spent, max(0, -s.cells[cell]))
    timing.fault = _FAULT + excess if excess else 0.0
    add_costs(s, task)
    if own.frees:
        _hold_fixtures(s, task, first, end)
        return _move_stocks(s, task, mode, start, end)
    return True


@kernel
def _hold_fixtures(s: State, task: int, first: int, end: int) -> None:
    number = s.shop.tasks[task].job
    job, cells = s.shop.jobs[number], s.model.job_cells[number]
    if not s.model.tasks[task].holds:
        return
    is_first = s.cells[cells + HELD_SINCE] == UNTIMED
    if is_first:
        write(s, cells + HELD_SINCE, first)
    write(s, cells + TASKS_LEFT, s.cells[cells + TASKS_LEFT] - 1)
    write(s, cells + HELD_UNTIL, max(end, s.cells[cells + HELD_UNTIL]))
    for index in range(job.first_hold, job.last_hold):
        stock = s.model.resources[s.shop.needs[index].resource].cells
        if stock != NONE and is_first and not take(s, stock, 1, first):
            s.timings[task].fault += _FAULT  # its own work has taken the last
            s.trial[0].cost += s.guide[0].fault * _FAULT
        if stock != NONE and s.cells[cells + TASKS_LEFT] == 0:
            give(s, stock, 1, s.cells[cells + HELD_UNTIL], task)


@kernel
def _move_stocks(s: State, task: int, mode: Mode, start: int, end: int) -> bool:
    for index in range(mode.first_flow, mode.last_flow):
        flow = s.shop.flows[index]
        level, time = s.model.levels[flow.level], start if flow.at == START else end
        source, target = (level.stock, level.room) if flow.amount < 0 else (level.room, level.stock)
        if source != NONE and not take(s, source, abs(flow.amount), time):
            return False
        if target != NONE and flow.amount:
            give(s, target, abs(flow.amount), time, task)
    return True
