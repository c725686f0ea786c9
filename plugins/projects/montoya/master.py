"""Column generation, in which a column is an activity with a start and a crew (chapter 3).

Subgradient steps supply the first prices, and the simplex method the rest. The Lagrangian keeps the
rule that each activity is done once, where the thesis prices that too and solves a knapsack.
"""

from collections.abc import Iterable
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from ganttry.engine.toolkit.highs import Program

from ..best import Best
from ..indexed import Values
from .exact import check_open
from .pricing import Offer, Pricer, Quote
from .slots import Slots
from .windows import Windows

_LAGRANGIAN_ROUNDS = 30
_FIRST_STEP, _STEP_DECAY = 2.0, 0.87
_PENALTY = 20
"""For leaving an activity undone, in horizons."""
_TOLERANCE = 1e-5
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
"""New windows leave the last basis fit for the one, and new columns for the other."""


class Relaxed(NamedTuple):
    """What the master says of the schedules within some windows that beat the best."""

    bound: float
    windows: Windows
    """Without the outer starts that are too dear."""
    starts: list[float]
    """Each activity's mean."""
    wages: Values
    """By worker and time."""


class Master:
    """One program serves every node of a search: columns outside its windows are shut off."""

    def __init__(self, best: Best, windows: Windows, *, strong: bool) -> None:
        self._best = best
        self._slots = slots = Slots(best, windows, strong=strong)
        self._pricer, self._program = Pricer(slots), Program(best.run.seed)
        self._program.configure(presolve="off")
        for limit in slots.limits:
            self._program.add_row({}, most=limit)
        self._once = [self._program.add_row({}, least=1, most=1) for _ in slots.windows]
        for row in self._once:
            self._program.add_column(inf, cost=_PENALTY * slots.horizon, entries={row: 1})
        self._columns: list[Offer] = []
        self._known: set[tuple[int, frozenset[int]]] = set()
        self._lagrangian_start()

    def relax(
        self, windows: Windows, *, at_root: bool = False, rounds: float = inf
    ) -> Relaxed | None:
        """None if nothing within the windows beats the best. At the root, every bound on the way
        holds for the whole project. Fewer `rounds` of pricing give a weaker bound."""
        best, bound = self._best, -inf
        every = [*windows, range(best.bound, best.makespan)]
        self._confine(every)
        self._program.configure(simplex_strategy=_DUAL_SIMPLEX)
        while True:
            outcome = self._program.relax(best.is_open, seconds=best.remaining())
            check_open(best)
            if outcome.values is None or outcome.duals is None:
                raise ValueError("HiGHS could not solve the master program.")
            prices = np.maximum(0, -outcome.duals[: self._once[0]])
            quote = self._pricer.quote(prices, every)
            bound = max(bound, quote.bound)
            if at_root:
                best.raise_bound(bound - _TOLERANCE)
            if _whole(bound) >= best.makespan:
                return None
            worth = outcome.duals[self._once] - _TOLERANCE
            gainful = (o for found in quote.offers for o in found if o.cost < worth[o.activity])
            settled, rounds = max(best.bound, _whole(bound)) >= _whole(outcome.bound), rounds - 1
            if settled or not rounds or not self._add(gainful):
                starts, wages = self._mean_starts(outcome.values), self._slots.worker_prices(prices)
                return Relaxed(bound - _TOLERANCE, self._affordable(windows, quote), starts, wages)
            self._program.configure(simplex_strategy=_PRIMAL_SIMPLEX)

    def _lagrangian_start(self) -> None:
        limits = np.array(self._slots.limits, float)
        prices, step = np.zeros(len(limits)), _FIRST_STEP
        for _ in range(_LAGRANGIAN_ROUNDS):
            quote = self._pricer.quote(prices, self._slots.windows)
            self._best.raise_bound(quote.bound - _TOLERANCE)
            check_open(self._best)
            chosen, excess = [found[0] for found in quote.offers], -limits
            for entries in map(self._entries, chosen):
                excess[list(entries)] += list(entries.values())
            excess[(prices == 0) & (excess < 0)] = 0
            if not self._add(chosen) or not excess.any():
                return
            length = step * (self._best.makespan - quote.bound) / (excess @ excess)
            prices, step = np.maximum(0, prices + length * excess), step * _STEP_DECAY

    def _add(self, offers: Iterable[Offer]) -> bool:
        """Whether any of them is new."""
        before = len(self._columns)
        for offer in offers:
            if (key := (offer.slot, frozenset(dict(offer.crew)))) not in self._known:
                self._known.add(key)
                self._columns.append(offer)
                entries = self._entries(offer) | {self._once[offer.activity]: 1}
                self._program.add_column(inf, cost=self._slots.costs[offer.slot], entries=entries)
        return len(self._columns) > before

    def _entries(self, offer: Offer) -> dict[int, float]:
        slots = self._slots
        entries = {row: factor for row, factor in slots.entries[offer.slot].items() if factor}
        for worker, _ in offer.crew:
            duration = slots.project.activities[offer.activity].shortest
            rows = slots.worker_rows(worker, int(slots.starts[offer.slot]), duration)
            entries.update(dict.fromkeys(rows, 1))
        return entries

    def _confine(self, windows: Windows) -> None:
        allowed = [self._slots.of(activity, window) for activity, window in enumerate(windows)]
        most = [inf if offer.slot in allowed[offer.activity] else 0 for offer in self._columns]
        self._program.limit_columns(len(self._once) + np.arange(len(most)), least=0, most=most)

    def _mean_starts(self, values: Values) -> list[float]:
        shares, activities = values[len(self._once) :], [o.activity for o in self._columns]
        starts = self._slots.starts[[offer.slot for offer in self._columns]]
        done = np.maximum(_TOLERANCE, np.bincount(activities, shares))
        return list(np.bincount(activities, shares * starts) / done)[:-1]

    def _affordable(self, windows: Windows, quote: Quote) -> Windows:
        room = self._best.makespan - 1 - quote.bound + 2 * _TOLERANCE
        kept = (np.flatnonzero(extras <= room) for extras in quote.extras)
        return [window[at[0] : at[-1] + 1] for window, at in zip(windows, kept, strict=False)]


def _whole(bound: float) -> int:
    return ceil(bound - _TOLERANCE)
