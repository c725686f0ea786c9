"""A rail plan and its traffic as flat lists of numbers, for kernels.

Legs are numbered train by train. A *place* is anything that can be full: a track of a section, a
station with a limited number of tracks, or a section's closures, which fill a place of their own.
"""

from collections import Counter
from collections.abc import Hashable
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from ..plan import Leg, RailPlan

Numbers: TypeAlias = Any
"""A list in plain Python, and an array in compiled code."""

NONE = -1
NEVER = 2**60


class Line(NamedTuple):
    first_leg: Numbers
    """By train, and one more to end the last train's legs."""
    run_time: Numbers
    """By leg, like all down to `station`."""
    blocking_time: Numbers
    """The run time and the headway."""
    dwell: Numbers
    earliest: Numbers
    latest: Numbers
    track: Numbers
    closures: Numbers
    station: Numbers
    """The place where the train stands before the leg, or NONE if there is always room."""
    capacity: Numbers
    """By place, like `first_slot`."""
    first_slot: Numbers


class Traffic(NamedTuple):
    """Each place has its visits in the slots from its `first_slot` up to its `free_slot`."""

    line: Line
    departure: Numbers
    """By leg; NONE until it is placed."""
    starts: Numbers
    ends: Numbers
    """Starts and ends are sorted each on their own: only the number of trains present matters."""
    free_slot: Numbers
    path: Numbers
    """By leg: lower limits going into a search for a path, and its departures coming out."""
    limit: Numbers
    """By leg: the latest departure that such a search may choose."""
    track_cursor: Numbers
    station_cursor: Numbers


def empty_traffic(plan: RailPlan) -> Traffic:
    """The line with its closures, and no train on it."""
    line, closed = _line(plan)
    slots, legs = line.first_slot[-1], len(line.track)
    starts, ends, free_slot = [0] * slots, [0] * slots, line.first_slot[:-1]
    for place, closures in closed.items():
        taken = slice(free_slot[place], free_slot[place] + len(closures))
        starts[taken], ends[taken] = map(sorted, zip(*closures, strict=True))
        free_slot[place] = taken.stop
    return Traffic(
        line=line,
        departure=[NONE] * legs,
        starts=starts,
        ends=ends,
        free_slot=free_slot,
        path=[0] * legs,
        limit=list(line.latest),
        track_cursor=[NONE] * legs,
        station_cursor=[NONE] * legs,
    )


def _line(plan: RailPlan) -> tuple[Line, dict[int, tuple[tuple[int, int], ...]]]:
    places: dict[Hashable, int] = {}
    capacity: list[int] = []

    def place(key: Hashable, tracks: int = 1) -> int:
        if key not in places:
            places[key] = len(capacity)
            capacity.append(tracks)
        return places[key]

    def track_of(leg: Leg) -> int:
        return place((leg.section, leg.origin if plan.sections[leg.section].tracks > 1 else None))

    def station_of(leg: Leg) -> int:
        tracks = plan.stations[leg.origin].tracks
        return NONE if tracks is None else place(leg.origin, tracks)

    trains = plan.trains.values()
    legs = [leg for train in trains for leg in train.legs]
    closed = {place(ends): part.closures for ends, part in plan.sections.items() if part.closures}
    track = [track_of(leg) for leg in legs]
    station = [station_of(leg) if at else NONE for t in trains for at, leg in enumerate(t.legs)]
    visits = Counter(track + station) + Counter({at: len(times) for at, times in closed.items()})
    line = Line(
        first_leg=[0, *accumulate(len(train.legs) for train in trains)],
        run_time=[leg.run_time for leg in legs],
        blocking_time=[leg.run_time + plan.sections[leg.section].headway for leg in legs],
        dwell=[leg.dwell for leg in legs],
        earliest=[max(leg.earliest, leg.pinned or 0) for leg in legs],
        latest=[NEVER if leg.pinned is None else leg.pinned for leg in legs],
        track=track,
        closures=[places.get(leg.section, NONE) for leg in legs],
        station=station,
        capacity=capacity,
        first_slot=[0, *accumulate(visits[at] for at in range(len(capacity)))],
    )
    return line, closed
