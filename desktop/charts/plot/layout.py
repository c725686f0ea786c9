"""Where everything of a plot goes. It needs no widget, so any thread may print a plot."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetrics, QFontMetricsF

from ganttry.engine import Proposal
from ganttry.engine.charts import Marker, Panel, Plot

from ...widgets import theme
from ...widgets.text import scaled
from ..base import Emphasis

_LEFT, _RIGHT, _GAP = 52, 24, 8
_HEADROOM = 1.08
_MOST_LANES = _MOST_LEGEND_ROWS = 4
_GRIP = 9


class Placed(NamedTuple):
    """A marker's `point` in its panel, and the `grip` by which it is held: its flag, or its dot."""

    marker: Marker
    point: QPointF
    grip: QRectF


class PlotLayout:
    """`span` is the stretch of the axis on show. `held` is the dragged item, and its position."""

    plot = Plot(1, (), ())
    span: tuple[float, float] = 0.0, 1.0
    emphasis = Emphasis()
    held: tuple[Hashable, int] | None = None
    proposal: Proposal | None = None
    tops: Sequence[float] = ()
    areas: Sequence[QRectF] = ()
    placed: Sequence[Placed] = ()
    legend: Sequence[tuple[QPointF, str, str]] = ()

    def font(self) -> QFont:
        raise NotImplementedError

    def width(self) -> int:
        raise NotImplementedError

    def height(self) -> int:
        raise NotImplementedError

    def scale_to(self, plot: Plot, *, keep_scales: bool = False) -> None:
        """During a drag the scales only grow, so that the picture holds still."""
        tops = [_HEADROOM * (_highest(panel) or 1) for panel in plot.panels]
        if keep_scales and len(tops) == len(self.tops):
            tops = list(map(max, tops, self.tops))
        self.plot, self.tops = plot, tops

    def place(self) -> None:
        """From the top: the legend, then each panel's title, flags and area, then the axis."""
        line, panels = self.line_height, self.plot.panels
        y = self._place_legend()
        lanes = [self._lanes(panel) for panel in panels]
        heads = [_GAP + line * (1 + len(set(each.values()))) for each in lanes]
        height = max(line, (self.height() - y - sum(heads) - 2 * line - _GAP) / max(len(panels), 1))
        areas, placed = list[QRectF](), list[Placed]()
        self.areas, self.placed = areas, placed
        for at, panel in enumerate(panels):
            area = QRectF(_LEFT, y + heads[at], self._axis_width, height)
            areas.append(area)
            placed += [self._place(at, marker, lanes[at]) for marker in panel.markers]
            y = area.bottom()

    @property
    def small_font(self) -> QFont:
        return scaled(self.font(), 0.9)

    @property
    def line_height(self) -> int:
        return int(QFontMetrics(self.font()).height()) + 6

    def shade(self, group: str) -> int:
        names = [name for name, _ in self.plot.legend]
        return (names.index(group) if group in names else len(names)) % len(theme.GROUP_COLOURS)

    def x_of(self, position: float) -> float:
        return _LEFT + (position - self.span[0]) / (self.span[1] - self.span[0]) * self._axis_width

    def position_at(self, x: float) -> float:
        return self.span[0] + (x - _LEFT) / self._axis_width * (self.span[1] - self.span[0])

    def y_of(self, panel: int, value: float) -> float:
        return self.areas[panel].bottom() - value / self.tops[panel] * self.areas[panel].height()

    def is_on_show(self, x: float) -> bool:
        return _LEFT - 1 <= x <= _LEFT + self._axis_width + 1

    def marker_at(self, point: QPointF) -> Marker | None:
        """By its grip or, failing that, by its stem."""
        shown = [
            p for p in self.placed if p.marker.item is not None and self.is_on_show(p.point.x())
        ]
        found = [p for p in reversed(shown) if p.grip.contains(point)] or [
            p
            for p in shown
            if abs(p.point.x() - point.x()) < _GRIP / 2 and p.grip.top() < point.y() < p.point.y()
        ]
        return found[0].marker if found else None

    @property
    def _axis_width(self) -> float:
        return max(1.0, float(self.width()) - _LEFT - _RIGHT)

    def _place_legend(self) -> float:
        """In columns that hold still while the remarks change. Gives its lower edge."""
        metrics, entries = QFontMetrics(self.font()), self.plot.legend
        widest = max((metrics.horizontalAdvance(f"{n}  {r}") for n, r in entries), default=0) + 40
        columns = max(1, min(len(entries), int(self._axis_width // widest)))
        if len(entries) > (most := columns * _MOST_LEGEND_ROWS):
            entries = [*entries[: most - 1], ("", f"and {len(entries) - most + 1} more")]
        width, line = self._axis_width / columns, self.line_height
        self.legend = [
            (QPointF(_LEFT + at % columns * width, _GAP + at // columns * line), *entry)
            for at, entry in enumerate(entries)
        ]
        return math.ceil(len(entries) / columns) * line + _GAP / 2

    def _x_of_marker(self, marker: Marker) -> float:
        is_held = self.held and self.held[0] == marker.item
        return self.x_of(self.held[1] if self.held and is_held else marker.position)

    def _flag(self, marker: Marker) -> QRectF:
        width = QFontMetricsF(self.small_font).horizontalAdvance(marker.label) + 14
        width += 10 * marker.pinned
        left = min(max(self._x_of_marker(marker) - width / 2, 2), self.width() - width - 2)
        return QRectF(left, 0, width, self.line_height - 3)

    def _lanes(self, panel: Panel) -> dict[Hashable, int]:
        """Flags that would cover each other are stacked."""
        ends, lanes = [-math.inf] * _MOST_LANES, {}
        for marker in sorted(panel.markers, key=self._x_of_marker):
            is_flag = marker.item is not None and marker.value is None
            if is_flag and self.is_on_show(self._x_of_marker(marker)):
                flag = self._flag(marker)
                clear = (at for at, end in enumerate(ends) if end + 2 < flag.left())
                lanes[marker.item] = lane = next(clear, ends.index(min(ends)))
                ends[lane] = flag.right()
        return lanes

    def _place(self, panel: int, marker: Marker, lanes: dict[Hashable, int]) -> Placed:
        point = QPointF(self._x_of_marker(marker), self.y_of(panel, marker.value or 0))
        if marker.value is not None or marker.item is None:
            return Placed(
                marker, point, QRectF(point, point).adjusted(-_GRIP, -_GRIP, _GRIP, _GRIP)
            )
        top = self.areas[panel].top() - (lanes.get(marker.item, 0) + 1) * self.line_height
        return Placed(marker, point, self._flag(marker).translated(0, top + 2))


def _highest(panel: Panel) -> float:
    values = [value for line in panel.lines for _, value in line.points]
    return max([0, *values, *(marker.value or 0 for marker in panel.markers)])
