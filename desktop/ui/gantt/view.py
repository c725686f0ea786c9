"""The Gantt chart as a widget: what is on show, and how it is zoomed and scrolled."""

import math
from collections.abc import Collection, Hashable, Sequence

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QScrollBar

from ganttry.engine import Focus, Proposal
from ganttry.engine.charts import Gantt, Look

from ..charts.base import ChartView, Emphasis
from ..parts import fill
from .canvas import Canvas
from .hand import Hand
from .keys import Keys
from .legend import Legend
from .load import LoadStrip
from .pointer import Pointer

_SCROLL_STEPS = 100_000
_TALLEST_PICTURE = 12_000
_FEW_BARS = 100
_READABLE_BAR = 22
"""Pixels for a typical bar when a dated plan opens, since weeks of them would be slivers."""


class GanttView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self.canvas = Canvas()
        self.load = LoadStrip()
        self._legend = Legend()
        self._across = QScrollBar(Qt.Orientation.Horizontal)
        self._down = QScrollBar(Qt.Orientation.Vertical)
        self._fitted = self._fresh = True
        self._last_view = ""
        self._zooms: dict[str, tuple[float, float] | None] = {}
        self._limits = (0.0, 1.0)
        self._hand = Hand(self)
        self.canvas.viewport().installEventFilter(Pointer(self, self._hand))
        self.canvas.installEventFilter(Keys(self, self._hand))
        self.canvas.box.sigXRangeChanged.connect(self._follow_range)
        self.canvas.box.sigResized.connect(self._size_scroll_bars)
        self._across.valueChanged.connect(self._scroll_across)
        self._down.valueChanged.connect(self._scroll_down)
        self.setFocusProxy(self.canvas)
        grid = QGridLayout(self)
        grid.setSpacing(0)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._down, 0, 1, 3, 1)
        grid.addWidget(self.load, 1, 0)
        foot = fill(QHBoxLayout(), [self._legend, self._across])
        foot.setStretch(0, 3)
        foot.setStretch(1, 1)
        grid.addLayout(foot, 2, 0)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

    def present(self, chart: Gantt) -> None:
        self.end_drag()
        frame, is_other_view = self.canvas.frame, self.view != self._last_view
        self._zooms[self._last_view] = None if self._fitted else (frame.begin, frame.end)
        self._last_view = self.view
        self.canvas.present(chart)
        self._legend.describe(self.canvas.placed)
        first, last = self.canvas.placed.span
        marks = [mark.time for mark in chart.marks] + [chart.now or 0]
        low, high = min(first, *marks), max(last, *marks)
        self._limits = (low - (last - first) * 0.02, high + (last - first) * 0.3)
        self.canvas.box.setLimits(xMin=self._limits[0], xMax=self._limits[1], minXRange=1)
        self.load.present(chart.curves, self._limits[1], self.canvas.names_width)
        self._show_load()
        if self._fitted:
            self.fit()
        if self._fresh and chart.bars:
            self._fresh = False
            self._zooms.clear()
            if chart.clock.dated and len(chart.bars) > _FEW_BARS:
                self._open_readably()
        elif is_other_view:
            self._resume_view()
        self._follow_range()

    def emphasise(self, emphasis: Emphasis) -> None:
        self.canvas.emphasis = emphasis
        self.canvas.redraw()

    def preview(self, proposal: Proposal | None) -> None:
        self.canvas.preview(proposal)

    def end_drag(self) -> None:
        self._hand.let_go()
        self.canvas.preview(None)

    def rewind(self) -> None:
        self._fitted = self._fresh = True
        self._down.setValue(0)

    def fit(self) -> None:
        first, last = self.canvas.placed.span
        self.canvas.box.setXRange(first, last, padding=0.012)
        self._fitted = True

    def sizeHint(self) -> QSize:
        return QSize(self.width(), 80 + 32 * int(self.canvas.placed.tops[-1]))

    def pose(self) -> None:
        self._across.hide()
        self.grab()  # which lays out a widget that has never been shown
        frame = self.canvas.frame
        lacking = math.ceil(self.canvas.placed.tops[-1] * frame.lane_height - frame.height) + 1
        self.resize(self.width(), min(self.height() + lacking, _TALLEST_PICTURE))
        self.fit()

    def zoom(self, factor: float, about: float | None = None) -> None:
        """`about` is the time that stays put: by default the selection's, or the middle."""
        frame = self.canvas.frame
        if about is None:
            chosen = self.focus().time
            in_view = chosen is not None and frame.begin <= chosen <= frame.end
            about = chosen if chosen is not None and in_view else (frame.begin + frame.end) / 2
        if (frame.end - frame.begin) / factor >= 4:
            before, after = about - frame.begin, frame.end - about
            self.show_times(about - before / factor, about + after / factor)

    def show_times(self, begin: float, end: float) -> None:
        self._fitted = False
        self.canvas.box.setXRange(begin, end, padding=0)

    def pan(self, right: float, down: float = 0) -> None:
        """Move the view by some pixels."""
        frame = self.canvas.frame
        if right:
            self.show_times(frame.time(right), frame.time(frame.width + right))
        self._down.setValue(self._down.value() + round(down))

    @property
    def rows_overflow(self) -> bool:
        return self._down.maximum() > 0

    def reveal(self, items: Sequence[Hashable]) -> None:
        layout = self.canvas.placed
        if len(bars := layout.of(items)):
            self.bring_in(layout.start[bars[0]], layout.end[bars[0]], layout.lane[bars[0]])

    def bring_in(self, start: float, end: float, lane: int) -> None:
        """Scroll to a place, unless it is in view."""
        frame = self.canvas.frame
        outside = end <= frame.begin or start >= frame.end
        above, below = frame.y(lane), frame.y(lane + 1) - frame.height
        self.pan(frame.x(start) - frame.width / 3 if outside else 0, min(above, max(below, 0)))

    def items(self) -> Collection[Hashable]:
        return self.canvas.placed.by_item.keys()

    def focus(self) -> Focus:
        layout, selected = self.canvas.placed, tuple(self.canvas.emphasis.selected)
        if selected and (work := layout.work_of(selected[-1])):
            return Focus(self.view, selected, layout.bars[work[0]].row, layout.bars[work[0]].start)
        return Focus(self.view, selected)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_load()

    def _show_load(self) -> None:
        has_room = self.height() > 5 * self.load.height()
        self.load.setVisible(has_room and bool(self.canvas.placed.chart.curves))

    def _open_readably(self) -> None:
        layout, frame = self.canvas.placed, self.canvas.frame
        if len(lengths := (layout.end - layout.start)[layout.has_look(Look.WORK)]):
            span = float(np.median(lengths)) * max(frame.width, 900) / _READABLE_BAR
            if 0 < span < (frame.end - frame.begin) / 2:
                begin = max(layout.span[0], layout.chart.now or 0) - span * 0.02
                self.show_times(begin, begin + span)

    def _resume_view(self) -> None:
        """Each view keeps its zoom. A new one takes over the last, unless that leaves it bare."""
        layout, frame = self.canvas.placed, self.canvas.frame
        in_use = np.unique(layout.row[layout.within(frame.begin, frame.end, 0, math.inf)])
        taken_over = (frame.begin, frame.end) if 2 * len(in_use) > len(layout.chart.rows) else None
        if times := self._zooms.get(self.view, None if self._fitted else taken_over):
            self.show_times(*times)
        else:
            self.fit()

    def _follow_range(self) -> None:
        frame = self.canvas.frame
        self.load.show_times(frame.begin, frame.end)
        self._size_scroll_bars()
        self.canvas.redraw()

    def _size_scroll_bars(self) -> None:
        frame, (low, high) = self.canvas.frame, self._limits
        per_tick = _SCROLL_STEPS / (high - low)
        page = min(_SCROLL_STEPS, round((frame.end - frame.begin) * per_tick))
        self._across.blockSignals(True)
        _size(self._across, _SCROLL_STEPS - page, page)
        self._across.setValue(round((frame.begin - low) * per_tick))
        self._across.blockSignals(False)
        hidden = math.floor(self.canvas.placed.tops[-1] * frame.lane_height - frame.height)
        _size(self._down, max(0, hidden), round(frame.height))
        self._down.setVisible(hidden > 0)

    def _scroll_across(self, value: int) -> None:
        frame, (low, high) = self.canvas.frame, self._limits
        self.pan(frame.x(low + value / _SCROLL_STEPS * (high - low)))

    def _scroll_down(self, value: int) -> None:
        self.canvas.scrolled = value
        self.canvas.redraw()


def _size(bar: QScrollBar, maximum: int, page: int) -> None:
    bar.setRange(0, maximum)
    bar.setPageStep(page)
    bar.setSingleStep(max(1, page // 12))
