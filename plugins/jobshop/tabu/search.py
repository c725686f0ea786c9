"""The search as a whole: walks from the incumbent, from shaken copies and between the elite."""

from collections.abc import Callable
from contextlib import nullcontext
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
_AMBITION = 0.01
"""The largest share by which one walk tries to shorten a schedule that is on time."""
_SHORTENING_SECONDS = 1.0
"""Such a walk shows its result only at its end, so it must not last long."""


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
        self._has_shortened = False
        with incumbent.run.compiling():
            next(walker_for(self._shop, self._seeds).walk(self._shop.graph(self._current())))
        self._seconds = max(incumbent.run.remaining, 1e-3)

    def work(self, wanted: Callable[[], bool]) -> None:
        """Search for as long as that is `wanted`, and hand over the best."""
        with self._lock:
            (random,) = self._seeds.spawn(1)
        walker = walker_for(self._shop, random)
        shortener = MakespanWalker(self._shop, random)
        start = self._current()
        while wanted():
            if self._is_on_time():
                start = self._shortened(shortener, start, random, wanted)
            self._walk(walker, start, wanted)
            start = self._next_start(walker, random)
        self._offer()

    def _current(self) -> Sequencing:
        return self._shop.sequencing(self._incumbent.solution)

    def _next_start(self, walker: Walker, random: np.random.Generator) -> Sequencing:
        pair = self._elite.pair(random)
        if pair is None:
            return shaken(self._shop, walker.best(), walker.shake, random)
        if random.random() < walker.kick_chance:
            return kicked(self._shop, pair[0], random)
        return between(*pair, random)

    def _walk(self, walker: Walker, start: Sequencing, wanted: Callable[[], bool]) -> None:
        for cost in walker.walk(self._shop.graph(start)):
            with self._lock:
                if self._best is None or cost < self._best.cost:
                    self._best = walker.best()
            if monotonic() >= self._offer_at:
                self._offer()
            if not wanted():
                return
            if self._is_on_time():
                break
        self._elite.add(walker.best(), 1 - self._incumbent.run.remaining / self._seconds)

    def _is_on_time(self) -> bool:
        """Whether lateness came first and is gone, which leaves the makespan to work on."""
        term, terms = self._incumbent.open_term, self._shop.plan.objective.terms
        if not term or any(self._incumbent.score[:term]):
            return False
        return terms[term].keys() == {"makespan"}

    def _shortened(
        self,
        walker: Walker,
        start: Sequencing,
        random: np.random.Generator,
        wanted: Callable[[], bool],
    ) -> Sequencing:
        """Take the much quicker makespan walk, aiming just below the best and keeping due dates."""
        makespan = max(piece.end for piece in self._incumbent.solution.pieces)
        target = int(makespan * (1 - random.uniform(0, _AMBITION)))
        steps = walker.walk(self._shop.graph_with_deadlines(start, target))
        with nullcontext() if self._has_shortened else self._incumbent.run.compiling():
            next(steps)
        self._has_shortened = True
        until = monotonic() + _SHORTENING_SECONDS
        for _ in steps:
            if not wanted() or monotonic() > until:
                break
        return walker.best().sequencing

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
        next(walker(shop, np.random.default_rng(0)).walk(shop.graph(Sequencing(zero, zero))))
