"""The search as a whole: walks from the incumbent, from shaken copies and between the elite."""

from collections.abc import Callable
from threading import Lock
from time import monotonic

import numpy as np

from ganttry.engine import Study
from ganttry.engine.tables import Document, Table

from ..incumbent import Incumbent
from .elite import Elite
from .shop import Sequencing, Shop
from .starts import between, kicked, shaken
from .walker import Found, LatenessWalker, MakespanWalker, Walker, walker_for

_OFFER_SECONDS = 0.2
_OFFER_SECONDS_PER_OPERATION = 2e-4
"""Checking a schedule takes a core from the search, so large ones are offered less often."""


class TabuSearch:
    """Any number of threads may `work` on it, and may come and go."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._shop = Shop(incumbent.run.plan)
        self._elite = Elite(self._shop)
        self._seeds = np.random.default_rng(incumbent.run.seed % 2**64)
        self._lock = Lock()
        self._best: Found | None = None
        self._offered: Found | None = None
        self._offer_at = 0.0
        with incumbent.run.compiling():
            next(walker_for(self._shop, self._seeds).walk(self._current()))
        self._seconds = max(incumbent.run.remaining, 1e-3)

    def work(self, wanted: Callable[[], bool]) -> None:
        """Search for as long as that is `wanted`, and hand over the best."""
        with self._lock:
            (random,) = self._seeds.spawn(1)
        walker = walker_for(self._shop, random)
        self._walk(walker, self._current(), wanted)
        while wanted():
            self._walk(walker, self._next_start(walker, random), wanted)
        self._offer()

    def _current(self) -> Sequencing:
        return self._shop.sequencing(self._incumbent.schedule)

    def _next_start(self, walker: Walker, random: np.random.Generator) -> Sequencing:
        pair = self._elite.pair(random)
        if pair is None:
            return shaken(self._shop, walker.best(), walker.shake, random)
        if random.random() < walker.kick_chance:
            return kicked(self._shop, pair[0], random)
        return between(*pair, random)

    def _walk(self, walker: Walker, start: Sequencing, wanted: Callable[[], bool]) -> None:
        for cost in walker.walk(start):
            with self._lock:
                if self._best is None or cost < self._best.cost:
                    self._best = walker.best()
            if monotonic() >= self._offer_at:
                self._offer()
            if not wanted():
                return
        self._elite.add(walker.best(), 1 - self._incumbent.run.remaining / self._seconds)

    def _offer(self) -> None:
        with self._lock:
            best = self._best
            if best is None or best is self._offered:
                return
            pause = max(_OFFER_SECONDS, _OFFER_SECONDS_PER_OPERATION * self._shop.size)
            self._offered, self._offer_at = best, monotonic() + pause
        self._incumbent.offer(self._shop.schedule(best.sequencing.modes, best.starts))


def compile_kernels() -> None:
    """Take each kind of walker through a plan of one operation."""
    routes = Table.of("Routes", ("route", "step", "machine", "duration"), [("A", 1, "M", 1)])
    shop = Shop(Study.of(Document((routes,))).plan)
    zero = np.zeros(1, np.uint32)
    for walker in (MakespanWalker, LatenessWalker):
        next(walker(shop, np.random.default_rng(0)).walk(Sequencing(zero, zero)))
