"""One thread's search: ever longer rounds, in each of which a stock goes from varied to uniform."""

from math import sqrt
from time import monotonic

from ganttry.engine.toolkit import Wanted

from ..best import Best
from ..project import Placement
from .nursery import LARGEST_STOCK, Nursery, compile_kernels

_FIRST_ROUND_SECONDS = 0.1
_GROWTH = 6
_SLICE_SECONDS = 0.02
_SMALLEST_STOCK = 8
_STOCK_PER_ROOT = 0.27
"""A stock has this many members for the square root of the children that its round will see."""
_KINSHIP = 0.12
"""At a round's start, schedules within this share of the founders' spread count as one."""
_ISOLATION = 0.8
"""For this share of a round, the stock gets nothing from other threads or earlier rounds."""


class Rounds:
    def __init__(self, best: Best, thread: int, seed: Placement | None) -> None:
        self._best, self._seed = best, seed
        self._nursery = Nursery(best.project, (best.run.seed % 2**64, thread))
        self._pace = 1 / _SLICE_SECONDS
        """Children a second."""
        self._seconds = _FIRST_ROUND_SECONDS
        with best.run.compiling():
            compile_kernels()

    def run(self, wanted: Wanted) -> None:
        while wanted():
            remaining = self._best.remaining()
            self._round(remaining if remaining < 3 * self._seconds else self._seconds, wanted)
            self._seconds *= _GROWTH

    def _round(self, seconds: float, wanted: Wanted) -> None:
        nursery, best, ends = self._nursery, self._best, monotonic() + seconds
        size = round(_STOCK_PER_ROOT * sqrt(self._pace * seconds))
        nursery.restock(min(max(size, _SMALLEST_STOCK), LARGEST_STOCK), self._seed)
        while wanted() and not nursery.is_founded:
            self._breed(0, most=_SMALLEST_STOCK)
        spread, adopted = nursery.spread(), None
        while wanted() and (left := ends - monotonic()) > 0:
            leader = best.placement
            if left < (1 - _ISOLATION) * seconds and leader and leader is not adopted:
                nursery.adopt(adopted := leader)
            self._breed(int(_KINSHIP * spread * left / seconds))

    def _breed(self, kin: int, most: int = 10_000) -> None:
        children, began = min(max(1, int(self._pace * _SLICE_SECONDS)), most), monotonic()
        record = self._nursery.breed(children, kin, self._best.makespan)
        self._pace += (children / max(monotonic() - began, 1e-6) - self._pace) / 4
        if record is not None:
            self._best.offer(record)
