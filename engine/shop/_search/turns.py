"""A method's share of the time, and how it is spent: in short slices, while it cools."""

import math
from collections.abc import Callable, Iterator
from random import Random
from time import monotonic
from typing import Any

SLICE_SECONDS = 0.02
"""The length of one call of compiled code, and so the delay before Stop is noticed."""
_SLICES = 150
"""An annealing needs about so many to follow its course."""


class Turn:
    """Some seconds from now on, which end early if the run's `remaining` seconds do."""

    def __init__(self, seconds: float, remaining: Callable[[], float], random: Random) -> None:
        self._began, self.seconds = monotonic(), max(seconds, 1e-6)
        self._remaining, self.random = remaining, random
        self.slice = min(SLICE_SECONDS, max(5e-4, self.seconds / _SLICES))

    def left(self) -> float:
        return max(0.0, min(self._remaining(), self._began + self.seconds - monotonic()))

    def is_open(self) -> bool:
        return self.left() > 0

    @property
    def progress(self) -> float:
        return 1 - self.left() / self.seconds

    def seed(self) -> int:
        return self.random.getrandbits(48)

    def part(self, share: float) -> "Turn":
        """That share of what is left."""
        return Turn(share * self.left(), self.left, self.random)

    def episodes(self, seconds: float) -> Iterator["Turn"]:
        """Turns of about that length, which fill this one."""
        while left := self.left():
            yield Turn(left / max(1, int(left / max(seconds, 0.02))), self.left, self.random)


class Slices:
    """Learns how many steps of a kernel fill a slice of time."""

    def __init__(self, steps: int = 16) -> None:
        self._steps = steps

    def run(self, take_steps: Callable[[int], Any], seconds: float, most: int = 1 << 60) -> Any:
        steps, began = min(self._steps, most), monotonic()
        result = take_steps(steps)
        pace = steps / max(monotonic() - began, 1e-6)
        self._steps = max(1, min(4 * self._steps, int(pace * seconds)))
        return result


class Cooling:
    """Steers a record's `temperature` so that a falling share of the moves `tried` have `worsened`
    the schedule. So no scale has to be chosen for any objective."""

    def __init__(self, record: Any, first: float, last: float) -> None:
        self._record, self._first, self._last = record, first, last
        record["tried"] = record["worsened"] = 0

    def adjust(self, progress: float) -> None:
        record = self._record
        wanted = record["tried"] * self._first * (self._last / self._first) ** progress
        if max(wanted, record["worsened"]) >= 2:
            error = math.log((wanted + 2) / (record["worsened"] + 2))
            factor = math.exp(0.2 * max(-3, min(3, error)))
            record["temperature"] = min(1e100, record["temperature"] * factor)
            record["tried"] = record["worsened"] = 0
