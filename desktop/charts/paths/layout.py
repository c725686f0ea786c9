"""Paths as arrays: the level of each place, and each bar as a line between two of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ganttry.engine.charts import Bar, Paths

from ..gantt.layout import Array, Frame, Layout

REACH = 6
"""How many pixels from a line the pointer still takes it."""
_NAMES_ASTRAY, _MOST_CROWDING = 3, 2.0
"""By how many lines a run of names may be longer than its places, and the most stretch for that."""


class PathLayout(Layout):
    """There are as many lanes as places, which lie at their `levels` in them.

    A bar runs from its `lane` to its `to_lane`, and its item has stood there since it `came`.
    """

    chart: Paths

    def __init__(self, chart: Paths) -> None:
        self.levels = _levels(chart.positions)
        self.crowding = _crowding(self.levels)
        """How many lines of text a lane needs, for the names to stay near their places."""
        super().__init__(chart)
        to_row = np.array([self.row_index[bar.to_row] for bar in self.bars], int)
        self.to_lane = self.levels[to_row]
        self.came, self.path = self.start.copy(), np.zeros(len(self.bars), int)
        self.arrives_late = np.zeros(len(self.bars), bool)
        """A late path that has a mark, its due time, on a place off the chart only leaves it."""
        bound_elsewhere = {mark.group for mark in chart.marks if mark.row not in self.row_index}
        for number, bars in enumerate(map(np.array, self.by_item.values())):
            before, after = bars[:-1], bars[1:]
            joined = to_row[before] == self.row[after]
            self.came[after[joined]] = self.end[before[joined]]
            self.path[bars], last = number, self.bars[bars[-1]]
            self.arrives_late[bars[-1]] = last.late and last.label not in bound_elsewhere
        self.extents = {
            row.name: (level, level) for row, level in zip(chart.rows, self.levels, strict=True)
        } | {gap.name: ends for gap, ends in zip(chart.gaps, pairwise(self.levels), strict=False)}
        """The top and the bottom of each row and each gap."""

    def _stack(self) -> tuple[Array, Array]:
        between = (self.levels[:-1] + self.levels[1:]) / 2
        return np.concatenate(([0], between, [len(self.levels)])), self.levels[self.row]

    def with_bars(self, bars: Sequence[Bar]) -> "PathLayout":
        other = PathLayout(replace(self.chart, bars=bars))
        other.shade = self.shades_of(other.bars)
        return other

    def within(self, begin: float, end: float, top: float, bottom: float) -> Array:
        upper, lower = np.minimum(self.lane, self.to_lane), np.maximum(self.lane, self.to_lane)
        in_time = (self.end >= begin) & (self.came <= end)
        return np.flatnonzero(in_time & (lower >= top) & (upper <= bottom))

    def runs(self, frame: Frame, bars: Array) -> Array:
        """The bars as rows of x and y, from and to."""
        tails = frame.x(self.start[bars]), frame.y(self.lane[bars])
        return np.column_stack((*tails, frame.x(self.end[bars]), frame.y(self.to_lane[bars])))

    def stays(self, frame: Frame, bars: Array) -> Array:
        """The standing before each bar, in the same form."""
        y = frame.y(self.lane[bars])
        left, right = (
            np.clip(frame.x(t[bars]), -9, frame.width + 9) for t in (self.came, self.start)
        )
        return np.column_stack((left, y, right, y))

    def lines(self, frame: Frame, bars: Array) -> Array:
        stood = bars[np.abs(self.start[bars] - self.came[bars]) * frame.scale > 0.3]
        return np.concatenate((self.runs(frame, bars), self.stays(frame, stood)))

    def bar_at(self, frame: Frame, x: float, y: float) -> int | None:
        """The nearest line. At a place, it is the one that leaves."""
        times = frame.time(x - REACH), frame.time(x + REACH)
        near = self.within(*times, frame.lane(y - REACH), frame.lane(y + REACH))
        if not len(near):
            return None
        runs, stays = self.runs(frame, near), self.stays(frame, near)
        distances = np.minimum(_distances(runs, x, y), _distances(stays, x, y))
        if distances.min() > REACH:
            return None
        own = near[self.path[near] == self.path[near[np.argmin(distances)]]]
        held = (at for at in own.tolist() if self.is_at_tail(frame, at, x, y))
        return next(held, int(near[np.argmin(distances)]))

    def is_at_tail(self, frame: Frame, at: int, x: float, y: float) -> bool:
        """Whether a point is where a bar sets out. Most of a short bar is left to take it by."""
        x1, y1, x2, y2 = self.runs(frame, np.array([at]))[0]
        return bool(np.hypot(x - x1, y - y1) <= min(REACH + 1, np.hypot(x2 - x1, y2 - y1) / 4))


def _levels(positions: Sequence[float]) -> Array:
    count = len(positions)
    if count < 2:
        return np.full(count, 0.5)
    margin, at = min(0.7, count * 0.035), np.array(positions, float)
    return np.asarray(margin + (at - at[0]) / ((at[-1] - at[0]) or 1) * (count - 2 * margin))


def _crowding(levels: Array) -> float:
    upper, lower = np.triu_indices(len(levels), _NAMES_ASTRAY + 1)
    needs = (lower - upper - _NAMES_ASTRAY) / np.maximum(levels[lower] - levels[upper], 1e-9)
    return float(min(needs.max(initial=1), _MOST_CROWDING))


def _distances(lines: Array, x: float, y: float) -> Array:
    tails, ways = lines[:, :2] - (x, y), lines[:, 2:] - lines[:, :2]
    share = np.clip(-(tails * ways).sum(1) / np.maximum((ways * ways).sum(1), 1e-9), 0, 1)
    return np.asarray(np.hypot(*(tails + ways * share[:, None]).T))
