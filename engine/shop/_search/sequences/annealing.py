"""Simulated annealing over the moves: the one way into the compiled code."""

import math

from ....kernels import by_bare_reference, kernel, uniform
from ..._core.records import NEVER
from .carrying import carry, rearrange, sort_by_time
from .moves import propose
from .quick import refresh
from .records import State
from .timing import cost_of, drop, keep, time_list

_SORT_AFTER = 40
"""So many accepted moves leave the list too far from the order of time."""
_THRIFTS = (0.0, 0.3, 1.0, 3.0)


@kernel
def anneal(state: State, effort: int) -> bool:
    """Try moves until about that many tasks have been timed. With no effort, time the trial's list
    as it stands instead, and return whether that could be done."""
    s = by_bare_reference(state)
    trial, course, size = s.trial[0], s.course[0], len(s.order)
    until, is_kept = course.timed + max(1, effort), False
    while course.timed < until and not trial.overflow:
        slack = -course.temperature * math.log(uniform(s.dice))
        if effort == 0:
            slack, trial.first, trial.reach = float(NEVER), 0, size
            for task in range(size):
                carry(s, task, 0)
                refresh(s, task)
                s.steps[task].is_quick = 0
        elif course.accepted >= course.sorted_at + _SORT_AFTER:
            course.sorted_at = course.accepted
            sort_by_time(s)
        else:
            propose(s)
            course.timed += 4
            if not trial.carried:
                continue
            rearrange(s)
            trial.thrift = _THRIFTS[int(uniform(s.dice) * len(_THRIFTS))]
            course.tried += 1
        before = cost_of(s, s.kept_marks[size].cost, s.kept_marks[size].makespan)
        is_kept = time_list(s, slack)
        course.timed += 4 + trial.count - trial.first
        if is_kept:
            change = cost_of(s, trial.cost, trial.makespan) - before
            course.worsened += change > 0.1 * course.temperature
            keep(s)
            _note_if_best(s)
        else:
            drop(s)
    return is_kept and not trial.overflow


@kernel
def _note_if_best(s: State) -> None:
    level = 0
    while level < len(s.score) - 1 and abs(s.score[level] - s.best_score[level]) < 1e-7:
        level += 1
    if s.score[level] < s.best_score[level] - 1e-7:
        for level in range(len(s.score)):
            s.best_score[level] = s.score[level]
        for task in range(len(s.order)):
            s.best_order[task], s.best_choices[task] = s.order[task], s.kept_choices[task]
            s.best_starts[task] = s.kept[task].first
            choice = s.best_choices[task]
            choice.ends_from = max(choice.ends_from, s.kept[task].held_until)
