"""Timing the trial's list from its first change on, and keeping or dropping the result.

Tasks that have to wait stay in the list, ahead of those not looked at yet, and each task that is
timed moves in front of them. So a list that has been timed is in an order in which none waits.
"""

from ....kernels import kernel
from ..._core.records import NEVER, NONE
from .cells import undo, wind
from .costs import take_score, urgency_of
from .quick import refresh, time_quickly
from .records import State
from .tasks import FLOATS, time_task

_QUIET = 48
"""After this many tasks that end as they did, the rest is expected to do so too."""
_PUSHES = 2
"""A task that a max wait has held back this often moves next to the one that follows it."""


@kernel
def cost_of(s: State, cost: float, makespan: int) -> float:
    return cost + s.weights[0].makespan * makespan


@kernel
def time_list(s: State, slack: float) -> bool:
    """Returns whether every task was timed, at a cost of at most `slack` above the current one."""
    trial, size = s.trial[0], len(s.queue)
    trial.log, trial.changed_at, trial.drift = len(s.log) // 2, NONE, 0.0
    at, rewinds = _begin(s, trial.first), 0
    while trial.count < size:
        if at == size or trial.overflow:
            return False
        task, count, wakes = s.queue[at], trial.count, False
        step = s.steps[task]
        if step.is_quick and time_quickly(s, task, step):
            if at > count:
                _bring_forward(s, at)
                wakes = s.notes[task].awaited == trial.number
            _mark(s, 0)
        else:
            timed = time_task(s, task, at)
            if timed <= 0:
                at = _float(s, at) if timed == FLOATS else at + 1
                continue
            at, wakes = _take_group(s, at, timed)
            culprit = _held_back(s, timed)
            if culprit != NONE:
                rewinds += 1
                if rewinds > 8 * size:
                    return False
                at = _rewind(s, culprit)
                continue
        at = trial.count if wakes else at + 1
        if at == trial.count >= trial.reach and _is_lost(s, slack):
            return False
    last = s.kept_marks[size]
    return cost_of(s, trial.cost, trial.makespan) - cost_of(s, last.cost, last.makespan) <= slack


@kernel
def _begin(s: State, position: int) -> int:
    """Start the trial at a position, or at the start of the group that is there."""
    trial = s.trial[0]
    while s.kept_marks[position].is_glued:
        position -= 1
    wind(s, position)
    trial.first, trial.count = position, position
    s.marks[position] = s.kept_marks[position]
    s.marks[position].log, s.marks[position].pieces = trial.log, trial.pieces
    trial.cost, trial.makespan = s.marks[position].cost, s.marks[position].makespan
    return position


@kernel
def _mark(s: State, is_glued: int) -> None:
    trial = s.trial[0]
    s.marks[trial.count].is_glued = is_glued
    trial.count += 1
    mark = s.marks[trial.count]
    mark.log, mark.cost, mark.makespan, mark.is_glued = trial.log, trial.cost, trial.makespan, 0
    mark.pieces = trial.pieces


@kernel
def _bring_forward(s: State, at: int) -> None:
    trial, task = s.trial[0], s.queue[at]
    for position in range(at, trial.count, -1):
        s.queue[position] = s.queue[position - 1]
    s.queue[trial.count] = task
    trial.reach = max(trial.reach, at + 1)


@kernel
def _take_group(s: State, at: int, count: int) -> tuple[int, bool]:
    """Returns the last position looked at, and whether a task that waits may now go."""
    trial, wakes = s.trial[0], False
    for member in range(count):
        task, position = s.group[member], at if member == 0 else trial.count
        while s.queue[position] != task:
            position += 1
        if position > trial.count:
            _bring_forward(s, position)
        at += position > at
        wakes |= s.notes[task].awaited == trial.number or s.model.tasks[task].frees == 1
        _mark(s, int(member > 0))
    return at, wakes


@kernel
def _float(s: State, at: int) -> int:
    """Move a task on, past those that used to start before it is ready."""
    trial, task, position = s.trial[0], s.queue[at], at
    while position + 1 < len(s.queue):
        other = s.queue[position + 1]
        if s.kept[other].first >= trial.began and s.notes[other].floats != trial.number:
            break
        s.queue[position] = other
        position += 1
    s.queue[position] = task
    trial.reach = max(trial.reach, position + 1)
    return at


