"""A better timetable around a train that has been dropped, by a short run of the path search.

It runs as plain Python, so that it never waits for the compiler.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise

from ganttry.engine import Number, Proposal, report_progress

from ..check import measures
from ..plan import RailPlan, Timetable, calls_of
from ..solvers.search.annealing import anneal
from ..solvers.search.prices import prices
from ..solvers.search.records import new_search
from .editor import Editor
from .usage import Times, runs, visits_of

_STEPS, _MOVES_PER_STEP = 150, 20
_HOT, _COLD = 0.8, 0.1
_JOURNEYS_AFTER = 3
"""For how long after the dragged trains others may move, in journeys of those trains."""


def improved(editor: Editor, dragged: Collection[str]) -> Proposal | None:
    plan, times = editor.plan, editor.times
    leaves = min(times[name][0] for name in dragged)
    arrives = max(times[name][-1] + plan.trains[name].legs[-1].run_time for name in dragged)
    journey = arrives - leaves
    found = _annealed(editor, dragged, leaves - journey, arrives + _JOURNEYS_AFTER * journey)
    moved = {name: own for name, own in found.items() if own != times[name]}
    if _score(editor, moved) >= _score(editor, {}):
        return None
    for name in list(moved):
        rest = {other: own for other, own in moved.items() if other != name}
        if _can_stay(editor, name, rest) and _score(editor, rest) <= _score(editor, moved):
            moved = rest
    return editor.proposal(moved)


def _annealed(
    editor: Editor, dragged: Collection[str], opens: int, closes: int
) -> dict[str, Times]:
    """Nothing changes outside these times, so the trains that run outside them are left out."""
    plan = _under_way(editor.plan, editor.times, opens, closes)
    search = new_search(plan, seed=0)
    line, names, free = search.traffic.line, list(plan.trains), []
    search.kept[:] = search.best[:] = [time for name in names for time in editor.times[name]]
    search.best_measures[:] = [1e300] * len(search.best_measures)
    search.prices[:] = prices(plan, line, 0)
    for leg, time in enumerate(search.kept):
        first, last = opens, closes - line.blocking_time[leg] - 1
        if first <= time <= last and names[line.train[leg]] not in dragged:
            free.append(leg)
        else:
            first = last = time
        line.earliest[leg] = max(line.earliest[leg], first)
        line.latest[leg] = min(line.latest[leg], last)
    for step in range(_STEPS if free else 0):
        report_progress(step / _STEPS, "Looking for a better repair")
        anneal(search, _MOVES_PER_STEP, _HOT * (_COLD / _HOT) ** (step / _STEPS), free)
    legs = zip(names, pairwise(line.first_leg), strict=True)
    return {name: tuple(search.best[first:end]) for name, (first, end) in legs}


def _under_way(plan: RailPlan, times: Mapping[str, Times], opens: int, closes: int) -> RailPlan:
    def is_under_way(name: str) -> bool:
        visits = [visit for _, visit in runs(plan, plan.trains[name], times[name])]
        return visits[0].start <= closes and opens <= max(visit.end for visit in visits)

    return replace(plan, trains={n: train for n, train in plan.trains.items() if is_under_way(n)})


def _can_stay(editor: Editor, name: str, moved: Mapping[str, Times]) -> bool:
    usage, train, times = editor.usage.changed(moved), editor.plan.trains[name], editor.times[name]
    visits = visits_of(editor.plan, train, times)
    return not any(usage.in_the_way(place, visit) for place, visit in visits)


def _score(editor: Editor, moved: Mapping[str, Times]) -> tuple[Number, ...]:
    plan = editor.plan
    calls = {name: calls_of(plan.trains[name], times) for name, times in moved.items()}
    return plan.objective.score(measures(plan, Timetable({**editor.timetable.calls, **calls})))
