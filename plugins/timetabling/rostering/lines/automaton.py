"""The rules on the order of a worker's days, and on the work in each week, as an automaton.

Each morning has its own states, which are only those that can be reached by then. Days that lead
from the same states by the same rules share a *layer*, so a year has few more layers than a week.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..plan import RosterPlan, Shift, Worker
from .successions import Barred, successions

Array: TypeAlias = NDArray[Any]

OFF = 0
DEAD = 0
"""On every morning: the state after a broken rule."""
START = 1
UNLIMITED = 2**60


class Automaton(NamedTuple):
    layer: Array
    """By day."""
    step: Array
    """By layer, state and choice: the state on the next morning."""
    working: Array
    """By layer and state: whether the day before is in the roster, and was worked."""
    alike: Array
    """By choice: the first one that is as long, and always leads to the same state."""
    arcs: Array
    """The steps that keep the rules, as (state, choice, next state), for one of each like choice.
    A state that has none has one to the dead state."""
    first_arc: Array
    """By layer, and one more for the end."""


class _Run(NamedTuple):
    """The days on or off that lead up to a morning, as far as the rules need to know them."""

    working: bool = False
    days: int = 0
    may_end: bool = True
    barred: Barred = ()
    repeated: str = ""
    repeats: int = 0


class _Week(NamedTuple):
    """The limits on the work in a day's week, net of what is given, and its days yet to come."""

    least: int = 0
    most: int = UNLIMITED
    to_come: int = 0


def automaton_of(plan: RosterPlan, worker: Worker, length: Array) -> Automaton:
    """A state is a run, and the work so far in the week."""
    kinds, run_steps, run_working = _runs(plan, worker)
    longest = int(length[run_steps.any((0, 1))].max(initial=0))
    states = np.array([START])
    known: dict[tuple[int, _Week, bytes], tuple[int, Array]] = {}
    steps: list[Array] = []
    layer, working = [], []
    for day, week in enumerate(_weeks(plan, worker)):
        key = kinds[day], week, states.tobytes() if day else b""
        if key not in known:
            work, runs = np.divmod(states, len(run_working))
            runs_after = run_steps[kinds[day], runs]
            is_kept, work = _in_week(week, work[:, None] + length, longest)
            codes = np.where(
                is_kept & (runs_after != DEAD), work * len(run_working) + runs_after, 0
            )
            reached = np.union1d(codes, [DEAD])
            known[key] = len(steps), reached[1:]
            steps.append(np.searchsorted(reached, codes))
            working.append(run_working[runs] & (day > 0))
        at, states = known[key]
        layer.append(at)
    most = 1 + max(1, *(len(reached) for _, reached in known.values()))
    step, worked = _stacked(steps, most), _stacked(working, most)
    alike, arcs, first_arc = _arcs(step, [len(rows) for rows in steps], length)
    return Automaton(np.array(layer, np.int64), step, worked, alike, arcs, first_arc)


def _stacked(layers: list[Array], states: int) -> Array:
    stack = np.zeros((len(layers), states, *layers[0].shape[1:]), np.int64)
    for at, rows in enumerate(layers):
        stack[at, START : START + len(rows)] = rows
    return stack


def _arcs(step: Array, sizes: list[int], length: Array) -> tuple[Array, Array, Array]:
    firsts: dict[tuple[int, bytes], int] = {}
    shifts = range(1, len(length))
    alike = [OFF, *(firsts.setdefault((length[c], step[..., c].tobytes()), c) for c in shifts)]
    is_arc = (step != DEAD) & (np.arange(len(alike)) == alike)
    for layer, size in zip(is_arc, sizes, strict=True):
        layer[START : START + size, OFF] |= ~layer[START : START + size].any(1)
    layers, states, choices = np.nonzero(is_arc)
    arcs = np.column_stack([states, choices, step[layers, states, choices]])
    return np.array(alike, np.int64), arcs, np.searchsorted(layers, np.arange(len(step) + 1))


