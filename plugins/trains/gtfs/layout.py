"""The tracks that a published timetable needs, since a feed does not say which there are.

The runs whose times are published at both ends of a section decide what it needs at least. The
trains that pass stations are then fitted in one by one, and a section gets signals or another track
only if no passing times were found that do without.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

from ..plan import Section
from .network import Network, ends_of
from .passing import retime
from .runs import Hop, Run, spread
from .tracks import Passage, SectionTracks

_Passages: TypeAlias = list[Passage]
"""Of one hop. Its first time and its last are published, and never change."""


class Layout:
    def __init__(
        self, runs: Sequence[Run], network: Network, report: Callable[[float], None]
    ) -> None:
        """`report` is told the share that is done."""
        self._network = network
        self._tracks = {
            ends_of(*ends): SectionTracks(ends_of(*ends)) for ends in network.graph.edges
        }
        self._hop_of: dict[Passage, _Passages] = {}
        """For the passages whose times are open to choice."""
        self._ways: dict[tuple[str, ...], list[tuple[SectionTracks, str, str, float]]] = {}
        self.passages: dict[str, list[Passage]] = {}
        """By train."""
        passing = []
        for number, run in enumerate(runs):
            report(0.3 * number / len(runs))
            hops = [self._passages(hop) for hop in run.hops]
            self.passages[run.name] = [passage for hop in hops for passage in hop]
            passing += [hop for hop in hops if len(hop) > 1]
            _add([hop[0] for hop in hops if len(hop) == 1])
        for tracks in self._tracks.values():
            report(0.3)
            tracks.equip()
        passing.sort(key=lambda hop: hop[-1].leaves - hop[0].enters)
        for number, hop in enumerate(passing):
            report(0.3 + 0.6 * number / len(passing))
            self._fit_in(hop)
        for tracks in self._tracks.values():
            report(0.9)
            tracks.equip()
            tracks.widen_headway()

    def section(self, here: str, there: str) -> Section:
        """Its tracks, its signals and its headway in seconds."""
        return self._tracks[ends_of(here, there)].section

    def station_tracks(self) -> dict[str, int]:
        """The most trains that are ever at each station at once."""
        arrivals, departures = defaultdict(list), defaultdict(list)
        for passages in self.passages.values():
            for before, after in pairwise(passages):
                arrivals[after.origin].append(before.leaves)
                departures[after.origin].append(after.enters)
        most = {}
        for station, times in arrivals.items():
            leaving, tracks = sorted(departures[station]), 1
            for number, time in enumerate(sorted(times)):
                tracks += number >= tracks and leaving[number - tracks] >= time
            most[station] = tracks
        return most

    def _passages(self, hop: Hop) -> _Passages:
        if (way := self._ways.get(hop.way)) is None:
            way = self._ways[hop.way] = [
                (self._tracks[ends_of(*ends)], *ends, self._network.km(*ends))
                for ends in pairwise(hop.way)
            ]
        return [Passage(*part, hop.departure, hop.arrival) for part in way]

    def _fit_in(self, hop: _Passages) -> None:
        self._hop_of |= dict.fromkeys(hop, hop)
        if _find_times(hop):
            _add(hop)
        elif not self._make_room(hop):
            _add(hop)
            for passage in filter(_is_blocked, hop):
                passage.tracks.equip(passage.tracks.section.tracks)

    def _make_room(self, hop: _Passages) -> bool:
        """Let it go first, and choose new times for those in its way. If that fails, all is as it
        was."""
        in_the_way = (other for own in hop for other in own.tracks.in_the_way(own))
        others = {self._hop_of[p][0]: self._hop_of[p] for p in in_the_way if p in self._hop_of}
        if not others:
            return False
        waiting = [hop, *others.values()]
        before = [(p, p.enters, p.leaves) for each in waiting for p in each]
        for other in others.values():
            _remove(other)
        placed = []
        while waiting and _find_times(waiting[0]):
            _add(waiting[0])
            placed += waiting.pop(0)
        if waiting:
            _remove(placed)
            for passage, enters, leaves in before:
                passage.enters, passage.leaves = enters, leaves
            for other in others.values():
                _add(other)
        return not waiting


def _find_times(hop: _Passages) -> bool:
    """Whether they fit the tracks as they are. If not, they ask for as little more as they can."""
    times = spread(hop[0].enters, hop[-1].leaves, [passage.km for passage in hop])
    for passage, (enters, leaves) in zip(hop, pairwise(times), strict=True):
        passage.enters, passage.leaves = enters, leaves
    for step in (60, 15):
        if not any(map(_is_blocked, hop)):
            return True
        retime(hop, step)
    return not any(map(_is_blocked, hop))


def _is_blocked(passage: Passage) -> bool:
    return bool(passage.tracks.in_the_way(passage))


def _add(passages: Sequence[Passage]) -> None:
    for passage in passages:
        passage.tracks.add(passage)


def _remove(passages: Sequence[Passage]) -> None:
    for passage in passages:
        passage.tracks.remove(passage)
