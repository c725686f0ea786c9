"""A Gantt chart as arrays: which lane each bar is in, and where that is on the screen."""

from collections import defaultdict, deque
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ganttry.engine._chart_extras import Facet, extras
from ganttry.engine.charts import Bar, Gantt, Look, Row

from ...widgets.theme import BAR_COLOURS, GROUP_COLOURS, SCALE_COLOURS
from .batches import closed_batches
from .fold import NO_FOLD, Fold
from .style import Style

Array = NDArray[Any]
LOOKS = tuple(Look)
_LOOK_CODES = {look: code for code, look in enumerate(LOOKS)}
BESIDE_WORK = Look.SETUP, Look.OWN_SETUP, Look.BLOCKED
"""What an item has before its work and after it."""
_SEAM_SECONDS = 20 * 60
_MANY = 200
_INSET = 0.15
"""The share of a lane that stays free above its bars, and below them."""
_CLOSED_LANES = 2
"""The room for all that is at a supplier, until that row is opened."""


@dataclass(frozen=True)
class Frame:
    """The part of a chart that is on the screen. Its methods take numbers or arrays."""

    begin: float
    end: float
    width: float
    height: float
    lane_height: float
    scrolled: float = 0
    padding: tuple[int, int] | None = None
    """The pixels left free beside each bar and above it, for bars that fill their lanes."""
    fold: Fold = NO_FOLD

    @cached_property
    def scale(self) -> float:
        """Pixels to a tick, outside the folds."""
        return float(max(self.width, 1) / (self.fold.folded(self.end) - self._left))

    @cached_property
    def _left(self) -> float:
        return float(self.fold.folded(self.begin))

    def x(self, time: Any) -> Any:
        return (self.fold.folded(time) - self._left) * self.scale

    def y(self, lane: Any) -> Any:
        return lane * self.lane_height - self.scrolled

    def time(self, x: float) -> float:
        return float(self.fold.unfolded(self._left + x / self.scale))

    def lane(self, y: float) -> float:
        return (y + self.scrolled) / self.lane_height

    def boxes(self, start: Any, end: Any, lane: Any, thickness: Any = 1) -> Array:
        """Bars as rows of x, y, width and height, in whole pixels and never too thin to see."""
        left, right = (np.rint(np.clip(self.x(t), -20, self.width + 20)) for t in (start, end))
        beside, above = self.padding or (0, round(self.lane_height * _INSET))
        above = np.floor(above * thickness)
        ruled = bool(self.padding)  # the lines of the background take the first pixel each way
        width = right - left - 2 * beside
        boxes = np.empty((len(left), 4))
        boxes[:, 0] = left + beside + ruled
        boxes[:, 1] = np.rint(self.y(lane)) + above + ruled
        boxes[:, 2] = np.maximum(width - (width > 3), 1)
        boxes[:, 3] = np.maximum(np.rint(self.lane_height * thickness) - 2 * above - ruled, 2)
        return boxes


