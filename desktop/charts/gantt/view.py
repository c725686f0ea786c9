"""The Gantt chart as a widget, with its load curve and a zoom for each view."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from PySide6.QtGui import QResizeEvent

from ganttry.engine.charts import Gantt, Look, Row

from ..base import ChartView
from .canvas import Canvas
from .interactive import InteractiveRows
from .layout import BESIDE_WORK, Layout
from .load import LoadStrip

_FEWEST_TICKS = 4
_FEW_BARS = 100
_ARROW = "▼"
"""Stands for the arrow of the list of loads, which is as wide as the names."""
_READABLE_BAR = 22
"""Pixels for a typical bar when a dated plan opens, since weeks of them would be slivers."""


class GanttView(InteractiveRows):
    has_time = True
    canvas_type: type[Canvas] = Canvas

    def __init__(self) -> None:
        canvas = self.canvas_type()
        load = LoadStrip(canvas)
        super().__init__(canvas, load)
        self.load = load
        self._zooms: dict[str, tuple[float, float] | None] = {}

    def present(self, given: Gantt | Layout) -> None:
        chart = given.chart if isinstance(given, Layout) else given
        self.end_drag()
        frame, is_other_view = self.canvas.frame, self.view != self._last_view
        self._zooms[self._last_view] = None if self._fitted else (frame.begin, frame.end)
        self._last_view, was_now = self.view, self.canvas.placed.chart.now or 0
        self.canvas.other_rows = [Row(curve.name, note=_ARROW) for curve in chart.curves[:1]]
        self.canvas.present(given)
        self._legend.describe(self.canvas.placed)
        first, last = self.canvas.placed.span
        marks = [mark.time for mark in chart.marks] + [chart.now or 0]
        low, high = min(first, *marks), max(last, *marks)
        self._limit(low - (last - first) * 0.02, high + (last - first) * 0.3, _FEWEST_TICKS)
        self.load.present(chart.curves)
        self._show_load()
        if self._fitted:
            self.fit()
        if self._fresh and chart.bars:
            self._fresh = False
            self._zooms.clear()
            if (~self.canvas.placed.has_look(*BESIDE_WORK)).sum() > _FEW_BARS:
                self._open_readably()
        elif is_other_view:
            self._resume_view()
        elif (now := chart.now or 0) != was_now and not self._fitted:
            self._follow_the_clock(now)
        self._follow_range()

    def fit(self) -> None:
        first, last = self.canvas.placed.span
        self.canvas.box.setXRange(first, last, padding=0.012)
        self._fitted = True
        self.panned.emit()

    def show_times(self, begin: float, end: float) -> None:
        super().show_times(begin, end)
        self.panned.emit()

    def show_whole(self, items: Sequence[Hashable]) -> None:
        layout, frame = self.canvas.placed, self.canvas.frame
        if len(bars := layout.of(items)):
            first, last = float(layout.start[bars].min()), float(layout.end[bars].max())
            if first < frame.begin or last > frame.end:
                half = max(frame.end - frame.begin, (last - first) * 1.15) / 2
                self.show_times((first + last) / 2 - half, (first + last) / 2 + half)
        self.reveal(items)

    def keep_time_with(self, leader: ChartView) -> None:
        if isinstance(leader, GanttView):
            width = max(self.canvas.names_width, leader.canvas.names_width)
            for canvas in (self.canvas, leader.canvas):
                canvas.fit_names(width)
            super().show_times(leader.canvas.frame.begin, leader.canvas.frame.end)

    def stand_under(self, upper: ChartView | None) -> None:
        self.canvas.has_head = not isinstance(upper, GanttView)
        self.canvas.fit_names(self.canvas.names_width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_load()

    def _show_load(self) -> None:
        has_room = self.height() > 5 * self.load.height()
        self.load.setVisible(has_room and bool(self.canvas.placed.chart.curves))

    def _open_readably(self) -> None:
        layout, frame, span = self.canvas.placed, self.canvas.frame, self._readable_span()
        if 0 < span < (frame.end - frame.begin) / 2:
            begin = max(layout.span[0], layout.chart.now or 0) - span * 0.02
            self.show_times(begin, begin + span)

    def _follow_the_clock(self, now: int) -> None:
        """Unless it is still in the left third of the view."""
        frame = self.canvas.frame
        if not 0 <= frame.x(now) <= frame.width / 3:
            self.pan(frame.x(now) - frame.width / 12)

    def _readable_span(self) -> float:
        """How much time to show at first, or 0 for all of it."""
        layout = self.canvas.placed
        work = layout.has_look(Look.WORK)
        batches = work & [bool(bar.batch) for bar in layout.bars]  # they are what such a shop reads
        lengths = (layout.end - layout.start)[batches if batches.any() else work]
        if not (layout.chart.clock.dated and len(lengths)):
            return 0
        return float(np.median(lengths)) * max(self.canvas.frame.width, 900) / _READABLE_BAR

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
        self.load.update()
        super()._follow_range()
