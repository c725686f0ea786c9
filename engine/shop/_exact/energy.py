"""The cost of energy in the model."""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import lcm

from ortools.sat.python.cp_model import CpModel

from ..._objective import Number
from .._calendar import Span
from .functions import Expression, segments_of, value_at
from .hours import Hours
from .model import Model
from .work import Stretch


def energy_cost(model: Model) -> Iterator[tuple[Number, Expression]]:
    for name in model.core.plan.tariffs:
        prices, pool = _Prices(model.cp, model.hours, name), model.core.pools[name]
        for choice in model.choices:
            for stretch in choice.work.stretches:
                if amount := dict(stretch.phase.needs).get(pool):
                    cost = prices.cost_of(stretch, choice.task.layout.span)
                    yield Fraction(amount, prices.scale), cost


class _Prices:
    """Those of one pool, times `scale`. Past the known hours, weekly tariffs cost their least."""

    def __init__(self, cp: CpModel, hours: Hours, pool: str) -> None:
        core, tariffs = hours.core, hours.core.plan.tariffs[pool]
        self._cp, self.scale = cp, lcm(*(tariff.price.denominator for tariff in tariffs))
        is_weekly = any(tariff.hours.weekly for tariff in tariffs)
        now, until = core.shop.now, core.horizon if is_weekly else hours.end
        spans = [
            (start, end, int(tariff.price * self.scale))
            for tariff in tariffs
            for start, end in tariff.hours.windows(now, until)
        ]
        steps = {now: 0} | {end: 0 for _, end, _ in spans if end < until}
        steps |= {start: price for start, _, price in spans}
        self._least = min(steps.values())
        if is_weekly:
            self._least = min(self._least, *(int(t.price * self.scale) for t in tariffs))
            steps = {time: price for time, price in steps.items() if time < hours.known_until}
            steps[hours.known_until] = self._least
        self._times, self._prices = zip(*sorted(steps.items()), strict=True)
        self._totals = [0]
        for (start, end), price in zip(pairwise(self._times), self._prices, strict=False):
            self._totals.append(self._totals[-1] + price * (end - start))

    def cost_of(self, stretch: Stretch, span: Span) -> Expression:
        """Of one unit."""
        cp, (_, present, start, work, end, interval) = self._cp, stretch
        if interval is None:
            return self._least * work
        if isinstance(work, int):
            bends = (time - by for time in self._times for by in (0, work))
            costs = segments_of(lambda time: self._by(time + work) - self._by(time), bends, span)
            return value_at(cp, start, costs, present)
        totals = segments_of(self._by, self._times, span)
        cost = cp.new_int_var(0, self._by(span[1]), "")
        cp.add(cost == value_at(cp, end, totals, present) - value_at(cp, start, totals, present))
        cp.add(cost >= self._least * work).only_enforce_if(present)
        return cost

    def _by(self, time: int) -> int:
        index = bisect_right(self._times, time) - 1
        total: int = self._totals[index] + self._prices[index] * (time - self._times[index])
        return total
