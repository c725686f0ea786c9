"""The dynamic programme (Lemma 4): the quickest way from the first state to the last.

States are taken in the order of their time plus the bottleneck bound on what is left, so those
that cannot lead to the least makespan are never expanded.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

from ganttry.engine.toolkit import Wanted

from .line import Departures, PlainLine
from .states import DOWN, UP, State, States
from .time_left import TimeLeft

_MOST_KEPT = 1_000_000
"""States in memory, which take under a gigabyte."""


class _Way(NamedTuple):
    """The quickest known way to a state, and the departures of its last step."""

    time: int
    previous: "_Way | None"
    entering: tuple[int, ...]


def quickest(
    line: PlainLine, to_beat: int, wanted: Wanted, on_bound: Callable[[int], None]
) -> Departures | None:
    """The departures with the least makespan. None if that is not below `to_beat`, or the search
    is no longer wanted or has filled its memory. `on_bound` hears each rise of the lower bound."""
    states, time_left = States(line), TimeLeft(line).least_time_left
    ways = {states.first: _Way(0, None, ())}
    # Among equal bounds the latest state comes first, as it is the nearest to the end.
    queue: list[tuple[int, int, State]] = [(time_left(states.first), 0, states.first)]
    bound = 0
    while queue:
        if not wanted() or len(ways) > _MOST_KEPT:
            return None
        least, minus_time, state = heappop(queue)
        way = ways[state]
        if way.time < -minus_time:
            continue
        if least > bound:
            on_bound(bound := least)
        if state == states.last:
            return _departures(line, way)
        for entering, duration, reached in states.steps(state):
            time = way.time + duration
            if reached in ways and ways[reached].time <= time:
                continue
            if (end := max(least, time + time_left(reached))) < to_beat:
                ways[reached] = _Way(time, way, entering)
                heappush(queue, (end, -time, reached))
    on_bound(to_beat)
    return None


def _departures(line: PlainLine, way: _Way) -> Departures:
    """Trains of one direction keep their order."""
    entries: dict[int, list[list[int]]] = {
        direction: [[] for _ in line.run_times] for direction in (UP, DOWN)
    }
    while way.previous is not None:
        for section, direction in enumerate(way.entering):
            if direction:
                entries[direction][section].insert(0, way.previous.time)
        way = way.previous
    return Departures(
        list(zip(*entries[UP], strict=True)), list(zip(*reversed(entries[DOWN]), strict=True))
    )