@kernel
def _held_back(s: State, count: int) -> int:
    """A task that ended too long before one of the group, which is told to end later."""
    for member in range(count):
        task = s.group[member]
        facts = s.shop.tasks[task]
        for index in range(facts.first_before, facts.last_before * s.model.tasks[task].is_tied):
            arc = s.shop.arcs[index]
            if s.timings[task].first - s.cells[arc.before] > arc.max_wait:
                notes = s.notes[arc.before]
                notes.times_held = notes.times_held + 1 if notes.held == s.trial[0].number else 1
                notes.held, notes.held_until = (
                    s.trial[0].number,
                    s.timings[task].first - arc.max_wait,
                )
                s.group[0] = task
                return arc.before
    return NONE


@kernel
def _rewind(s: State, culprit: int) -> int:
    """Go back to before the culprit. Returns the position to go on from."""
    trial = s.trial[0]
    position = last = trial.count - 1
    while s.queue[position] != culprit:
        position -= 1
    if s.notes[culprit].times_held > _PUSHES and s.queue[position + 1] != s.group[0]:
        at = position
        while at < last and s.queue[at + 1] != s.group[0]:
            s.queue[at], s.queue[at + 1] = s.queue[at + 1], culprit
            at += 1
        s.notes[culprit].held = 0
    trial.reach = max(trial.reach, trial.count)
    if position < trial.first:
        undo(s, len(s.log) // 2)
        return _begin(s, position)
    while s.marks[position].is_glued:
        position -= 1
    undo(s, s.marks[position].log)
    trial.pieces = s.marks[position].pieces
    trial.count, trial.cost, trial.makespan = (
        position,
        s.marks[position].cost,
        s.marks[position].makespan,
    )
    return position


@kernel
def _is_lost(s: State, slack: float) -> bool:
    trial = s.trial[0]
    then, last = s.kept_marks[trial.count], s.kept_marks[len(s.queue)]
    loss = trial.cost - then.cost + s.weights[0].makespan * max(0, trial.makespan - last.makespan)
    to_come = abs(last.cost - then.cost)
    if trial.count - max(trial.changed_at, trial.reach) > _QUIET:
        return loss > slack or (trial.changed_at == NONE and loss == 0 and slack < NEVER)
    course = s.course[0]
    if trial.count >= trial.reach + course.patience and trial.drift >= 0:
        urgency = last.urgency - then.urgency + s.weights[0].makespan
        return loss + course.caution * trial.drift * urgency > slack
    return loss > slack + course.hope * to_come


@kernel
def keep(s: State) -> None:
    """Make the trial, which has been timed to its end, the current schedule."""
    trial, size = s.trial[0], len(s.queue)
    shift = s.kept_marks[trial.first].log - len(s.log) // 2
    if trial.log + shift > len(s.log) // 2:
        trial.overflow = 1
        drop(s)
        return
    for index in range(len(s.log) // 2, trial.log):
        s.log[index + shift] = s.log[index]
    for position in range(trial.first, size + 1):
        s.kept_marks[position] = s.marks[position]
        s.kept_marks[position].log += shift
    for position in range(trial.first, size):
        task = s.order[position] = s.queue[position]
        timing = s.timings[task]
        s.kept[task], s.places[task].position = timing, position
        s.steps[task].end = timing.end
        if not s.steps[task].is_quick:
            s.choices[task].mode = timing.mode
            s.kept_choices[task] = s.choices[task]
            refresh(s, task)
        s.kept_marks[position + 1].urgency = s.kept_marks[position].urgency + urgency_of(s, task)
        if timing.previous != NONE:
            s.places[timing.previous].next = task
    trial.wound_to = size
    s.course[0].accepted += 1
    take_score(s)
    _next_trial(s)


@kernel
def drop(s: State) -> None:
    trial = s.trial[0]
    undo(s, len(s.log) // 2)
    for position in range(trial.first, trial.reach):
        s.queue[position] = s.order[position]
    for index in range(trial.carried):
        task = s.carried[index].task
        s.choices[task] = s.kept_choices[task]
        refresh(s, task)
    _next_trial(s)


@kernel
def _next_trial(s: State) -> None:
    trial = s.trial[0]
    trial.number += 1
    trial.log, trial.carried, trial.first, trial.reach = len(s.log) // 2, 0, len(s.queue), 0
