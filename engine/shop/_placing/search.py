"""Searching for a good schedule of any shop plan, in compiled code."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from time import monotonic

from ..._objective import Objective
from ...tables import Clock
from .._plan import ShopPlan
from .._schedule import Schedule
from .dispatching import Gene
from .encoding import Encoding
from .machinery import BY_THE_CLOCK, IN_PLACE, IN_SERIES, Machinery
from .placing import is_fixed
from .priorities import by_due_date, by_weighted_work, genes_for, work_remaining
from .slate import Slate

_SLICE = 0.03
"""Seconds in compiled code between two looks at the clock."""
_SECONDS_PER_TASK = 0.03
"""The length of one episode: a small plan gets many fresh starts, a large one a single run."""
_SMALL = 100
"""Up to this many tasks, an episode starts from any opening, and not from the best."""
_REORDERING_SHARE = 0.55
_SHARE_WHEN_ALL_IS_PINNED = 0.05
_HEAT = {BY_THE_CLOCK: (0.1, 0.005), IN_SERIES: (0.3, 0.01), IN_PLACE: (0.03, 0.002)}
"""The first and the last temperature, as shares of the usual step for the worse."""


class Search:
    """One thread's search. Give each thread its own, with its own seed.

    It anneals the priorities from which the builder makes whole schedules, and then improves the
    best of them in place. A `start` is improved on. It may lack operations but breaks no other
    rule. With `in_place`, or where changes have a price, only the second half is done. The first
    use in a new installation compiles for a while.
    """

    def __init__(
        self,
        plan: ShopPlan,
        seed: int = 0,
        start: Schedule | None = None,
        *,
        in_place: bool = False,
    ) -> None:
        encoding = Encoding(plan, start.extent[1] if start else 0)
        self._shop = encoding.shop
        self._random = random.Random(seed)
        self._machinery = Machinery(encoding, self._random.getrandbits(30), start)
        self._share = 0.0 if start and (in_place or plan.baseline) else _REORDERING_SHARE
        if all(is_fixed(self._shop, task) for task in range(len(encoding.keys))):
            self._share = min(self._share, _SHARE_WHEN_ALL_IS_PINNED)
        self._reach = max(1.0, 4 * sum(work_remaining(self._shop)) / max(1, len(encoding.keys)))

    @staticmethod
    def warm_up(*, repairs: bool = False) -> None:
        """Load or compile the search and, if asked, the quick steps of `repairs` too."""
        nothing = Encoding(ShopPlan("", Clock(), Objective(({"makespan": 1},)), {}, {}))
        Machinery(nothing).build([], BY_THE_CLOCK)
        if repairs:
            Slate.empty(nothing, 1, compile_=True)

    @property
    def cost(self) -> tuple[float, ...]:
        """Of the best schedule: how far it is from valid, which is zero if it is, and then each
        term of the objective. Less is better."""
        return self._machinery.best_cost

    def best(self) -> Schedule:
        """Call it between two steps of `improve`, from the same thread."""
        return self._machinery.best()

    def improve(self, remaining: Callable[[], float]) -> Iterator[None]:
        """Make a start, and search on until `remaining()` seconds are none. It yields
        every few hundredths of a second."""
        if self._share:
            self._machinery.build(genes_for(self._shop, by_due_date(self._shop)), BY_THE_CLOCK)
        else:
            self._machinery.anneal(IN_PLACE, 0, 0.0, self._reach)
        yield
        while self._shop.tasks and remaining() > 0:
            seconds = max(0.1, len(self._shop.tasks) * _SECONDS_PER_TASK)
            seconds = remaining() if remaining() < 1.5 * seconds else seconds
            began = monotonic()
            if self._share:
                yield from self._reorder(began + self._share * seconds, remaining)
            self._machinery.return_to_best()
            yield from self._anneal(IN_PLACE, began + seconds, remaining)

    def _reorder(self, ends: float, remaining: Callable[[], float]) -> Iterator[None]:
        """Try the openings, for a fifth of the time at most, and anneal from one of them."""
        enough = monotonic() + (ends - monotonic()) / 5
        tried = []
        for genes, method in self._openings():
            tried.append((self._machinery.build(genes, method), method, genes))
            yield
            if monotonic() > enough or remaining() <= 0:
                break
        _, method, genes = min(tried, key=lambda opening: opening[0])
        if len(genes) <= _SMALL:
            _, method, genes = self._random.choice([*tried, *[tried[-1]] * len(tried)])
        self._machinery.build(genes, method)
        yield from self._anneal(method, ends, remaining)

    def _openings(self) -> Iterator[tuple[list[Gene], int]]:
        shop, short_first = self._shop, by_weighted_work(self._shop)
        for allowance in (1, 2.5, 0):
            keys = by_due_date(shop, allowance)
            yield [replace(gene, patience=0) for gene in genes_for(shop, keys)], BY_THE_CLOCK
            mixed = [key + 2 * work for key, work in zip(keys, short_first, strict=True)]
            yield genes_for(shop, mixed), BY_THE_CLOCK
        yield genes_for(shop, short_first), BY_THE_CLOCK
        yield [Gene(start) for start in self._machinery.best_starts()], IN_SERIES

    def _anneal(self, method: int, ends: float, remaining: Callable[[], float]) -> Iterator[None]:
        """Take as many steps at a time as fill a slice, while the heat falls."""
        began, steps, (hot, cold) = monotonic(), 1, _HEAT[method]
        while (now := monotonic()) < ends and remaining() > 0:
            heat = hot * (cold / hot) ** ((now - began) / (ends - began))
            self._machinery.anneal(method, steps, heat, self._reach)
            taken, wanted = max(monotonic() - now, 1e-6), min(_SLICE, (ends - began) / 10)
            steps = max(1, min(4 * steps, int(steps * wanted / taken)))
            yield
