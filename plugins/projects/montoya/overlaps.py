"""Cuts against times that can be staffed at every instant, but not by crews that stay together.

The thesis's overlapping-subset cut holds a few anchors at their starts and lets the other culprits
lie anywhere across their anchor. It is valid only if no such times can be staffed, which a small
program decides. Failing that, the cut is on the overlaps themselves: crews depend on nothing else,
so one of the culprits' overlaps has to go.
"""

from collections.abc import Mapping
from itertools import combinations

from ..best import Best
from ..indexed import Terms
from .exact import any_solution
from .model import Model, part_of
from .staffing import Starts, staff, together


class OverlapCuts:
    def __init__(self, best: Best, model: Model) -> None:
        self._best, self._model = best, model
        self._overlapping: dict[tuple[int, int], int] = {}

    def forbid(self, starts: Starts) -> None:
        """These starts, which must be impossible to staff, and others like them."""
        starts = culprits(self._best, starts)
        groups = together(self._best.project, starts)
        pairs = {pair for group in groups for pair in combinations(sorted(group), 2)}
        windows = self._around_anchors(starts, pairs)
        if self._can_be_staffed(windows):
            terms: Terms = [(self._overlap(pair), 1) for pair in sorted(pairs)]
            self._model.require(terms, len(pairs) - 1)
        else:
            terms = []
            for activity, window in windows.items():
                lane = self._model.lanes[activity]
                terms += lane.by(window[-1]) + lane.by(window.start - 1, -1)
            self._model.require(terms, len(windows) - 1)

    def _around_anchors(self, starts: Starts, pairs: set[tuple[int, int]]) -> dict[int, range]:
        """The anchors are a greedy cover: each culprit is one, or overlaps one."""
        activities, windows = self._best.project.activities, dict[int, range]()
        near = {a: {b for pair in pairs if a in pair for b in pair} | {a} for a in starts}
        while left := starts.keys() - windows.keys():
            anchor = max(sorted(left), key=lambda a: len(near[a] & left))
            begins, ends = starts[anchor], starts[anchor] + activities[anchor].shortest
            for other in near[anchor] & left:
                allowed = self._model.lanes[other].window
                first = max(allowed.start, begins - activities[other].shortest + 1)
                windows[other] = range(first, min(allowed.stop, ends))
            windows[anchor] = range(begins, begins + 1)
        return windows

    def _can_be_staffed(self, windows: Mapping[int, range]) -> bool:
        part = part_of(self._best.project, windows)
        model = Model(self._best, part, [windows[activity] for activity in sorted(windows)])
        model.staff_every_start()
        return any_solution(model.program, self._best) is not None

    def _overlap(self, pair: tuple[int, int]) -> int:
        """A column that is one if the two ever run together."""
        model = self._model
        if pair not in self._overlapping:
            column = self._overlapping[pair] = model.program.add_column(whole=True)
            for time in range(model.horizon):
                first, second = (model.running(activity, time) for activity in pair)
                if first and second:
                    model.require([*first, *second, (column, -1)], 1)
        return self._overlapping[pair]


def culprits(best: Best, starts: Starts) -> Starts:
    """Activities that cannot be staffed, although they can if any one is left out."""
    for activity in sorted(starts, key=starts.__getitem__):
        others = {other: start for other, start in starts.items() if other != activity}
        if staff(best, others) is None:
            starts = others
    return starts
