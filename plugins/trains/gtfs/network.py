"""The line or network that the trips imply.

Stations at which a train stops in turn are joined by a section, unless the stations that other
trains serve lie between them: then it passes those.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

import networkx

from .stations import Position, km_between
from .trips import Trip

Ends = tuple[str, str]

_DETOUR = 1.3
"""A way through other stations that is at most this much longer is taken to be the same line."""
_SERVED_DETOUR = 4
"""The same, if some train does go that way from the one station to the other."""
_BETWEEN = 1.08
_KM_PER_UNIT = (1, 0.001, 1.609344, 0.0003048)
_STRAIGHTEST = 0.9
"""A feed does not name its unit. It is the least by which track is about as long as the straight
line, or longer."""
_SHORTEST_KM = 0.01


def ends_of(here: str, there: str) -> Ends:
    return (here, there) if here < there else (there, here)


class Network:
    def __init__(self, trips: Sequence[Trip], positions: Mapping[str, Position | None]) -> None:
        self.graph: networkx.Graph[str] = networkx.Graph()
        self._positions = positions
        self._ways: dict[Ends, list[str]] = {}
        self._lengths = self._hop_lengths(trips)
        patterns = dict.fromkeys(tuple(halt.station for halt in trip.halts) for trip in trips)
        self._patterns = sorted(patterns, key=len, reverse=True)
        self.graph.add_nodes_from(station for pattern in self._patterns for station in pattern)
        skips = self._skips()
        for ends in sorted(self._lengths, key=lambda ends: (ends in skips, self._lengths[ends])):
            self._join(*ends, _SERVED_DETOUR if ends in skips else _DETOUR)

    def km(self, here: str, there: str) -> float:
        return float(self.graph[here][there]["km"])

    def way(self, here: str, there: str) -> list[str]:
        """Both ends, and the stations between."""
        if self.graph.has_edge(here, there):
            return [here, there]
        if (here, there) not in self._ways:
            self._ways[here, there] = networkx.dijkstra_path(self.graph, here, there, "km")
        return self._ways[here, there]

    def posts(self) -> dict[str, float]:
        """Each station's km from one end of its line, in that order."""
        posts: dict[str, float] = {}
        for pattern in self._patterns:
            if pattern[-1] not in posts:
                back = self._distances(pattern[-1])
                posts |= self._distances(max(back, key=back.__getitem__))
        return posts

    def _distances(self, start: str) -> dict[str, float]:
        return dict(networkx.single_source_dijkstra_path_length(self.graph, start, weight="km"))

    def _straight(self, here: str, there: str) -> float | None:
        one, other = self._positions[here], self._positions[there]
        return one and other and max(_SHORTEST_KM, km_between(one, other))

    def _hop_lengths(self, trips: Sequence[Trip]) -> dict[Ends, float]:
        """Along the shape, or else as the crow flies, or else at a kilometre a minute."""
        minutes, travelled = defaultdict(list), {}
        for trip in trips:
            for one, other in pairwise(trip.halts):
                ends = ends_of(one.station, other.station)
                minutes[ends].append(
                    (other.times[0] - one.times[1]) / 60 if one.times and other.times else 1
                )
                if one.travelled is not None and (other.travelled or 0) > one.travelled:
                    travelled[ends] = (other.travelled or 0) - one.travelled
        rough = {
            ends: self._straight(*ends) or max(_SHORTEST_KM, median(minutes[ends]))
            for ends in minutes
        }
        ratio = median([rough[ends] / travelled[ends] for ends in travelled] or [1])
        if all(self._positions.values()):
            long_enough = [unit for unit in _KM_PER_UNIT if unit >= _STRAIGHTEST * ratio]
            if (unit := min(long_enough, default=math.inf)) > _SERVED_DETOUR * ratio:
                return rough
        else:
            unit = min(_KM_PER_UNIT[:2], key=lambda unit: abs(math.log(unit / ratio)))
        return rough | {ends: unit * length for ends, length in travelled.items()}

    def _skips(self) -> set[Ends]:
        """The hops between whose ends some train stops. A ring's last hop is not one."""
        serving, direct = defaultdict(set), defaultdict(set)
        for number, pattern in enumerate(self._patterns):
            for station in pattern:
                serving[station].add(number)
            for here, there in pairwise(pattern):
                direct[ends_of(here, there)].add(number)
        return {(a, b) for a, b in self._lengths if serving[a] & serving[b] - direct[a, b]}

    def _join(self, here: str, there: str, detour: float) -> None:
        km = self._lengths.get(ends_of(here, there)) or self._straight(here, there) or _SHORTEST_KM
        near = networkx.single_source_dijkstra_path_length(self.graph, here, detour * km, "km")
        if there in near:
            return
        for start, end in ((here, there), (there, here)):
            for neighbour in self.graph[start]:
                if self._lies_between(start, neighbour, end):
                    self._join(neighbour, end, _DETOUR)
                    return
        self.graph.add_edge(here, there, km=km)

    def _lies_between(self, start: str, station: str, end: str) -> bool:
        first, second = self._straight(start, station), self._straight(station, end)
        whole = self._straight(start, end)
        return bool(first and second and whole and second < whole >= (first + second) / _BETWEEN)
