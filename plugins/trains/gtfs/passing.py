"""Passing times: as near to a steady speed as keeps each train out of the others' way.

The published times stay. In turn, each hop that meets another train takes the cheapest times
between its ends, by dynamic programming over its stations.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .runs import spread

_SWEEPS = 6
_MOST_TIMES = 400
_OVERLAP_COST = 1000
_FASTEST = 0.4
"""The least share of its steady time that a train takes over a block."""


@dataclass(eq=False)
class Passage:
    """A train on one `track` of the block from `here` to `there`."""

    here: str
    there: str
    track: tuple[str, str]
    km: float
    enters: int = 0
    leaves: int = 0


class Traffic:
    """`hops` are lists of passages, whose first `enters` and last `leaves` are fixed."""

    def __init__(self, hops: Sequence[Sequence[Passage]]) -> None:
        self._hops = hops
        self._on: dict[tuple[str, str], list[Passage]] = defaultdict(list)
        for hop in hops:
            times = spread(hop[0].enters, hop[-1].leaves, [passage.km for passage in hop])
            for passage, (enters, leaves) in zip(hop, pairwise(times), strict=True):
                passage.enters, passage.leaves = enters, leaves
                self._on[passage.track].append(passage)

    def meetings(self) -> Iterator[tuple[Passage, Passage]]:
        """Pairs that are on one track at once."""
        for passages in self._on.values():
            present: list[Passage] = []
            for passage in sorted(passages, key=lambda passage: passage.enters):
                present = [other for other in present if other.leaves > passage.enters]
                yield from ((other, passage) for other in present)
                present.append(passage)

    def untangle(self, step: int) -> None:
        """New times are multiples of `step` seconds after a published one."""
        for _ in range(_SWEEPS):
            met = {passage for pair in self.meetings() for passage in pair}
            tangled = [hop for hop in self._hops if len(hop) > 1 and not met.isdisjoint(hop)]
            if not sum(self._retime(hop, step) for hop in tangled):
                return

    def _retime(self, hop: Sequence[Passage], step: int) -> bool:
        """Whether the hop now overlaps others for less time."""
        start, end = hop[0].enters, hop[-1].leaves
        others = [
            [p for p in self._on[own.track] if p.enters < end and start < p.leaves and p is not own]
            for own in hop
        ]
        before = _overlap(others, [(passage.enters, passage.leaves) for passage in hop])
        step *= 1 + (end - start) // (step * _MOST_TIMES)
        spans = before and _cheapest(hop, others, np.append(np.arange(start, end, step), end))
        if not spans or _overlap(others, spans) >= before:
            return False
        for passage, span in zip(hop, spans, strict=True):
            passage.enters, passage.leaves = span
        return True


def _overlap(others: list[list[Passage]], spans: list[tuple[int, int]]) -> int:
    return sum(
        max(0, min(leaves, other.leaves) - max(enters, other.enters))
        for (enters, leaves), theirs in zip(spans, others, strict=True)
        for other in theirs
    )


def _cheapest(
    hop: Sequence[Passage], others: list[list[Passage]], times: NDArray[Any]
) -> list[tuple[int, int]]:
    """When to enter and leave each block, among `times`; nothing if those are too few."""
    taken = times[None, :] - times[:, None]
    waiting = np.where(taken >= 0, taken, np.inf)
    pace = (times[-1] - times[0]) / sum(passage.km for passage in hop)
    ready = np.where(times == times[0], 0, np.inf)
    entries, arrivals = [], []
    for passage, theirs in zip(hop, others, strict=True):
        steady = pace * passage.km
        busy = sum((np.clip(times, p.enters, p.leaves) for p in theirs), np.zeros(len(times)))
        running = (taken - steady) ** 2 / steady + _OVERLAP_COST * (busy[None, :] - busy[:, None])
        through = ready[:, None] + np.where(taken >= _FASTEST * steady, running, np.inf)
        arrived = through.min(axis=0)
        waited = arrived[:, None] + waiting
        ready = waited.min(axis=0)
        entries.append(through.argmin(axis=0))
        arrivals.append(waited.argmin(axis=0))
    if np.isinf(arrived[-1]):
        return []
    spans: list[tuple[int, int]] = []
    at = len(times) - 1
    for number in reversed(range(len(hop))):
        leaves = arrivals[number][at] if spans else at
        at = entries[number][leaves]
        spans.append((int(times[at]), int(times[leaves])))
    return spans[::-1]
