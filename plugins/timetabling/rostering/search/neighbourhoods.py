"""Improving a roster: by negotiation, and by solving some workers and days afresh."""

from math import inf
from time import monotonic

import numpy as np

from ganttry.engine.toolkit import Wanted, for_seconds

from ..lines.automaton import Array
from ..lines.ward import stretch
from ..negotiation import Negotiation
from .incumbent import Incumbent, Part
from .tree import Tree

_FIRST_ROUNDS, _LONGER, _MOST_ROUNDS = 40, 5, 5000
"""Short passes come first, so that a run that is stopped early has a good roster too."""
_PARTS_SHARE = 0.12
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
        self._negotiation = Negotiation(incumbent.ward, int(random.integers(2**48)))
        self._rounds, self._has_passed = _FIRST_ROUNDS, False

    def search(self, wanted: Wanted) -> None:
        """A pass of negotiation, longer than the last, and then parts for a share of that time."""
        incumbent, negotiation, began = self._incumbent, self._negotiation, monotonic()
        seconds = incumbent.remaining() / (1 + _PARTS_SHARE)
        is_last = self._has_passed and 3 * self._rounds * negotiation.round_seconds > seconds
        rounds = inf if is_last else self._rounds
        for lines in negotiation.rosters(incumbent.lines, rounds, seconds):
            incumbent.offer(lines)
            if not wanted():
                return
        self._rounds, self._has_passed = min(_MOST_ROUNDS, _LONGER * self._rounds), True
        has_turn = for_seconds(_PARTS_SHARE * (monotonic() - began), wanted)
        while has_turn():
            self._reprice(wanted if is_last else has_turn)

    def _reprice(self, wanted: Wanted) -> None:
        """Branch and price on one part, drawn at random."""
        lines, began = self._incumbent.lines, monotonic()
        span = int(self._random.choice(list(self._crews)))
        first = int(self._random.integers(-span // 2, self._period.days - span // 2))
        first = max(0, min(first, self._period.days - span))
        days = stretch(self._period, first, first + span)
        workers = self._random.permutation(len(lines))[: max(2, round(self._crews[span]))]
        part = Part(self._incumbent.ward.part(lines, workers, days), lines[workers, days])
        tree, in_time = Tree(part, _WIDTHS), for_seconds(3 * _AIMED_SECONDS, wanted)
        while not tree.is_exhausted and tree.dives < _DIVES and in_time():
            tree.step(in_time)
        self._graft(lines, workers, days, part)
        factor = _GROWTH if monotonic() - began < _AIMED_SECONDS else 1 / _GROWTH
        self._crews[span] = min(len(lines), max(2, self._crews[span] * factor))

    def _graft(self, lines: Array, workers: Array, days: slice, part: Part) -> None:
        """Another thread may have moved on meanwhile. Whole lines are valid in any roster, so
        those that changed are tried in the latest one, and then in the one that they came from."""
        improved = lines.copy()
        improved[workers, days] = part.lines
        changed = (improved != lines).any(1, keepdims=True)
        self._incumbent.offer(np.where(changed, improved, self._incumbent.lines))
        self._incumbent.offer(improved)
