"""The states of the dynamic programme: where the trains are at an instant, and what can follow.

Trains of one direction are alike, so a state only counts them. It is taken after the instant's
arrivals and before its departures, when a station holds every train that takes a track there.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import comb
from typing import NamedTuple

from .line import PlainLine

UP, NOBODY, DOWN = 1, 0, -1


class State(NamedTuple):
    up: tuple[int, ...]
    """The up trains in each station."""
    down: tuple[int, ...]
    running: tuple[int, ...]
    """For each section, the time that its train still needs, times its direction."""


class Step(NamedTuple):
    entering: tuple[int, ...]
    """For each section, the direction of the train that sets out on it."""
    duration: int
    state: State


class States:
    def __init__(self, line: PlainLine) -> None:
        self._run_times = line.run_times
        self._limits = _limits(line)
        empty, ups, downs = (0,) * len(line.run_times), len(line.up), len(line.down)
        self.first = State((ups, *empty), (*empty, downs), empty)
        self.last = State((*empty, ups), (downs, *empty), empty)

    def steps(self, state: State) -> Iterator[Step]:
        """Every choice of departures, each followed until there is something new to decide."""
        choices = [
            [NOBODY] if left else [UP] * (up > 0) + [DOWN] * (down > 0) + [NOBODY]
            for left, up, down in zip(state.running, state.up, state.down[1:], strict=False)
        ]
        for entering in product(*choices):
            if (step := self._step(state, entering)) is not None:
                yield step

    def _step(self, state: State, entering: tuple[int, ...]) -> Step | None:
        """None if nothing moves, or a station overflows."""
        up, down, running = list(state.up), list(state.down), list(state.running)
        for section, direction in enumerate(entering):
            if direction:
                running[section] = direction * self._run_times[section]
                up[section] -= direction == UP
                down[section + 1] -= direction == DOWN
        if not any(running):
            return None
        is_timed = self._holds_back(up, down, running)
        duration = 1 if is_timed else min(abs(left) for left in running if left)
        for section, left in enumerate(running):
            if left:
                running[section] = left - duration if left > 0 else left + duration
                up[section + 1] += left == duration
                down[section] += left == -duration
        if any(up[place] + down[place] > tracks for place, tracks in self._limits.items()):
            return None
        return Step(entering, duration, State(tuple(up), tuple(down), tuple(running)))

    def _holds_back(self, up: list[int], down: list[int], running: list[int]) -> bool:
        """Whether a train could leave for a station with few tracks. It may have to leave at any
        tick, so as to arrive just as one is free. Other trains need only leave at an arrival."""
        return any(
            (up[place - 1] and not running[place - 1]) or (down[place + 1] and not running[place])
            for place in self._limits
        )


def _limits(line: PlainLine) -> dict[int, int]:
    """The tracks of each station that could not hold every train, by its place on the line."""
    trains = len(line.up) + len(line.down)
    return {
        place: station.tracks
        for place, station in enumerate(line.stations)
        if station.tracks is not None and station.tracks < trains
    }


def most_states(line: PlainLine) -> int:
    """An upper limit on the number of states."""
    return min(_placings(line, list(_limits(line).values())), _placings(line, []))


def _placings(line: PlainLine, limits: Sequence[int]) -> int:
    """Some trains are under way or in stations with these limits, and the rest anywhere else."""
    ups, downs = len(line.up), len(line.down)
    ways = [1]  # By the number of trains, whatever their directions.
    for room in [[1, time - 1] for time in line.run_times] + [[1] * (n + 1) for n in limits]:
        ways = [
            sum(w * ways[total - n] for n, w in enumerate(room) if 0 <= total - n < len(ways))
            for total in range(min(len(ways) + len(room) - 1, ups + downs + 1))
        ]
    partitions = len(line.stations) - len(limits) - 1
    spread = [comb(trains + partitions, partitions) for trains in range(max(ups, downs) + 1)]
    return sum(
        count * comb(placed, up) * spread[ups - up] * spread[downs - placed + up]
        for placed, count in enumerate(ways)
        for up in range(max(0, placed - downs), min(placed, ups) + 1)
    )
