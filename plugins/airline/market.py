"""Late fares, and all that follows from them, in exact arithmetic.

Once a passenger's ideal time is known, the fares are bid down until only the airline with the
nearest flight can ask for anything: its margin over the nearest flight of a rival.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .plan import AirlinePlan, Departures


class Sale(NamedTuple):
    """Passengers of one density, whose ideal times lead to the same flight and nearest rival.

    `row` is the flight's. Flights that leave together divide their passengers evenly.
    """

    row: int
    begin: Fraction
    end: Fraction
    density: Fraction
    fares: tuple[Fraction, Fraction]
    """At the two ends. In between, the fare is linear."""
    loss: Fraction

    @property
    def share(self) -> Fraction:
        return self.density * (self.end - self.begin)

    @property
    def revenue(self) -> Fraction:
        return self.share * sum(self.fares) / 2


class Market:
    """Profits and the loss are expected values for one passenger.

    Given an airline, it has `only` the sales of that one.
    """

    def __init__(self, plan: AirlinePlan, departures: Departures, only: str | None = None) -> None:
        self._plan, self._departures = plan, departures
        self._by_time = sorted(departures, key=lambda departure: departure.time)
        self.sales = list(self._sales(only))
        self.loss = sum((sale.loss for sale in self.sales), Fraction(0))
        self.profits = dict.fromkeys(plan.flights, Fraction(0))
        for sale in self.sales:
            if (airline := departures[sale.row].airline) in self.profits:
                self.profits[airline] += sale.revenue

    def _sales(self, only: str | None) -> Iterator[Sale]:
        day, rows = self._plan.day, defaultdict(list)
        for row, departure in enumerate(self._departures):
            rows[departure.time].append(row)
        times = sorted(rows)
        borders = [day.opens, *((one + two) / 2 for one, two in pairwise(times)), day.closes]
        for time, (begin, end) in zip(times, pairwise(borders), strict=False):
            for row in rows[time]:
                if only in (None, self._departures[row].airline):
                    yield from self._sales_of(row, begin, end, len(rows[time]))

    def _sales_of(self, row: int, begin: Fraction, end: Fraction, sharers: int) -> Iterator[Sale]:
        cost, (airline, time) = self._plan.delay_cost, self._departures[row]
        others = [other.time for other in self._by_time if other.airline != airline]
        after = bisect_right(others, time)
        rivals = others[max(after - 1, 0) : after + 1] or [time]
        turn = (rivals[0] + rivals[-1]) / 2
        for rival, first, last in (
            (rivals[0], begin, min(turn, end)),
            (rivals[-1], max(turn, begin), end),
        ):
            for band in self._plan.demand:
                if (low := max(first, band.begin)) < (high := min(last, band.end)):
                    density = band.density / sharers
                    one, two = (cost * ((t - rival) ** 2 - (t - time) ** 2) for t in (low, high))
                    loss = cost * density * ((high - time) ** 3 - (low - time) ** 3) / 3
                    yield Sale(row, low, high, density, (one, two), loss)
