"""Stops to stations: a feed often has a stop for each platform or direction."""

import math
import re
from collections import defaultdict
from collections.abc import Collection

from .feed import PLACEHOLDER, Feed, Row, as_name

Position = tuple[float, float]

KM_PER_DEGREE = 111.195
_NEAR_KM = 0.6
_PLATFORM = re.compile(
    r"[\s,(\-–]+((north|south|east|west|in|out)bound( platform)?|[nsew]b"
    r"|(platform|track|gleis|voie|quai|spoor|binario) (\d+[a-z]?|[a-z]))\)?$",
    re.IGNORECASE,
)


def km_between(one: Position, other: Position) -> float:
    east = (other[1] - one[1] + 180) % 360 - 180
    narrowing = math.cos(math.radians(one[0] + other[0]) / 2)
    return KM_PER_DEGREE * math.hypot(other[0] - one[0], east * narrowing)


class Stations:
    """Stops are one station if they have one parent or, unless they have different parents, one
    name and nearly one place."""

    def __init__(self, feed: Feed, used: Collection[str]) -> None:
        self.stops = stops = {row["stop_id"]: row for row in feed.rows("stops.txt", "stop_id")}
        self.of_stop: dict[str, str] = {}
        self.positions: dict[str, Position | None] = {}
        self._namesakes: dict[str, list[str]] = defaultdict(list)
        self._of_parent: dict[str, str] = {}
        for id_, stop in stops.items():
            if id_ in used and (parent := stop["parent_station"]):
                if parent not in self._of_parent:
                    taken = set(self._of_parent.values())
                    self._of_parent[parent] = self._station(stops.get(parent, stop), taken)
                self.of_stop[id_] = self._of_parent[parent]
            elif id_ in used:
                self.of_stop[id_] = self._of_parent.get(id_) or self._station(stop)

    def _station(self, stop: Row, taken: Collection[str] = ()) -> str:
        name = as_name(stop["stop_name"] or stop["stop_id"])
        name, position = _PLATFORM.sub("", name) or name, _position(stop)
        namesakes = self._namesakes[name.casefold()]
        for known in (known for known in namesakes if known not in taken):
            there = self.positions[known]
            if position is None or there is None or km_between(position, there) < _NEAR_KM:
                return known
        name = f"{name} ({stop['stop_id']})" if namesakes else name
        namesakes.append(name)
        self.positions[name] = position
        return name


def _position(stop: Row) -> Position | None:
    north, east = stop.number("stop_lat", 90), stop.number("stop_lon", 180)
    if north is None or east is None or north == east == 0 or stop["stop_desc"] == PLACEHOLDER:
        return None
    return north, east
