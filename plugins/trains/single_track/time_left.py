"""The bottleneck bound from a state of the dynamic programme."""

from collections.abc import Sequence
from typing import NamedTuple

from .line import PlainLine
from .states import State


class TimeLeft:
    def __init__(self, line: PlainLine) -> None:
        self._run_times = line.run_times
        self._beyond = _beyond(line), _beyond(line.mirrored())[::-1]

    def least_time_left(self, state: State) -> int:
        ups = _approaching(state.up, state.running, self._run_times)
        backwards = [-left for left in reversed(state.running)]
        downs = _approaching(state.down[::-1], backwards, self._run_times[::-1])[::-1]
        return max(map(_time_left, self._run_times, state.running, ups, downs, *self._beyond))


class _Beyond(NamedTuple):
    """What follows a section for trains of one direction."""

    tail: int
    """The time to the end of the line."""
    turnaround: int
    """The time to the next loop and back, for which an opposing train cannot enter the section."""


def _beyond(line: PlainLine) -> list[_Beyond]:
    """For each section, in the up direction."""
    found = [_Beyond(0, 0)]
    for station, run_time in zip(line.stations[-2:0:-1], line.run_times[:0:-1], strict=True):
        tail, turnaround = found[-1]
        found.append(
            _Beyond(tail + run_time, turnaround + 2 * run_time if station.tracks == 1 else 0)
        )
    return found[::-1]


def _time_left(
    run_time: int,
    running: int,
    ups: tuple[int, int],
    downs: tuple[int, int],
    above: _Beyond,
    below: _Beyond,
) -> int:
    """The least time until all the trains that are on a section or yet to enter it have arrived."""
    (up, up_head), (down, down_head) = ups, downs
    least = 0
    if running > 0:
        least = running + above.tail
        up_head, down_head = max(up_head, running), max(down_head, running + above.turnaround)
    elif running < 0:
        least = below.tail - running
        up_head, down_head = max(up_head, below.turnaround - running), max(down_head, -running)
    if up:
        least = max(least, up_head + up * run_time + above.tail)
    if down:
        least = max(least, down_head + down * run_time + below.tail)
    if up and down:
        up_first = up_head + above.turnaround + min(below.tail, below.turnaround + above.tail)
        down_first = down_head + below.turnaround + min(above.tail, above.turnaround + below.tail)
        least = max(least, (up + down) * run_time + min(up_first, down_first))
    return least


def _approaching(
    waiting: Sequence[int], running: Sequence[int], run_times: Sequence[int]
) -> list[tuple[int, int]]:
    """For each section, the trains of one direction yet to enter it, and when the first can."""
    found = []
    trains = head = 0
    for here, left, run_time in zip(waiting, running, run_times, strict=False):
        if here:
            trains, head = trains + here, 0
        found.append((trains, head))
        if left > 0:
            trains, head = trains + 1, left
        else:
            head = max(head, -left) + run_time
    return found
