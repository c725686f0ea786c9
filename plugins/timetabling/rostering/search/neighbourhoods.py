"""Large neighbourhood search: some workers' lines over some days are solved afresh."""

from time import monotonic

import numpy as np

from ganttry.engine.toolkit import Wanted, for_seconds

from ..lines.contract import Array
from ..lines.ward import stretch
from .incumbent import Incumbent, Part
from .responses import Responses
from .tree import Tree

_SPANS = (7, 10, 14, 21, 28, 42)
_WIDTHS = (24,)
_DIVES = 2
_AIMED_SECONDS = 0.8
"""Parts grow or shrink until branch and price takes about this long over each."""
_GROWTH = 1.25
_FIRST_WORKER_DAYS = 250


class Neighbourhoods:
    """For one thread."""

    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._incumbent, self._random = incumbent, random
        self._period = incumbent.run.plan.period
        spans = {min(span, self._period.days) for span in _SPANS}
        self._crews = {span: _FIRST_WORKER_DAYS / span for span in sorted(spans)}

    def sweep(self, wanted: Wanted) -> None:
        """Best responses of all the workers, a stretch of days at a time."""
        span, everyone = min(28, self._period.days), np.arange(len(self._incumbent.lines))
        offset = int(self._random.integers(span)) if span < self._period.days else 0
        for first in range(-offset, self._period.days, span):
            if wanted():
                lines, days = self._incumbent.lines, stretch(self._period, first, first + span)
                part = self._part(lines, everyone, days)
                responses = Responses(part, self._random)
                responses.descend(wanted)
                responses.shake(len(everyone), wanted)
                self._graft(lines, everyone, days, part)

    def reprice(self, wanted: Wanted) -> None:
        """Branch and price on one part, drawn at random."""
        lines, began = self._incumbent.lines, monotonic()
        span = int(self._random.choice(list(self._crews)))
        first = int(self._random.integers(-span // 2, self._period.days - span // 2))
        first = max(0, min(first, self._period.days - span))
        days = stretch(self._period, first, first + span)
        workers = self._random.permutation(len(lines))[: max(2, round(self._crews[span]))]
        part = self._part(lines, workers, days)
        tree, in_time = Tree(part, _WIDTHS), for_seconds(3 * _AIMED_SECONDS, wanted)
        while not tree.is_exhausted and tree.dives < _DIVES and in_time():
            tree.step(in_time)
        self._graft(lines, workers, days, part)
        factor = _GROWTH if monotonic() - began < _AIMED_SECONDS else 1 / _GROWTH
        self._crews[span] = min(len(lines), max(2, self._crews[span] * factor))

    def _part(self, lines: Array, workers: Array, days: slice) -> Part:
        return Part(self._incumbent.ward.part(lines, workers, days), lines[workers, days])

    def _graft(self, lines: Array, workers: Array, days: slice, part: Part) -> None:
        """Another thread may have moved on meanwhile. Whole lines are valid in any roster, so
        those that changed are tried in the latest one, and then in the one that they came from."""
        improved = lines.copy()
        improved[workers, days] = part.lines
        changed = (improved != lines).any(1, keepdims=True)
        self._incumbent.offer(np.where(changed, improved, self._incumbent.lines))
        self._incumbent.offer(improved)
