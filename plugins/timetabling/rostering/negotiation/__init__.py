"""Negotiation: a local search under an augmented Lagrangian of the cover.

Each shift has a *worth*, which rises while it lacks people and falls while it has too many. It
offers a worker that worth, and some more for each person that it would lack without them. While
that *firmness* is slight, lines change freely and the worths approach the duals of the linear
program. As it grows, the offers approach the real penalties, and the roster sets. All along, every
line keeps its worker's rules.
"""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from ganttry.engine.kernels import compiled, new_dice

from ..lines.automaton import Array
from ..lines.ward import Ward
from .packing import lines_of, staff_of, table_for
from .turns import Lines, Market, Terms, take_turns

_OPENING, _CLOSING = 0.1, 0.95
"""Shares of a pass. Until the first, firmness falls. From the second, only real gains count."""
_STEP, _NOISE = 0.1, 0.1
"""In lightest weights. The steps of worths and prices grow with the root of the firmness."""
_CALL_SECONDS, _FEWEST_CALLS = 0.02, 50


class Negotiation:
    """For one thread. The worths and prices that one pass has learnt are where the next begins."""

    def __init__(self, ward: Ward, seed: int) -> None:
        self.round_seconds = _CALL_SECONDS
        self._ward, self._staff, self._table = ward, staff_of(ward), table_for(ward)
        demand, self._dice = ward.demand, np.array(new_dice(seed))
        by_cell = (len(demand.people), -1)
        under, over = demand.under.reshape(by_cell), demand.over.reshape(by_cell)
        self._market = Market(np.empty_like(under), under / 2, under, over)
        self._prices = np.zeros(self._staff.limits.shape)
        weights = np.concatenate([under, over, ward.costs, self._staff.fair[:, 2]], None)
        weights = weights[(weights > 0) & np.isfinite(weights)]
        self._lightest = float(min(weights, default=1))
        self._heaviest = float(weights.max(initial=1))

    def rosters(self, lines: Array, rounds: float, seconds: float) -> Iterator[Array]:
        """One pass from these lines, in so many rounds or seconds. Every few milliseconds, it
        yields the best roster of the pass so far."""
        began, done, is_closing = monotonic(), 0, False
        best, lowest, in_hand = lines, np.inf, self._begin(lines)
        while (progress := max(done / rounds, (monotonic() - began) / max(seconds, 1e-9))) < 1:
            if progress >= _CLOSING and not is_closing:
                in_hand, is_closing = self._begin(best), True
            count = max(1, int(min(rounds / _FEWEST_CALLS, _CALL_SECONDS / self.round_seconds)))
            self._take_turns(in_hand, self._terms(progress), count)
            done += count
            if (penalty := self._ward.penalty(in_hand.choices[:-1])) <= lowest:
                best, lowest = in_hand.choices[:-1].copy(), penalty
            yield best

    def _take_turns(self, lines: Lines, terms: Terms, rounds: int) -> None:
        began, market = monotonic(), self._market
        compiled(take_turns)(self._staff, lines, market, self._table, terms, rounds, self._dice)
        self.round_seconds += ((monotonic() - began) / rounds - self.round_seconds) / 4

    def _begin(self, lines: Array) -> Lines:
        demand, missing = self._ward.demand, self._market.missing
        missing[:] = (demand.people - demand.present(lines)).reshape(missing.shape)
        return lines_of(self._ward, self._staff, lines, self._prices)

    def _terms(self, progress: float) -> Terms:
        light, heavy = self._lightest, self._heaviest
        if progress >= _CLOSING:
            return Terms(4 * heavy, 0.0, _STEP * light, _NOISE * light)
        levels = np.log([heavy / 4, light, heavy])
        firmness = float(np.exp(np.interp(progress, (0, _OPENING, _CLOSING), levels)))
        step = _STEP * (light * firmness) ** 0.5
        return Terms(firmness, step, 2 * step, _NOISE * light)
