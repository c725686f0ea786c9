"""The trains in one section, and the least that it needs to carry them."""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass
from operator import attrgetter

from ..holds import Hold, fit, hold_on, in_the_way
from ..plan import Section
from .network import Ends

CLOSEST_HEADWAY = 30
"""In seconds. Trains that run closer than this are taken to be on different tracks."""
_WIDER_HEADWAYS = (60, 120, 180)
_enters = attrgetter("enters")


@dataclass(eq=False, slots=True)
class Passage:
    """A train's way over a section."""

    tracks: "SectionTracks"
    origin: str
    destination: str
    km: float
    enters: int
    leaves: int


class SectionTracks:
    def __init__(self, ends: Ends) -> None:
        self.section = Section(ends, tracks=1, run_time=0)
        self._passages: list[Passage] = []
        self._longest = 0

    def add(self, passage: Passage) -> None:
        """Its times stay as they are until it is removed."""
        insort(self._passages, passage, key=_enters)
        self._longest = max(self._longest, passage.leaves - passage.enters)

    def remove(self, passage: Passage) -> None:
        first = bisect_left(self._passages, passage.enters, key=_enters)
        del self._passages[self._passages.index(passage, first)]

    def near(self, origin: str, start: int, end: int) -> list[Passage]:
        """Those that a train from this origin could meet on its tracks within these times."""
        start, end = start - CLOSEST_HEADWAY, end + CLOSEST_HEADWAY
        first = bisect_left(self._passages, start - self._longest, key=_enters)
        last = bisect_left(self._passages, end, first, key=_enters)
        is_two_way = self.section.is_two_way
        return [
            other
            for other in self._passages[first:last]
            if other.leaves > start and (is_two_way or other.origin == origin)
        ]

    def in_the_way(self, passage: Passage) -> list[Passage]:
        section = self.section
        near = self.near(passage.origin, passage.enters, passage.leaves)
        if len(near) < section.usable_tracks:
            return []
        others = {other: _hold(section, other) for other in near if other is not passage}
        return in_the_way(_hold(section, passage), others, section.usable_tracks)

    def equip(self, least_tracks: int = 1) -> None:
        """With the fewest tracks that carry the trains, and block signals only if they save one."""
        plain = Section(self.section.ends, least_tracks, run_time=0)
        options = [plain, plain._replace(headway=CLOSEST_HEADWAY, block_signals=True)]
        while not (section := next(filter(self._carries, options), None)):
            options = [option._replace(tracks=option.tracks + 1) for option in options]
        self.section = section

    def widen_headway(self) -> None:
        """To the longest of the usual ones that all the trains keep."""
        for headway in _WIDER_HEADWAYS if self.section.block_signals else ():
            if not self._carries(wider := self.section._replace(headway=headway)):
                return
            self.section = wider

    def _carries(self, section: Section) -> bool:
        """The trains are taken in groups, between which the tracks are empty."""
        groups: dict[str, list[Passage]] = defaultdict(list)
        clear: dict[str, int] = defaultdict(int)
        is_two_way, tracks, headway = section.is_two_way, section.usable_tracks, section.headway

        def fits(group: list[Passage]) -> bool:
            return len(group) <= tracks or fit([_hold(section, each) for each in group], tracks)

        for passage in self._passages:
            direction = "" if is_two_way else passage.origin
            if passage.enters < clear[direction]:
                groups[direction].append(passage)
            elif fits(groups[direction]):
                groups[direction] = [passage]
            else:
                return False
            clear[direction] = max(clear[direction], passage.leaves + headway)
        return all(map(fits, groups.values()))


def _hold(section: Section, passage: Passage) -> Hold:
    return hold_on(section, passage.origin, passage.enters, passage.leaves)