class Layout:
    """Each array has one entry for each of `bars`, which are in order of start.

    Lanes are counted down the whole chart; row `r` has those from `tops[r]` to `tops[r + 1]`.
    A bar is one lane thick, but for those of a supplier's closed row, which share a few lanes.
    """

    def __init__(
        self,
        chart: Gantt,
        other_groups: Iterable[str] = (),
        style: Style | None = None,
        opened: frozenset[str] = frozenset(),
    ) -> None:
        """Without a `style`, the groups take the colours in turn."""
        self.style = style
        self.colour_by = _facet(chart, style.colour_by) if style else None
        self.filter_by = _facet(chart, style.filter_by) if style else None
        self.chart = chart = self._without_unwanted_rows(chart)
        is_folded = style and style.folded and extras(chart).closed
        self.fold = (
            Fold(extras(chart).closed, _SEAM_SECONDS / chart.clock.tick) if is_folded else NO_FOLD
        )
        self.row_index = {row.name: at for at, row in enumerate(chart.rows)}
        bars = [bar for bar in chart.bars if bar.row in self.row_index]
        self.batch_rows = {bar.row for bar in bars if bar.batch}
        self.opened = style.opened if style else opened
        """The rows that show each member of a batch, or each bar at a supplier, in full."""
        bars, self._members = closed_batches(bars, self.opened) if self.batch_rows else (bars, {})
        self.bars = sorted(bars, key=lambda bar: (bar.start, bar.end))
        self.start = np.array([bar.start for bar in self.bars], float)
        self.end = np.array([bar.end for bar in self.bars], float)
        self.row = np.array([self.row_index[bar.row] for bar in self.bars], int)
        self.look = np.array([_LOOK_CODES[bar.look] for bar in self.bars], np.int16)
        self.late = np.array([bar.late for bar in self.bars], bool)
        self.pinned = np.array([bar.pinned for bar in self.bars], bool)
        self.shades = self._choose_shades(other_groups)
        """By group or, if there is a facet to colour by, by its values."""
        self.shade = self.shades_of(self.bars)
        self.filtered_out = np.array([not self._passes(bar) for bar in self.bars], bool)
        self.by_item: dict[Hashable, list[int]] = {}
        for at, bar in enumerate(self.bars):
            self.by_item.setdefault(bar.item, []).append(at)
        self.bands: dict[int, Array] = {}
        """For each bar that is a closed batch, the shades of its members."""
        for at, bar in enumerate(self.bars if self._members else ()):
            if members := self._members.get(bar):
                self.bands[at] = self.shades_of(members)
                self.filtered_out[at] = not any(map(self._passes, members))
                for member in members[1:]:
                    self.by_item.setdefault(member.item, []).append(at)
        self.openable = set(self.batch_rows)
        self.thickness = np.ones(len(self.bars))
        self.tops, self.lane = self._stack()
        off = [(*stretch, at) for at, row in enumerate(chart.rows) for stretch in row.off]
        self.off = np.array(off, int).reshape(-1, 3)
        """Start, end and row of each stretch of off-time."""
        self._masks: deque[tuple[Collection[Hashable], Array]] = deque(maxlen=6)
        self.compared: tuple[Gantt, Layout] | None = None

    def items_of(self, bar: Bar) -> list[Hashable]:
        """Its own item, after any others that it stands for as a closed batch."""
        return [member.item for member in reversed(self._members.get(bar, [bar]))]

    def shades_of(self, bars: Sequence[Bar]) -> Array:
        if self.colour_by is None:
            return np.array([self.shades.get(bar.group, 0) for bar in bars], np.int16)
        values, blank = self.colour_by.values, len(BAR_COLOURS) - 1
        return np.array([self.shades.get(values.get(b.item, ""), blank) for b in bars], np.int16)

    def _choose_shades(self, other_groups: Iterable[str]) -> dict[str, int]:
        if (facet := self.colour_by) and facet.scale:
            step = (len(SCALE_COLOURS) - 1) / max(1, len(facet.scale) - 1)
            return {v: len(GROUP_COLOURS) + round(at * step) for at, v in enumerate(facet.scale)}
        names = set(facet.values.values()) if facet else {bar.group for bar in self.chart.bars}
        if self.style:
            return self.style.palette.shades(facet.name if facet else "", names)
        groups = sorted(names.union(other_groups))
        return {group: at % len(GROUP_COLOURS) for at, group in enumerate(groups)}

    def _passes(self, bar: Bar) -> bool:
        facet, style = self.filter_by, self.style
        return not (facet and style) or facet.values.get(bar.item) in style.wanted

    def _without_unwanted_rows(self, chart: Gantt) -> Gantt:
        """A row that is one group's own goes with it. A machine's stays, as a bar may go there."""
        if self.filter_by is None:
            return chart
        unwanted = {bar.row for bar in chart.bars if is_in_own_row(bar)}
        unwanted -= {bar.row for bar in chart.bars if self._passes(bar)}
        return replace(chart, rows=[row for row in chart.rows if row.name not in unwanted])

    def _stack(self) -> tuple[Array, Array]:
        lanes = np.array(_pack(self.bars), int)
        depths = np.ones(len(self.chart.rows), int)
        np.maximum.at(depths, self.row, lanes + 1)
        at_suppliers = np.ones(len(depths), bool)
        at_suppliers[self.row[~self.has_look(Look.OUTSIDE, Look.DONE)]] = False
        thickness = np.ones(len(depths))
        crowded = np.flatnonzero(at_suppliers & (depths > _CLOSED_LANES)).tolist()
        for at in crowded if self.style else ():
            self.openable.add(name := self.chart.rows[at].name)
            if name not in self.opened:
                thickness[at], depths[at] = _CLOSED_LANES / depths[at], _CLOSED_LANES
        tops, self.thickness = np.concatenate(([0], np.cumsum(depths))), thickness[self.row]
        return tops, tops[self.row] + lanes * self.thickness

    @property
    def span(self) -> tuple[float, float]:
        """From the first start to the last end."""
        times = (self.start, self.end) if self.bars else (self.off[:, 0], self.off[:, 1])
        if not len(times[0]):
            return 0, 100
        first = float(times[0].min())
        return first, max(float(times[1].max()), first + 1)

    def with_bars(self, bars: Sequence[Bar]) -> "Layout":
        """Other bars in the same rows and colours, in the first lanes of those rows."""
        names = list({bar.row for bar in bars} & self.row_index.keys())
        other = Layout(
            Gantt(self.chart.clock, [Row(name) for name in names], bars), opened=self.opened
        )
        lanes = other.lane - other.tops[other.row]
        other.row = np.array([self.row_index[name] for name in names], int)[other.row]
        other.chart = Gantt(self.chart.clock, self.chart.rows, bars)
        other.row_index, other.tops = self.row_index, self.tops
        thickness = np.ones(len(self.chart.rows))
        thickness[self.row] = self.thickness
        other.thickness = thickness[other.row]
        last = np.diff(self.tops)[other.row] - other.thickness
        other.lane = self.tops[other.row] + np.minimum(lanes * other.thickness, last)
        other.take_shades(self)
        return other

    def take_shades(self, other: "Layout") -> None:
        self.shade = other.shades_of(self.bars)
        self.bands = {at: other.shades_of(self._members[self.bars[at]]) for at in self.bands}

    def has_look(self, *looks: Look) -> Array:
        found: Array = np.array([look in looks for look in LOOKS])[self.look]
        return found

    def of(self, items: Iterable[Hashable]) -> Array:
        """The indices of the items' bars."""
        return np.array([at for item in items for at in self.by_item.get(item, ())], int)

    def mask(self, items: Iterable[Hashable]) -> Array:
        """For each bar, whether it belongs to one of the items."""
        mask = np.zeros(len(self.bars), bool)
        mask[self.of(items)] = True
        return mask

    def mask_of(self, *groups: Collection[Hashable]) -> Array:
        """The same for collections that never change, of which the large ones are remembered."""
        mask = self.mask(item for items in groups if len(items) < _MANY for item in items)
        for items in (items for items in groups if len(items) >= _MANY):
            known = next((known for kept, known in self._masks if kept is items), None)
            if known is None:
                self._masks.append((items, known := self.mask(items)))
            mask |= known
        return mask

    def work_of(self, item: Hashable) -> list[int]:
        """The indices of an item's bars, without what comes before and after its work."""
        bars = self.by_item.get(item, [])
        return [at for at in bars if self.bars[at].look not in BESIDE_WORK] or bars

    def within(self, begin: float, end: float, top: float, bottom: float) -> Array:
        """The indices of the bars that touch a rectangle of time and lanes."""
        in_time = (self.end >= begin) & (self.start <= end)
        return np.flatnonzero(in_time & (self.lane + self.thickness > top) & (self.lane <= bottom))

    def visible(self, frame: Frame) -> Array:
        return self.within(frame.begin, frame.end, frame.lane(0), frame.lane(frame.height))

    def visible_rows(self, frame: Frame) -> range:
        first, last = np.searchsorted(self.tops, [frame.lane(0), frame.lane(frame.height)], "right")
        return range(max(first - 1, 0), min(last, len(self.chart.rows)))

    def boxes(self, frame: Frame, bars: Array | Sequence[int]) -> Array:
        return frame.boxes(self.start[bars], self.end[bars], self.lane[bars], self.thickness[bars])

    def middle_lane(self, bar: int) -> float:
        return float(self.lane[bar] + self.thickness[bar] / 2)

    def row_at(self, lane: float) -> int | None:
        row = int(np.searchsorted(self.tops, lane, "right")) - 1
        return row if 0 <= row < len(self.chart.rows) else None

    def bar_at(self, frame: Frame, x: float, y: float) -> int | None:
        """The bar under a point or, to make thin ones easy to hit, one just beside it."""
        time, lane = frame.time(x), frame.lane(y)
        near = self.within(frame.time(x - 3), frame.time(x + 3), lane, lane)
        if not len(near):
            return None
        return int(near[np.argmin(np.maximum(self.start[near] - time, time - self.end[near]))])


def is_in_own_row(bar: Bar) -> bool:
    """Whether the row is its group's, or that of a part of it: `WO-41`, or `WO-41 (lot 2)`."""
    return bar.group in (bar.row, bar.row.rpartition(" (")[0] or None)


def _facet(chart: Gantt, name: str) -> Facet | None:
    return next((facet for facet in extras(chart).facets if facet.name == name), None)


def _pack(bars: Sequence[Bar]) -> list[int]:
    """Each bar's lane within its row. An item stays in one lane where it can."""
    ends: dict[str, list[int]] = defaultdict(list)
    last: dict[tuple[Hashable, str], int] = {}
    lanes = []
    for bar in bars:
        busy_until = ends[bar.row]
        lane = last.get((bar.item, bar.row), 0)
        if bar.end > bar.start:
            if not busy_until or busy_until[lane] > bar.start:
                free = (at for at, end in enumerate(busy_until) if end <= bar.start)
                lane = next(free, len(busy_until))
            busy_until[lane : lane + 1] = [bar.end]
            last[bar.item, bar.row] = lane
        lanes.append(lane)
    return lanes
