"""Recovering beam search (section 4.2).

Each level adds one activity to the few most promising partial schedules, choosing all crews afresh
if that lets it start sooner. Promise is a blend of the column generation bound and a list schedule.
Each schedule that is kept is *recovered*: a small program looks for sooner times for the same
activities (the thesis's RBS2). Unless its width is given, the beam starts three wide, and doubles
for as long as that matters.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..best import Best
from ..indexed import Values
from .exact import check_open
from .master import Master
from .model import Model, open_windows, part_of
from .partial import Partial
from .staffing import staff
from .windows import Clashes, Windows, fixing

_FIRST_WIDTH = 3
_WEIGHT_OF_BOUND = 0.9
_PRICED_PER_PLACE = 2
"""A cheap ranking picks this many candidates for each place in the beam."""
_PRICING_ROUNDS = 3
_RECOVERY_SHARE = 0.25
"""Of the time that is left, for all the recoveries of one pass."""


class _Node(NamedTuple):
    partial: Partial
    windows: Windows
    bound: float
    makespan: int
    wages: Values | None = None

    def promise(self) -> float:
        return _WEIGHT_OF_BOUND * self.bound + (1 - _WEIGHT_OF_BOUND) * self.makespan


def solve(best: Best, given_width: int | None = None) -> None:
    clashes, width = Clashes(best.project), given_width or _FIRST_WIDTH
    while windows := open_windows(best, clashes):
        before, master = best.makespan, Master(best, windows, strong=False)
        while True:
            beam = _Beam(best, clashes, master, windows, width)
            beam.search()
            if best.makespan < before:
                break
            if given_width or not beam.overflowed:
                return
            width *= 2


class _Beam:
    def __init__(
        self, best: Best, clashes: Clashes, master: Master, windows: Windows, width: int
    ) -> None:
        self._best, self._clashes, self._master = best, clashes, master
        self._windows, self._width = windows, width
        self.overflowed = False

    def search(self) -> None:
        best = self._best
        if not (root := self._master.relax(self._windows, at_root=True, rounds=_PRICING_ROUNDS)):
            return
        empty = Partial(best.project, {}, {})
        level = [_Node(empty, self._windows, root.bound, best.makespan, root.wages)]
        while level:
            children = sorted(self._children(level), key=_Node.promise)
            self.overflowed |= len(children) > self._width
            priced = filter(None, map(self._priced, children[: _PRICED_PER_PLACE * self._width]))
            level = list(map(self._recovered, sorted(priced, key=_Node.promise)[: self._width]))

    def _children(self, level: Sequence[_Node]) -> Iterator[_Node]:
        """Of those with the same activities, only the one that ends soonest."""
        kept: dict[frozenset[int], tuple[tuple[int, int], _Node]] = {}
        for node in level:
            for activity in node.partial.eligible():
                if child := self._judged(self._extended(node, activity), node):
                    ends = list(map(child.partial.end, child.partial.starts))
                    members, length = frozenset(child.partial.starts), (max(ends), sum(ends))
                    if members not in kept or length < kept[members][0]:
                        kept[members] = length, child
        return (child for _, child in kept.values())

    def _extended(self, node: _Node, activity: int) -> Partial:
        partial, window = node.partial, node.windows[activity]
        openings = partial.openings(activity)
        while True:
            check_open(self._best)
            starts = partial.starts | {activity: (start := next(openings))}
            if (crew := partial.free_crew(activity, start, node.wages)) is not None:
                return Partial(partial.project, starts, partial.crews | {activity: crew})
            if start in window and (crews := staff(self._best, starts)) is not None:
                return Partial(partial.project, starts, crews)

    def _judged(self, partial: Partial, parent: _Node) -> _Node | None:
        """None if it cannot lead to a schedule shorter than the best."""
        best, project = self._best, partial.project
        windows = self._clashes.narrow(fixing(self._windows, partial.starts), best.makespan - 1)
        if windows is None:
            return None
        best.offer(whole := partial.completed([w[-1] for w in windows], parent.wages))
        ends = (w.start + a.shortest for w, a in zip(windows, project.activities, strict=True))
        bound = max(parent.bound, *ends)
        return _Node(partial, windows, bound, project.makespan(whole), parent.wages)

    def _priced(self, node: _Node) -> _Node | None:
        check_open(self._best)
        if not (relaxed := self._master.relax(node.windows, rounds=_PRICING_ROUNDS)):
            return None
        self._best.offer(whole := node.partial.completed(relaxed.starts, relaxed.wages))
        makespan = min(node.makespan, self._best.project.makespan(whole))
        bound = max(node.bound, relaxed.bound)
        return node._replace(bound=bound, makespan=makespan, wages=relaxed.wages)

    def _recovered(self, node: _Node) -> _Node:
        best = self._best
        seconds = _RECOVERY_SHARE * best.remaining() / self._width / len(self._windows)
        sooner = recover(best, node.partial, node.bound, seconds)
        return (sooner and self._judged(sooner, node)) or node


def recover(best: Best, partial: Partial, bound: float, seconds: float) -> Partial | None:
    """The same activities with a smaller sum of starts, in which the critical ones count most. An
    activity may be put off only until the next one could begin anyway."""
    project, members = best.project, sorted(partial.starts)
    if all(partial.starts[a] == project.heads[a] for a in members):
        return None
    resumes = min(map(partial.ready, partial.eligible()), default=0)
    windows, weights = [], []
    for member in members:
        latest = max(partial.starts[member], resumes - project.activities[member].shortest)
        windows.append(range(project.heads[member], latest + 1))
        weights.append(1 / (1 + max(0, bound - partial.end(member) - project.tails[member])))
    model = Model(best, part_of(project, members), windows)
    model.staff_every_start()
    lanes = model.lanes.values()
    model.require([t for lane in lanes for t in lane.start()], sum(partial.starts.values()) - 1)
    for lane, weight in zip(lanes, weights, strict=True):
        model.program.set_costs(*zip(*lane.start(weight), strict=True))
    values = model.program.minimise(lambda _: None, best.is_open, seconds=seconds).values
    if values is None:
        return None
    starts = dict(zip(members, model.starts(values), strict=True))
    return Partial(project, starts, dict(zip(members, model.crews(values).values(), strict=True)))
