"""Which trains can share a track, by the times at which they hold its two ends.

One hold comes before another if it does so at both ends. That is a partial order, so n tracks are
too few exactly if n + 1 trains all clash with each other (Dilworth's theorem).
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from .plan import Section

_Key = TypeVar("_Key")


class Hold(NamedTuple):
    """A train keeps others from a track's first end over `[start, end)`, and likewise from its far
    end. In a station, or without block signals, it holds both ends all the time."""

    start: int
    end: int
    far_start: int
    far_end: int

    @classmethod
    def throughout(cls, start: int, end: int) -> "Hold":
        return cls(start, end, start, end)

    def is_before(self, other: "Hold") -> bool:
        return self.end <= other.start and self.far_end <= other.far_start

    def clashes(self, other: "Hold") -> bool:
        return not (self.is_before(other) or other.is_before(self))


def hold_on(section: Section, origin: str, departure: int, arrival: int) -> Hold:
    if not section.block_signals:
        return Hold.throughout(departure, arrival + section.headway)
    near, far = (departure, arrival) if origin == section.ends[0] else (arrival, departure)
    return Hold(near, near + section.headway, far, far + section.headway)


def fit(holds: Iterable[Hold], tracks: int) -> bool:
    """Each in turn takes the track that it follows on most closely, which needs the fewest."""
    used: list[tuple[int, int]] = []
    for start, end, far_start, far_end in sorted(holds):
        if free := [last for last in used if last[0] <= far_start and last[1] <= start]:
            used.remove(max(free))
        elif len(used) == tracks:
            return False
        used.append((far_end, end))
    return True


def in_the_way(own: Hold, others: Mapping[_Key, Hold], tracks: int) -> list[_Key]:
    """As many others as there are tracks, that between them leave this train none; or nobody."""
    rivals = {key: hold for key, hold in others.items() if own.clashes(hold)}
    if len(rivals) < tracks or fit(rivals.values(), tracks - 1):
        return []
    for key in sorted(rivals, key=rivals.__getitem__, reverse=True):
        rest = {other: hold for other, hold in rivals.items() if other != key}
        if len(rest) >= tracks and not fit(rest.values(), tracks - 1):
            rivals = rest
    return sorted(rivals, key=rivals.__getitem__)
