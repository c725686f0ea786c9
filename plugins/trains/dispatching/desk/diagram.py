"""The space-time diagram along one train's route.

Each operation by which that train takes a new track is a *strip* of the diagram, together with
the tracks beside it. A strip lies between two rows, and the upper one has its name.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from statistics import mean
from typing import NamedTuple

from ganttry.engine.charts import Bar, Mark, Paths, Row

from ..check import Conflict
from ..plan import Operation
from .layout import alternatives
from .runs import Leg, Runs

_END = "End"
_THINNEST = 0.4
"""Of a strip, as a share of their mean."""


class _Crossing(NamedTuple):
    """A leg that takes tracks in these strips."""

    leg: Leg
    low: int
    high: int


class Diagram:
    def __init__(self, runs: Runs, name: str) -> None:
        self._runs, train = runs, runs.plan.trains[name]
        self._strip: dict[str, int] = {}
        self._names: list[str] = []
        self._lengths: list[int] = []
        self._is_single: list[bool] = []
        beside, strip_of = alternatives(train), {}
        for leg in runs.legs.get(name, ()):
            at = train.index[leg.operation.name]
            self._extend(leg.operation, is_single=not beside[at])
            strip_of[at] = len(self._names) - 1
        for at, operation in enumerate(train.operations):
            strip = next((strip_of[other] for other in beside[at] if other in strip_of), -1)
            for track in operation.tracks if strip >= 0 else ():
                self._strip.setdefault(track, strip)
        self._rows = [*self._names, self._unused(_END)]

    def chart(self, conflicts: Iterable[Conflict]) -> Paths:
        thinnest = _THINNEST * mean(self._lengths or [0]) or 1
        return Paths(
            self._runs.plan.clock,
            [Row(name) for name in self._rows],
            self.bars(self._runs, self._runs.legs),
            marks=self.alerts(conflicts),
            positions=list(accumulate((max(n, thinnest) for n in self._lengths), initial=0)),
            gaps=[
                Row(self._gap(strip), note="No other route" * is_single)
                for strip, is_single in enumerate(self._is_single)
            ],
        )

    def bars(self, runs: Runs, trains: Iterable[str]) -> list[Bar]:
        return [bar for train in trains for _, bar in self._lines(runs, train)]

    def alerts(self, conflicts: Iterable[Conflict]) -> list[Mark]:
        shown = (found for found in conflicts if found.track in self._strip)
        return [Mark(c.time, c.text, "", self._gap(self._strip[c.track]), True) for c in shown]

    def leg_from(self, train: str, row: str | None, time: int | None) -> Leg | None:
        """The one by which the train leaves a row or crosses a gap; of several, the nearest."""
        gaps = {self._gap(strip): strip for strip in range(len(self._names))}
        legs = [
            crossing.leg
            for crossing, bar in self._lines(self._runs, train)
            if bar.row == row or crossing.low <= gaps.get(row or "", -1) <= crossing.high
        ]
        return min(legs, key=lambda leg: abs(leg.start - (time or 0)), default=None)

    def _extend(self, operation: Operation, *, is_single: bool) -> None:
        if new := [track for track in operation.tracks if track not in self._strip]:
            self._strip |= dict.fromkeys(new, len(self._names))
            self._names.append(self._unused(new[0] if operation.name.isdigit() else operation.name))
            self._lengths.append(0)
            self._is_single.append(is_single)
        if operation.tracks:
            self._lengths[-1] += operation.duration

    def _unused(self, name: str) -> str:
        return self._unused(f"{name} ") if name in self._names else name

    def _gap(self, strip: int) -> str:
        return f"{self._rows[strip]} – {self._rows[strip + 1]}"

    def _lines(self, runs: Runs, train: str) -> Iterator[tuple[_Crossing, Bar]]:
        """A train runs through a strip in its least time, and waits at the far end."""
        crossings, is_late = list(self._crossings(runs, train)), runs.lateness(train) > 0
        middles = [crossing.low + crossing.high for crossing in crossings]
        is_down, reached = True, None
        for at, crossing in enumerate(crossings):
            leg, low, high = crossing
            ahead = next((middle for middle in middles[at:] if middle != middles[at]), None)
            if reached in (low, high + 1):
                is_down = reached == low if ahead is None else ahead > middles[at]
            elif ahead is not None:
                is_down = ahead > middles[at]
            origin, reached = (low, high + 1) if is_down else (high + 1, low)
            end = leg.start + leg.operation.duration
            bar = Bar(train, self._rows[origin], leg.start, end, train, train, late=is_late)
            pinned = leg.operation.pin is not None
            yield crossing, bar._replace(pinned=pinned, to_row=self._rows[reached])

    def _crossings(self, runs: Runs, train: str) -> Iterator[_Crossing]:
        """Legs in strips that it was in already are left out, and show as standing."""
        inside: set[int] = set()
        for leg in runs.legs.get(train, ()):
            strips = {self._strip[t] for t in leg.operation.tracks if t in self._strip}
            if new := strips - inside:
                yield _Crossing(leg, min(new), max(new))
            inside = strips
