"""Lower bounds on the makespan, in ticks.

Harbering's Lemma 1 adds the time that all trains need on one section to the least time to reach it
and the least time to leave it behind. That holds for any group of the trains on any track, and
Jackson's preemptive rule finds the group that gives most.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine.toolkit import one_machine_bound

from ..plan import RailPlan, Tracks, Train
from .line import PlainLine, plain_line


class _Passage(NamedTuple):
    """A train on a track: when it can be there, how long it keeps others off, and the least time
    from then to its last arrival."""

    head: int
    length: int
    tail: int


def makespan_bound(plan: RailPlan) -> int:
    """No valid timetable of the plan, whatever its features, has its last arrival sooner."""
    line = plain_line(plan)
    return bottleneck_bound(plan) if line is None or line.has_loops else _without_loops(line)


def bottleneck_bound(plan: RailPlan) -> int:
    """It takes no account of station tracks."""
    tracks: dict[Tracks, list[_Passage]] = defaultdict(list)
    for train in plan.trains.values():
        for leg, head, tail in zip(train.legs, _heads(plan, train), _tails(train), strict=True):
            section = plan.sections[leg.section]
            length = section.headway + (0 if section.block_signals else leg.run_time)
            passage = _Passage(head, length, leg.run_time + tail - length)
            tracks[section.tracks_from(leg.origin)].append(passage)
    bounds = (_bound(on, plan.sections[ends].usable_tracks) for (ends, _), on in tracks.items())
    return max(bounds, default=0)


def _bound(passages: list[_Passage], tracks: int) -> int:
    """Of several tracks, one carries at least an even share."""
    if tracks == 1:
        return one_machine_bound(passages)
    heads, lengths, tails = zip(*passages, strict=True)
    shared = min(heads) + -(-sum(lengths) // tracks) + min(tails)
    return int(max(shared, *map(sum, passages)))


def _without_loops(line: PlainLine) -> int:
    """Lemma 3: opposing trains are never under way together, and each train that follows another
    adds the longest run time."""
    whole, longest = sum(line.run_times), max(line.run_times)
    return sum(whole + (len(trains) - 1) * longest for trains in (line.up, line.down) if trains)


def _heads(plan: RailPlan, train: Train) -> Iterator[int]:
    """Its departures if it had the line to itself."""
    arrival = None
    for leg in train.legs:
        time = leg.earliest if arrival is None else max(leg.earliest, arrival + leg.dwell)
        if leg.pinned is not None:
            time = max(time, leg.pinned)
        for closes, opens in sorted(plan.sections[leg.section].closures):
            if closes - leg.run_time < time < opens:
                time = opens
        yield time
        arrival = time + leg.run_time


def _tails(train: Train) -> list[int]:
    tails = [0]
    for leg in reversed(train.legs[1:]):
        tails.append(tails[-1] + leg.dwell + leg.run_time)
    return tails[::-1]
