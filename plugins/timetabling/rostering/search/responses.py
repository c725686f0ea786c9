"""Ruin and recreate: a few workers give up their lines, and each takes the best one that is left.

A little noise in the costs makes equally good lines take turns.
"""

import numpy as np

from ganttry.engine.toolkit import Wanted

from ..lines.contract import Array
from ..lines.finder import Finder
from ..lines.ward import cost_of
from .incumbent import Best

_WIDTH = 24
_NOISE = 0.2
_MOST_RUINED = 3


class Responses:
    def __init__(self, best: Best, random: np.random.Generator) -> None:
        self._best, self._random = best, random
        self._finder = Finder(best.ward.contracts)

    def descend(self, wanted: Wanted) -> None:
        """One worker at a time, until a whole round gains nothing."""
        before = None
        while self._best.penalty != before:
            before = self._best.penalty
            for worker in self._random.permutation(len(self._best.lines)):
                if wanted():
                    self._recreate(np.array([worker]))

    def shake(self, times: int, wanted: Wanted) -> None:
        for _ in range(times):
            if wanted():
                ruined = self._random.integers(2, _MOST_RUINED, endpoint=True)
                self._recreate(self._random.permutation(len(self._best.lines))[:ruined])

    def _recreate(self, workers: Array) -> None:
        ward, lines = self._best.ward, self._best.lines.copy()
        present = ward.demand.present(np.delete(lines, workers, 0))
        for worker in workers:
            costs = ward.costs[worker] + ward.demand.of_one_more(present)
            costs += _NOISE * self._random.random(costs.shape)
            cutoff = cost_of(lines[worker], costs)
            for line in self._finder.find(worker, costs, width=_WIDTH, cutoff=cutoff).lines:
                lines[worker] = line
            present[np.arange(len(present)), lines[worker]] += 1
        self._best.offer(lines)