def _weeks(plan: RosterPlan, worker: Worker) -> list[_Week]:
    period = plan.period
    if not worker.min_weekly and worker.max_weekly is None:
        return [_Week()] * period.days
    weeks = []
    for days in period.weeks():
        given = sum(worker.credits.get(day, 0) for day in days)
        given += sum(plan.shifts[worker.history[d]].length for d in days if d in worker.history)
        is_known = days.start >= -plan.days_before and days.stop <= period.days
        least = worker.min_weekly - given if is_known else 0
        most = UNLIMITED if worker.max_weekly is None else max(0, worker.max_weekly - given)
        inside = range(max(0, days.start), min(period.days, days.stop))
        weeks += [_Week(max(0, least), most, inside.stop - day - 1) for day in inside]
    return weeks


def _in_week(week: _Week, work: Array, longest: int) -> tuple[Array, Array]:
    """Whether the week can still be kept, and the work to remember. Amounts that can no longer
    break a limit are all one."""
    at_most = work + week.to_come * longest
    is_safe = (work >= week.least) & (at_most <= week.most)
    remembered = np.where(is_safe, week.least, work) if week.to_come else np.zeros_like(work)
    return (work <= week.most) & (at_most >= week.least), remembered


def _runs(plan: RosterPlan, worker: Worker) -> tuple[list[int], Array, Array]:
    """Each day's kind; the run that follows, by kind, run and choice; and which runs are work."""
    rules, shifts = successions(plan), [None, *plan.shifts.values()]
    taken = frozenset(filter(worker.takes, plan.shifts))
    kinds = [[tuple(barred & taken for barred in each) for each in kind] for kind in rules.kinds]
    longest = worker.max_days_on
    if longest is not None and longest >= plan.days_before + plan.period.days:
        longest = None
    run = _Run()
    for day in range(-plan.days_before, 0):
        choice = shifts.index(plan.shifts.get(worker.history.get(day, "")))
        run = _after(worker, longest, run, shifts[choice], kinds[rules.kind[day]][choice])
    runs, numbers = [run], {run: START}
    steps = [[[DEAD] * len(shifts)] for _ in kinds]
    for run in runs:
        for kind, step in zip(kinds, steps, strict=True):
            step.append([DEAD] * len(shifts))
            for choice, shift in enumerate(shifts):
                if (shift is None or shift.name in taken) and _allows(longest, run, shift):
                    after = _after(worker, longest, run, shift, kind[choice])
                    if after not in numbers:
                        runs.append(after)
                        numbers[after] = len(runs)
                    step[-1][choice] = numbers[after]
    working = np.array([False, *(run.working for run in runs)])
    return [rules.kind[day] for day in range(plan.period.days)], np.array(steps), working


def _allows(longest: int | None, run: _Run, shift: Shift | None) -> bool:
    if run.working != (shift is not None) and not run.may_end:
        return False
    if shift is None:
        return True
    repeats = run.repeats if run.repeated == shift.name else 0
    return (
        not (run.barred and shift.name in run.barred[0])
        and (longest is None or run.days * run.working < longest)
        and (shift.max_in_a_row is None or repeats < shift.max_in_a_row)
    )


def _after(
    worker: Worker, longest: int | None, run: _Run, shift: Shift | None, barred: Barred
) -> _Run:
    """A run that begins on the first day known may be short: it may have begun before that."""
    goes_on = run.days == 0 or run.working == (shift is not None)
    days = run.days + 1 if goes_on else 1
    least = worker.min_days_on if shift else worker.min_days_off
    may_end = days >= least or (goes_on and run.may_end)
    if run.barred[1:]:
        barred = (*map(frozenset.union, run.barred[1:], barred), barred[-1])
    if shift is None:
        return _Run(False, 1 if may_end else days, may_end, barred)
    if longest is None:
        days = 1 if may_end else days
    elif days >= longest:  # the next day is off, whatever this shift is
        return _Run(True, longest, may_end, (frozenset(), *barred[1:]))
    if shift.max_in_a_row is None:
        return _Run(True, days, may_end, barred)
    repeats = run.repeats if run.repeated == shift.name else 0
    return _Run(True, days, may_end, barred, shift.name, repeats + 1)
