"""A rail plan and its traffic as flat lists of numbers, for kernels.

Legs are numbered train by train. A *place* is the tracks of a section that some trains share, or a
station with a limited number of tracks. Each leg makes two *visits*: number `2 * leg` to the
station that it starts from, and `2 * leg + 1` to its section.
"""

from collections import Counter
from collections.abc import Hashable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

from ..plan import Leg, RailPlan

Numbers: TypeAlias = Any
"""A list in plain Python, and an array in compiled code."""

NONE = -1
NEVER = 2**60


class Line(NamedTuple):
    first_leg: Numbers
    """By train, and one more to end the last train's legs."""
    train: Numbers
    """By leg, like all down to `section`."""
    run_time: Numbers
    blocking_time: Numbers
    """The run time and the headway."""
    signal_headway: Numbers
    """The headway where there are block signals, and 0 elsewhere."""
    is_reversed: Numbers
    """1 for a leg from the second end of its section to the first."""
    dwell: Numbers
    earliest: Numbers
    latest: Numbers
    section: Numbers
    first_closure: Numbers
    """By section. Its closures are in order of time."""
    closes: Numbers
    opens: Numbers
    place: Numbers
    """By visit; NONE where there is always room."""
    capacity: Numbers
    """By place, like the rest."""
    first_slot: Numbers
    longest: Numbers
    """The longest blocking time; 0 for a station."""


class Moments(NamedTuple):
    """The starts, or the ends, of the visits to each place, in order of time."""

    time: Numbers
    """By slot, like `visit`."""
    visit: Numbers
    slot: Numbers
    """By visit; NONE until it is first made."""


class Traffic(NamedTuple):
    """Each place has its visits in the slots from its `first_slot` up to its `free_slot`.

    Starts and ends are sorted each on their own, for only the number of trains present matters.
    A visit that is called off stays, with no length: the next one will be close by.
    """

    line: Line
    departure: Numbers
    """By leg; NONE while it is off the line."""
    starts: Moments
    ends: Moments
    free_slot: Numbers
    path: Numbers
    """By leg: lower limits going into a search for a path, and its departures coming out."""
    limit: Numbers
    """By leg: the latest departure that such a search may choose."""
    precedence: Numbers
    """By leg: the search may push back the trains that come later than this."""
    cursor: Numbers
    """By visit: the slot that the search has got to."""
    rivals: Numbers
    """Room for the legs that clash with one under block signals, like `last_on_track`."""
    last_on_track: Numbers


def empty_traffic(plan: RailPlan) -> Traffic:
    line = line_of(plan)
    slots, legs = line.first_slot[-1], len(line.train)
    most = max((end - first for first, end in pairwise(line.first_slot)), default=0)
    return Traffic(
        line=line,
        departure=[NONE] * legs,
        starts=Moments([0] * slots, [0] * slots, [NONE] * 2 * legs),
        ends=Moments([0] * slots, [0] * slots, [NONE] * 2 * legs),
        free_slot=line.first_slot[:-1],
        path=[0] * legs,
        limit=[NEVER] * legs,
        precedence=[NEVER] * legs,
        cursor=[NONE] * 2 * legs,
        rivals=[NONE] * most,
        last_on_track=[NONE] * most,
    )


def line_of(plan: RailPlan) -> Line:
    trains, sections = plan.trains.values(), plan.sections.values()
    legs = [leg for train in trains for leg in train.legs]
    numbers = {ends: number for number, ends in enumerate(plan.sections)}
    closures = [closure for section in sections for closure in sorted(section.closures)]
    place, capacity = _places(plan)
    visits = Counter(place)
    blocking_time = [leg.run_time + plan.sections[leg.section].headway for leg in legs]
    signal_headways = {
        section.ends: section.headway * section.block_signals for section in sections
    }
    longest = [0] * len(capacity)
    for at, time in zip(place[1::2], blocking_time, strict=True):
        longest[at] = max(longest[at], time)
    return Line(
        first_leg=[0, *accumulate(len(train.legs) for train in trains)],
        train=[number for number, train in enumerate(trains) for _ in train.legs],
        run_time=[leg.run_time for leg in legs],
        blocking_time=blocking_time,
        signal_headway=[signal_headways[leg.section] for leg in legs],
        is_reversed=[int(leg.origin != leg.section[0]) for leg in legs],
        dwell=[leg.dwell for leg in legs],
        earliest=[max(leg.earliest, leg.pinned or 0) for leg in legs],
        latest=[NEVER if leg.pinned is None else leg.pinned for leg in legs],
        section=[numbers[leg.section] for leg in legs],
        first_closure=[0, *accumulate(len(section.closures) for section in sections)],
        closes=[closes for closes, _ in closures],
        opens=[opens for _, opens in closures],
        place=place,
        capacity=capacity,
        first_slot=[0, *accumulate(visits[at] for at in range(len(capacity)))],
        longest=longest,
    )


def _places(plan: RailPlan) -> tuple[list[int], list[int]]:
    """The place of each visit, and the capacity of each place."""
    numbers: dict[Hashable, int] = {}
    capacity: list[int] = []

    def number(key: Hashable, tracks: int) -> int:
        if key not in numbers:
            numbers[key] = len(capacity)
            capacity.append(tracks)
        return numbers[key]

    def station(leg: Leg) -> int:
        tracks = plan.stations[leg.origin].tracks
        return NONE if tracks is None else number(leg.origin, tracks)

    def track(leg: Leg) -> int:
        section = plan.sections[leg.section]
        return number(section.tracks_from(leg.origin), section.usable_tracks)

    places = []
    for train in plan.trains.values():
        for at, leg in enumerate(train.legs):
            places += [station(leg) if at else NONE, track(leg)]
    return places, capacity
