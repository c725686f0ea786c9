"""Two-phase cut generation (chapter 5).

The first phase finds the shortest times that keep within what each set of skills can carry
(cumulative cuts) and keep clashing activities apart (cardinality cuts). The second looks for crews.
If there are none, an overlapping-subset cut forbids the cause, and the first phase runs again.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from ..best import Best
from ..indexed import Terms
from ..listing import Lister
from ..project import Project
from ..teams import Trade, trades
from .exact import Closed, check_open
from .model import Model, shorter_than_best
from .overlaps import OverlapCuts
from .staffing import placement, staff, together
from .windows import Clashes

_FIRST_TRADES = 24
"""There can be thousands, so the less heavily loaded wait until they run short."""


def solve(best: Best) -> None:
    project, clashes = best.project, Clashes(best.project)
    if (model := shorter_than_best(best, clashes)) is None:
        return
    every_trade, overlaps = trades(project), OverlapCuts(best, model)
    for trade in every_trade[:_FIRST_TRADES]:
        _limit(best, model, _demands(project, trade), trade.size)
    for group in _clashing_groups(clashes):
        _limit(best, model, dict.fromkeys(group, 1), 1)
    while True:
        starts = dict(enumerate(_shortest_times(best, model)))
        if short := _running_short(project, every_trade, starts):
            for trade in short[:_FIRST_TRADES]:
                _limit(best, model, _demands(project, trade), trade.size)
        elif (crews := staff(best, starts)) is not None:
            best.offer(placement(starts, crews))
        else:
            overlaps.forbid(starts)


def _shortest_times(best: Best, model: Model) -> Sequence[int]:
    check_open(best)
    lister = Lister(best.project)
    model.require(model.end.by(best.bound - 1), 0)
    model.require(model.end.by(best.makespan - 1, -1), -1)
    outcome = model.program.minimise(
        lambda values: best.offer(lister.place(model.starts(values))),
        best.is_open,
        seconds=best.remaining(),
    )
    best.raise_bound(outcome.bound)
    if outcome.values is None or not best.is_open():
        raise Closed
    return model.starts(outcome.values)


def _limit(best: Best, model: Model, demands: Mapping[int, int], size: int) -> None:
    check_open(best)
    for time in range(model.horizon):
        running = {a: terms for a in demands if (terms := model.running(a, time, demands[a]))}
        if sum(demands[activity] for activity in running) > size:
            load: Terms = [term for terms in running.values() for term in terms]
            model.require(load + model.end.by(time, size), size)


def _demands(project: Project, trade: Trade) -> dict[int, int]:
    demands = (trade.demand(activity.ways[0]) for activity in project.activities)
    return {activity: demand for activity, demand in enumerate(demands) if demand}


def _running_short(
    project: Project, candidates: Sequence[Trade], starts: Mapping[int, int]
) -> list[Trade]:
    groups = [[project.activities[a].ways[0] for a in g] for g in together(project, starts)]
    return [t for t in candidates if any(sum(map(t.demand, ways)) > t.size for ways in groups)]


def _clashing_groups(clashes: Clashes) -> Iterator[list[int]]:
    """Groups of which only one can run at a time, and which between them hold every clash."""
    project, left = clashes.project, set(clashes.pairs)
    longest_first = sorted(range(len(clashes.durations)), key=lambda a: -clashes.durations[a])

    def apart(a: int, b: int) -> bool:
        return (min(a, b), max(a, b)) in clashes.pairs or project.ordered(a, b)

    while left:
        group = list(min(left))
        for activity in longest_first:
            if clashes.durations[activity] and all(apart(activity, other) for other in group):
                group.append(activity)
        left.difference_update(combinations(sorted(group), 2))
        yield group
