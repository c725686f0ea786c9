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
from .prices import prices
from .walker import Times, Walker

_HOT, _COLD = 1.5, 0.1
_STEPS = 24
_STEPS_PER_CONTEST = 4
_LONGEST_STEP_SECONDS = 0.5
_JOURNEYS_PER_THREAD = 3


class Cooling:
    """It improves on the incumbent's timetable, so there must be one."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._best, run = incumbent, incumbent.run
        self._random = np.random.default_rng(abs(run.seed))
        tightener = Walker(run.plan, run.seed)
        seeds = self._random.integers(2**31, size=run.threads).tolist()
        self._walkers = [tightener.twin(seed) for seed in seeds]
        incumbent.tightened = tightener.tightened

    def cool(self, seconds: float) -> float:
        """Returns the time taken, which is less if a term of the objective reaches its bound."""
        best, began = self._best, monotonic()
        is_long, term = self._is_long(), best.open_term
        for walker in self._walkers:
            walker.start_from(best.departures)
            walker.set_prices(prices(best))
        steps = 0
        while (spent := (monotonic() - began) / seconds) < 1 and best.is_open():
            heat = _HOT * (_COLD / _HOT) ** spent
            step = for_seconds(min(seconds / _STEPS, _LONGEST_STEP_SECONDS), best.is_open)
            steps += 1
            if is_long:
                self._walk_together(heat, step)
            else:
                self._walk_apart(heat, step, is_contest=steps % _STEPS_PER_CONTEST == 0)
            if best.open_term != term:
                break
        return monotonic() - began

    def _is_long(self) -> bool:
        times, legs = self._best.departures, pairwise(self._best.line.first_leg)
        journey = np.mean([times[end - 1] - times[first] for first, end in legs])
        needed = _JOURNEYS_PER_THREAD * len(self._walkers) * journey
        return bool(max(times) - min(times) > needed > 0)

    def _walk(self, heat: float, wanted: Wanted) -> None:
        side_by_side([partial(walker.walk, heat) for walker in self._walkers], wanted)
        for walker in self._walkers:
            self._best.take(walker.search.best.tolist())

    def _walk_apart(self, heat: float, wanted: Wanted, *, is_contest: bool) -> None:
        self._walk(heat, wanted)
        if is_contest:
            leader = min(self._walkers, key=lambda walker: walker.cost)
            for walker in self._walkers:
                walker.start_from(leader.search.kept)

    def _walk_together(self, heat: float, wanted: Wanted) -> None:
        before: Times = self._walkers[0].search.kept.copy()
        count = len(self._walkers)
        shares = (np.arange(1, count) + self._random.uniform(-0.25, 0.25, count - 1)) / count
        borders = [0, *np.quantile(before, shares).astype(int).tolist(), NEVER]
        for walker, (opens, closes) in zip(self._walkers, pairwise(borders), strict=True):
            walker.confine(opens, closes)
        self._walk(heat, wanted)
        merged = before + sum(walker.search.kept - before for walker in self._walkers)
        for walker in self._walkers:
            walker.release()
            walker.start_from(merged)
        self._best.take(merged.tolist())
