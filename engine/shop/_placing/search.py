"""Searching for a good schedule of any shop plan by placing its work again, in compiled code."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from time import monotonic

from ..._objective import Objective
from ...kernels import new_dice
from ...tables import Clock
from .._core import Core, lower
from .._core.records import NONE
from .._plan import ShopPlan
from .._schedule import Schedule
from .arcs import is_fixed
from .decoding import schedule_of
from .dispatching import Preference
from .loading import Drawing, Run
from .placer import Placer
from .priorities import by_due_date, by_weighted_work, preferences_for, work_remaining
from .steps import BY_THE_CLOCK, IN_PLACE, IN_SERIES

_SLICE = 0.03
"""Seconds in compiled code between two looks at the clock."""
_SECONDS_PER_TASK = 0.03
"""The length of one episode: a small plan gets many fresh starts, a large one a single run."""
_SMALL = 100
"""Up to this many tasks, an episode starts from any opening, and not from the best."""
_ROUND_SECONDS_PER_TASK = 0.001
"""About a thousand builds. After those, hurrying late orders has little more to give."""
_ALLOWANCES = (0.7, 2.2)
_REORDERING_SHARE = 0.55
_SHARE_WHEN_ALL_IS_PINNED = 0.05
_HEAT = {BY_THE_CLOCK: (0.1, 0.005), IN_SERIES: (0.3, 0.01), IN_PLACE: (0.03, 0.002)}
"""The first and the last temperature, as shares of the usual step for the worse."""
_HEAT_WHILE_LATE = (0.15, 0.05)
_HEAT_WITH_A_PRICE = (0.2, 0.01)
"""Where moves are weighed against something else, the way to a gain leads over several."""


class PlacingSearch:
    """One thread's search. It anneals the priorities from which the builder makes whole schedules,
    and then improves the best of them in place.

    A `start` is improved on, and its fixed work and its past stay just as they are. It may lack
    operations but breaks no other rule, and the core reaches to its end. With `in_place`, or where
    changes have a price, `improve` does only the second half. The methods that search yield every
    few hundredths of a second, and the others may be called then.
    """

    def __init__(
        self, core: Core, seed: int = 0, start: Schedule | None = None, *, in_place: bool = False
    ) -> None:
        self._core, self._shop, self._past = core, core.shop, start
        self._random = random.Random(seed)
        self._roominess = 4
        self._lay_out(start)
        self._share = 0.0 if start and (in_place or core.plan.baseline) else _REORDERING_SHARE
        if all(is_fixed(self._shop, task) for task in range(len(core.keys))):
            self._share = min(self._share, _SHARE_WHEN_ALL_IS_PINNED)
        self._reach = max(1, 4 * sum(work_remaining(self._shop)) // max(1, len(core.keys)))

    @staticmethod
    def warm_up() -> None:
        """Load or compile the placer, which building and repair use too."""
        nothing = lower(ShopPlan("", Clock(), Objective(({"makespan": 1},)), {}, {}))
        Placer.empty(nothing, 1, must_compile=True)

    @property
    def cost(self) -> tuple[float, ...]:
        """Of the best schedule: how far it is from valid, which is zero if it is, and then each
        term of the objective. Less is better."""
        return tuple(self._annealing.best[:-1])

    def best(self) -> Schedule:
        return schedule_of(self._core, self._best.board, self._past)

    def best_placements(self) -> tuple[list[int], list[int]]:
        """Each task's mode, or NONE, and the start of its work."""
        placements = self._best.arrays.placements
        return placements["mode"].tolist(), placements["start"].tolist()

    def take_over(self, schedule: Schedule) -> None:
        """Make a schedule found elsewhere the best one, if it is better."""
        loaded = self._empty.copy()
        loaded.load(self._runs(schedule))
        if loaded.has_overflowed:
            self._roominess *= 3
            self._lay_out(schedule)
        elif (costs := loaded.costs())[:-1] < self.cost:
            self._annealing.best[:] = costs
            self._best.assign(loaded)

    def improve(self, remaining: Callable[[], float]) -> Iterator[None]:
        """Make a start, and search on until `remaining()` seconds are none."""
        if self._share:
            self._build(preferences_for(self._shop, by_due_date(self._shop)), BY_THE_CLOCK)
        yield
        while self._shop.tasks and remaining() > 0:
            seconds = max(0.1, len(self._shop.tasks) * _SECONDS_PER_TASK)
            seconds = remaining() if remaining() < 1.5 * seconds else seconds
            ends = monotonic() + seconds
            if self._share:
                yield from self.reorder(self._share * seconds, remaining)
            yield from self.refit(ends - monotonic(), remaining)

    def refit(self, seconds: float, remaining: Callable[[], float] = lambda: 1) -> Iterator[None]:
        """Anneal the best schedule in place."""
        ends = monotonic() + seconds
        if self.cost[0] == math.inf:
            self._build(preferences_for(self._shop, by_due_date(self._shop)), BY_THE_CLOCK)
        self._current.assign(self._best)
        yield from self._anneal(IN_PLACE, ends, remaining)

    def reorder(self, seconds: float, remaining: Callable[[], float] = lambda: 1) -> Iterator[None]:
        """Try some priority rules and the best schedule's own order, for a fifth of the time at
        most, and anneal the priorities of one of them. While orders are late, that is done in
        short rounds, and the later ones begin from the due dates with some allowance for work."""
        ends, enough = monotonic() + seconds, monotonic() + seconds / 5
        tried = []
        for preferences, method in self._openings():
            tried.append((self._build(preferences, method), method, preferences))
            yield
            if monotonic() > enough or remaining() <= 0:
                break
        _, method, preferences = min(tried, key=lambda opening: opening[0])
        if len(preferences) <= _SMALL:
            _, method, preferences = self._random.choice([*tried, *[tried[-1]] * len(tried)])
        self._build(preferences, method)
        shop, round_seconds = self._shop, max(0.05, len(preferences) * _ROUND_SECONDS_PER_TASK)
        while self._is_late() and remaining() > 0 and ends - monotonic() > 1.5 * round_seconds:
            yield from self._anneal(method, monotonic() + round_seconds, remaining)
            keys, method = by_due_date(shop, self._random.uniform(*_ALLOWANCES)), BY_THE_CLOCK
            self._build(preferences_for(shop, keys), method)
        yield from self._anneal(method, ends, remaining)

    def _is_late(self) -> bool:
        """Whether the best schedule pays for lateness, in a plan that is not small."""
        terms = zip(self._shop.terms, self.cost[1:], strict=True)
        is_late = any(cost and term.tardiness + term.late_jobs for term, cost in terms)
        return is_late and len(self._shop.tasks) > _SMALL

    def _openings(self) -> Iterator[tuple[list[Preference], int]]:
        shop, short_first = self._shop, by_weighted_work(self._shop)
        for allowance in (1.5, 2.5, 0):
            keys = by_due_date(shop, allowance)
            yield [replace(p, patience=0) for p in preferences_for(shop, keys)], BY_THE_CLOCK
            mixed = [key + 2 * work for key, work in zip(keys, short_first, strict=True)]
            yield preferences_for(shop, mixed), BY_THE_CLOCK
        yield preferences_for(shop, short_first), BY_THE_CLOCK
        yield [Preference(start) for start in self.best_placements()[1]], IN_SERIES

    def _anneal(self, method: int, ends: float, remaining: Callable[[], float]) -> Iterator[None]:
        """Take as many steps at a time as fill a slice, while the heat falls."""
        began, steps, (hot, cold) = monotonic(), 1, self._heat(method)
        while self._shop.tasks and (now := monotonic()) < ends and remaining() > 0:
            self._take(method, steps, hot * (cold / hot) ** ((now - began) / (ends - began)))
            taken, wanted = max(monotonic() - now, 1e-6), min(_SLICE, (ends - began) / 10)
            steps = max(1, min(4 * steps, int(steps * wanted / taken)))
            yield

    def _heat(self, method: int) -> tuple[float, float]:
        first = self._core.plan.objective.terms[0]
        if method == IN_PLACE and first.get("changes") and len(first) > 1:
            return _HEAT_WITH_A_PRICE
        return _HEAT_WHILE_LATE if method == BY_THE_CLOCK and self._is_late() else _HEAT[method]

    def _build(self, preferences: Sequence[Preference], method: int) -> tuple[float, ...]:
        """Make these the current preferences. Returns the costs of their schedule."""
        self._current.prefer(preferences)
        self._take(method, 0, 0.0)
        return tuple(self._annealing.current)

    def _take(self, method: int, steps: int, heat: float) -> None:
        self._step(method, steps, self._reach, 0, 0, 0, heat)
        while self._candidate.has_overflowed:
            preferences = self._current.context.priorities.current
            self._roominess *= 3
            self._lay_out(self.best() if self.cost[0] == 0 else self._past)
            self._current.context.priorities.current[:] = preferences
            self._step(method, 0, self._reach, 0, 0, 0, heat)

    def _runs(self, schedule: Schedule) -> Iterator[Run]:
        return Drawing(self._core, schedule).runs(range(len(self._shop.tasks)))

    def _lay_out(self, start: Schedule | None) -> None:
        """New boards, with the start as the best schedule."""
        shop = self._shop
        while True:
            self._empty = Placer.empty(self._core, self._roominess, must_compile=True)
            self._best = self._empty.copy()
            self._best.load(self._runs(start) if start else ())
            if not self._best.has_overflowed:
                break
            self._roominess *= 3
        self._annealing = self._best.context.annealing
        self._annealing.dice[:] = new_dice(self._random.getrandbits(30))
        base, self._current, self._candidate = (self._best.copy() for _ in range(3))
        if start:
            self._annealing.best[:] = self._best.costs()
            for task, mode in enumerate(self.best_placements()[0]):
                if mode != NONE and not is_fixed(shop, task):
                    base.take_off(task)
        self._step = self._current.stepper(base, self._candidate, self._best)
