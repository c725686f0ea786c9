"""Start windows, and what follows from the pairs of activities that cannot run together."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import TypeAlias

from ganttry.engine.toolkit.highs import Program

from ..best import Best
from ..project import Project, Way
from ..teams import can_staff
from .exact import tuned

_STABLE_SET_NODES = 200

Windows: TypeAlias = Sequence[range]
"""The starts that are left to each activity."""


class Clashes:
    """The `pairs` that are free to go in either order, but lack the people or pools to overlap."""

    def __init__(self, project: Project) -> None:
        self.project = project
        ways = [activity.ways[0] for activity in project.activities]
        self.durations = [way.duration for way in ways]
        self._lasting = [activity for activity, way in enumerate(ways) if way.duration]
        held = [_held_throughout(way) for way in ways]
        self.pairs = {
            (a, b)
            for a, b in combinations(self._lasting, 2)
            if not project.ordered(a, b)
            and (
                any(held[a][pool] + held[b][pool] > project.sizes[pool] for pool in held[a])
                or not can_staff(project, ways[a], ways[b])
            )
        }

    def may_overlap(self, windows: Windows, a: int, b: int) -> bool:
        return (
            windows[a].start < windows[b][-1] + self.durations[b]
            and windows[b].start < windows[a][-1] + self.durations[a]
            and not self.project.ordered(a, b)
        )

    def narrow(self, windows: Windows, deadline: int) -> Windows | None:
        """Without starts that the order of work or a clash rules out. None if nothing is left."""
        limits = zip(windows, self.durations, strict=True)
        early = [window.start for window in windows]
        late = [min(window.stop - 1, deadline - duration) for window, duration in limits]
        while all(map(int.__le__, early, late)):
            before = early + late
            self._keep_order(early, late)
            self._keep_apart(early, late)
            if early + late == before:
                return [range(first, last + 1) for first, last in zip(early, late, strict=True)]
        return None

    def stable_set_bound(self, windows: Windows, best: Best) -> float:
        """The most work of which no two activities can overlap (section 3.2)."""
        program = tuned(Program(best.run.seed))
        program.configure(mip_max_nodes=_STABLE_SET_NODES)
        chosen = {a: program.add_column(cost=-self.durations[a], whole=True) for a in self._lasting}
        for a, b in combinations(self._lasting, 2):
            if (a, b) not in self.pairs and self.may_overlap(windows, a, b):
                program.add_row({chosen[a]: 1, chosen[b]: 1}, most=1)
        values = program.minimise(lambda _: None, best.is_open, seconds=best.remaining() / 4).values
        if values is None:
            return 0
        members = [a for a, column in chosen.items() if values[column] > 0.5]
        return (
            min((windows[a].start for a in members), default=0)
            + sum(self.durations[a] for a in members)
            + min((self.project.tails[a] for a in members), default=0)
        )

    def _keep_order(self, early: list[int], late: list[int]) -> None:
        for earlier, duration in enumerate(self.durations):
            for later, wait in self.project.followers[earlier]:
                early[later] = max(early[later], early[earlier] + duration + wait)
        for later, activity in reversed(list(enumerate(self.project.activities))):
            for earlier, wait in activity.after:
                late[earlier] = min(late[earlier], late[later] - wait - self.durations[earlier])

    def _keep_apart(self, early: list[int], late: list[int]) -> None:
        durations = self.durations
        for pair in self.pairs:
            for first, second in (pair, pair[::-1]):
                if early[second] + durations[second] > late[first]:
                    early[second] = max(early[second], early[first] + durations[first])
                    late[first] = min(late[first], late[second] - durations[first])


def fixing(windows: Windows, starts: Mapping[int, int]) -> Windows:
    """A start outside its window leaves that window empty."""
    return [
        range(max(w.start, starts[a]), min(w.stop, starts[a] + 1)) if a in starts else w
        for a, w in enumerate(windows)
    ]


def _held_throughout(way: Way) -> Counter[int]:
    held: Counter[int] = Counter()
    for use in way.uses:
        if use.start == 0 and use.end >= way.duration:
            held[use.pool] += use.amount
    return held
