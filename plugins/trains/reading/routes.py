"""The quickest ways over the network. Between neighbours, the way is their own section."""

from collections.abc import Sequence
from itertools import pairwise

from .line import Line


class NoPathError(Exception):
    """Its arguments are two stations that no sections join."""


class Routes:
    def __init__(self, line: Line) -> None:
        import networkx

        self._line = line
        self._graph: networkx.Graph[str] = networkx.Graph()
        self._graph.add_nodes_from(line.stations)
        self._graph.add_edges_from((*ends, {"section": s}) for ends, s in line.sections.items())
        self._found: dict[tuple[str, ...], list[str]] = {}

    def through(self, points: Sequence[str], category: str) -> list[str]:
        """Every station on the quickest way through these. It turns back only if it must."""
        key = (category, *points)
        if key not in self._found:
            way = [points[0]]
            for here, there in pairwise(points):
                avoided = {*way, *points} - {here, there}
                onward = self._quickest(here, there, category, avoided)
                onward = onward or self._quickest(here, there, category, set())
                if not onward:
                    raise NoPathError(here, there)
                way += onward[1:]
            self._found[key] = way
        return self._found[key]

    def _quickest(self, start: str, end: str, category: str, avoided: set[str]) -> list[str]:
        import networkx

        if self._graph.has_edge(start, end):
            return [start, end]

        def run_time(here: str, there: str, _: object) -> int | None:
            section = self._graph[here][there]["section"]
            if there in avoided:
                return None
            return self._line.run_time(section, (here, there), category)

        try:
            return list(networkx.dijkstra_path(self._graph, start, end, run_time))
        except networkx.NetworkXNoPath:
            return []
