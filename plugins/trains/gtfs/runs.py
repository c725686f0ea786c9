"""Trips laid over the network, as runs: chains of hops from one published time to the next."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from .feed import as_name
from .network import Network
from .trips import Halt, Trip


class Hop(NamedTuple):
    """`way` has both ends, and the stations that are passed. Times are in seconds."""

    way: tuple[str, ...]
    departure: int
    arrival: int


class Run(NamedTuple):
    """It comes to no station twice."""

    name: str
    category: str
    hops: tuple[Hop, ...]
    halts: tuple[Halt, ...]
    """At the ends of the hops."""
    trip: Trip


class Runs:
    """`split` and `stretched` name the trips that could not be taken just as they are."""

    def __init__(
        self, trips: Sequence[Trip], network: Network, report: Callable[[float], None]
    ) -> None:
        self.all: list[Run] = []
        self.split: list[str] = []
        self.stretched: list[str] = []
        self._network = network
        self._names: set[str] = set()
        for number, trip in enumerate(trips):
            report(number / len(trips))
            hops = self._hops(trip)
            parts = list(_without_returns(hops))
            self.split += [trip.name] * (len(parts) > 1)
            for first, end in parts:
                name, halts = self._unique(trip.name), trip.halts[first : end + 1]
                self.all.append(Run(name, trip.category, tuple(hops[first:end]), halts, trip))
        self.all.sort(key=lambda run: run.hops[0].departure)

    def _unique(self, wanted: str) -> str:
        name = wanted = as_name(wanted)
        number = 1
        while name.casefold() in self._names:
            number += 1
            name = f"{wanted} ({number})"
        self._names.add(name.casefold())
        return name

    def _hops(self, trip: Trip) -> list[Hop]:
        """A section takes at least a second, even where a feed gives two stops the same time."""
        ways = [self._network.way(a.station, b.station) for a, b in pairwise(trip.halts)]
        hops: list[Hop] = []
        for way, (left, reached) in zip(ways, pairwise(self._times(trip, ways)), strict=True):
            departure = max(left[1], hops[-1].arrival) if hops else left[1]
            hops.append(Hop(tuple(way), departure, max(reached[0], departure + len(way) - 1)))
            if hops[-1].arrival != reached[0] and trip.name not in self.stretched[-1:]:
                self.stretched.append(trip.name)
        return hops

    def _times(self, trip: Trip, ways: list[list[str]]) -> list[tuple[int, int]]:
        """Stops without times get them by distance."""
        if len(times := [halt.times for halt in trip.halts if halt.times]) == len(trip.halts):
            return times
        lengths = [sum(self._network.km(*ends) for ends in pairwise(way)) for way in ways]
        timed = [(at, halt.times) for at, halt in enumerate(trip.halts) if halt.times]
        times = [timed[0][1]]
        for (first, left), (last, reached) in pairwise(timed):
            between = spread(left[1], reached[0], lengths[first:last])[1:-1]
            times += [*((time, time) for time in between), reached]
        return times


def _without_returns(hops: list[Hop]) -> Iterator[tuple[int, int]]:
    """Slices of the hops."""
    first, seen = 0, {hops[0].way[0]}
    for at, hop in enumerate(hops):
        if not seen.isdisjoint(hop.way[1:]):
            yield first, at
            first, seen = at, set()
        seen.update(hop.way)
    yield first, len(hops)


def spread(start: int, end: int, lengths: Sequence[float]) -> list[int]:
    """The times at the ends of these stretches at a steady speed, in whole minutes if those do."""
    whole = sum(lengths)
    shares = [(end - start) * length / whole for length in accumulate(lengths[:-1])]
    for step in (60, 15, 1):
        times = [start, *(start + round(share / step) * step for share in shares), end]
        if all(earlier < later for earlier, later in pairwise(times)):
            return times
    return [start + (end - start) * at // len(lengths) for at in range(len(lengths) + 1)]
