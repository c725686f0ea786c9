"""One cooling after another, on all threads.

Where the timetable is many journeys long, the threads share it, and each works on its own hours.
Elsewhere each has a timetable of its own, and now and then the worse ones give way to the best.
"""

from functools import partial
from itertools import pairwise
from time import monotonic

import numpy as np

from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side

from ...pathing.records import NEVER
from ..incumbent import Incumbent
from .annealer import Annealer, Times
from .prices import prices

_HOT, _COLD = 1.5, 0.1
_STEPS = 24
_STEPS_PER_COMPARISON = 4
_LONGEST_STEP_SECONDS = 0.5
_JOURNEYS_PER_THREAD = 3


class Cooling:
    """It improves on the incumbent's timetable, so there must be one."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._best, run = incumbent, incumbent.run
        self._random = np.random.default_rng(abs(run.seed))
        tightener = Annealer(run.plan, run.seed)
        seeds = self._random.integers(2**31, size=run.threads).tolist()
        self._annealers = [tightener.copy(seed) for seed in seeds]
        incumbent.tightened = tightener.tightened

    def cool(self, seconds: float) -> float:
        """Returns the time taken, which is less if a term of the objective reaches its bound."""
        best, began = self._best, monotonic()
        is_long, term = self._is_long(), best.open_term
        for annealer in self._annealers:
            annealer.start_from(best.departures)
            annealer.set_prices(prices(best.plan, best.line, term or 0))
        steps = 0
        while (spent := (monotonic() - began) / seconds) < 1 and best.is_open():
            heat = _HOT * (_COLD / _HOT) ** spent
            step = for_seconds(min(seconds / _STEPS, _LONGEST_STEP_SECONDS), best.is_open)
            steps += 1
            if is_long:
                self._anneal_together(heat, step)
            else:
                self._anneal_apart(heat, step, takes_best=steps % _STEPS_PER_COMPARISON == 0)
            if best.open_term != term:
                break
        return monotonic() - began

    def _is_long(self) -> bool:
        times, legs = self._best.departures, pairwise(self._best.line.first_leg)
        journey = np.mean([times[end - 1] - times[first] for first, end in legs])
        needed = _JOURNEYS_PER_THREAD * len(self._annealers) * journey
        return bool(max(times) - min(times) > needed > 0)

    def _anneal(self, heat: float, wanted: Wanted) -> None:
        side_by_side([partial(annealer.run, heat) for annealer in self._annealers], wanted)
        for annealer in self._annealers:
            self._best.take(annealer.search.best.tolist())

    def _anneal_apart(self, heat: float, wanted: Wanted, *, takes_best: bool) -> None:
        self._anneal(heat, wanted)
        if takes_best:
            leader = min(self._annealers, key=lambda annealer: annealer.cost)
            for annealer in self._annealers:
                annealer.start_from(leader.search.kept)

    def _anneal_together(self, heat: float, wanted: Wanted) -> None:
        before: Times = self._annealers[0].search.kept.copy()
        count = len(self._annealers)
        shares = (np.arange(1, count) + self._random.uniform(-0.25, 0.25, count - 1)) / count
        borders = [0, *np.quantile(before, shares).astype(int).tolist(), NEVER]
        for annealer, (opens, closes) in zip(self._annealers, pairwise(borders), strict=True):
            annealer.confine(opens, closes)
        self._anneal(heat, wanted)
        merged = before + sum(annealer.search.kept - before for annealer in self._annealers)
        for annealer in self._annealers:
            annealer.release()
            annealer.start_from(merged)
        self._best.take(merged.tolist())
