"""The tracks that a published timetable needs, since a feed does not say which there are.

Every section begins as one block of single track. It gets a second track where trains meet in it,
and signals where they follow each other into it, unless other passing times avoid that.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .network import Ends, Network, ends_of
from .passing import Passage, Traffic
from .runs import Hop, Run

_MOST_BLOCKS = 6
_ROUNDS = 12


class Layout:
    def __init__(self, runs: Sequence[Run], network: Network) -> None:
        self.double: set[Ends] = set()
        self.passages: dict[str, list[Passage]] = {}
        """By train."""
        self._runs, self._network = runs, network
        self._blocks: dict[Ends, int] = defaultdict(lambda: 1)
        self._section_of: dict[Ends, Ends] = {}
        self._hopeless = {
            ends_of(*ends)
            for run in runs
            for hop in run.hops
            if hop.arrival - hop.departure < _MOST_BLOCKS * (len(hop.way) - 1)
            for ends in pairwise(hop.way)
        }
        """The sections in which signals do not help, or have no room."""
        self._double_where_published()
        meetings = self._lay()
        for _ in range(_ROUNDS):
            if not self._widen(meetings):
                break
            meetings = self._lay()
        self.is_clear = not meetings

    def points(self, here: str, there: str) -> list[str]:
        """A section's two stations, and its signals between them."""
        ends = ends_of(here, there)
        blocks = self._blocks[ends]
        numbers = [f" {number}" * (blocks > 2) for number in range(1, blocks)]
        signals = [f"Signal{number} {ends[0]}–{ends[1]}" for number in numbers]
        return [here, *(signals if here == ends[0] else reversed(signals)), there]

    def station_tracks(self) -> dict[str, int]:
        """The most trains that are ever at each station at once."""
        changes: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for passages in self.passages.values():
            for before, after in pairwise(passages):
                changes[after.here] += [(before.leaves, 1), (after.enters + 1, -1)]
        most = {}
        for station, theirs in changes.items():
            present = most[station] = 0
            for _, change in sorted(theirs):
                present += change
                most[station] = max(most[station], present)
        return most

    def _double_where_published(self) -> None:
        hops = [hop for run in self._runs for hop in run.hops if len(hop.way) == 2]
        meetings = Traffic([self._passages(hop) for hop in hops]).meetings()
        self.double |= {one.track for one, other in meetings if one.here != other.here}

    def _lay(self) -> list[tuple[Passage, Passage]]:
        hops = {run.name: [self._passages(hop) for hop in run.hops] for run in self._runs}
        traffic = Traffic([hop for theirs in hops.values() for hop in theirs])
        for step in (60, 15):
            traffic.untangle(step)
        self.passages = {name: [p for hop in hops[name] for p in hop] for name in hops}
        return list(traffic.meetings())

    def _passages(self, hop: Hop) -> list[Passage]:
        passages = [passage for ends in pairwise(hop.way) for passage in self._over(*ends)]
        passages[0].enters, passages[-1].leaves = hop.departure, hop.arrival
        return passages

    def _over(self, here: str, there: str) -> Iterator[Passage]:
        ends = ends_of(here, there)
        km = self._network.km(here, there) / self._blocks[ends]
        for block in pairwise(self.points(here, there)):
            track = block if ends in self.double else ends_of(*block)
            self._section_of[track] = ends
            yield Passage(*block, track, km)

    def _widen(self, meetings: list[tuple[Passage, Passage]]) -> bool:
        """Whether anything was left to try."""
        opposed = {self._section_of[one.track] for one, other in meetings if one.here != other.here}
        self.double |= opposed
        crowded = {self._section_of[one.track] for one, _ in meetings} - self._hopeless
        for ends in () if opposed else crowded:
            self._blocks[ends] += 1
            if self._blocks[ends] > _MOST_BLOCKS:
                self._blocks[ends] = 1
                self._hopeless.add(ends)
        return bool(opposed or crowded)
