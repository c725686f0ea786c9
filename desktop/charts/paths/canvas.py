"""The scene of the paths: the Gantt chart's, with places where that has rows."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from ganttry.engine.charts import Bar, Gantt, Paths, Row

from ..gantt.canvas import Canvas
from ..gantt.layout import Frame, Layout
from ..gantt.move import Move
from .background import STRIP, paint_background, paint_places
from .layout import REACH, PathLayout
from .move import PathMove
from .overlays import RING, PathOverlays, spot


class PathCanvas(Canvas):
    """`handle` is the bar whose tail the pointer or the arrow keys have picked out."""

    placed: PathLayout

    def __init__(self) -> None:
        super().__init__()
        self._pointed: int | None = None
        self.handle: int | None = None

    @property
    def frame(self) -> Frame:
        frame = super().frame
        filling = (frame.height - 1) / max(1, len(self.placed.levels))
        thinnest = (self.fontMetrics().height() - 2) * self.placed.crowding
        return replace(frame, lane_height=max(thinnest, filling))

    def present(self, given: Gantt | Layout) -> None:
        """The handle stays with its item and place, so that the keys can move it again."""
        kept = None if self.handle is None else self.placed.bars[self.handle][:2]
        super().present(given)
        bars = self.placed.work_of(kept[0]) if kept else []
        self.handle = next((at for at in bars if self.placed.bars[at][:2] == kept), None)
        self._pointed = None
        self.fit_names(self.names_width + STRIP - 8)

    def row_at(self, y: float) -> Row | None:
        """A place, or away from its line the gap."""
        chart, levels = self.placed.chart, self.frame.y(self.placed.levels)
        gap = int(np.searchsorted(levels, y)) - 1
        if 0 <= gap < len(chart.gaps) and np.abs(levels - y).min() > REACH:
            return chart.gaps[gap]
        return super().row_at(y)

    def remark_at(self, point: QPointF) -> str:
        layout, frame = self.placed, self.frame
        if min(point.x(), point.y()) < 0:
            return ""
        alerts = (mark for mark in layout.chart.marks if mark.alert and mark.row in layout.extents)
        near = [
            m.label
            for m in alerts
            if (spot(layout, frame, m) - point).manhattanLength() <= RING * 1.5
        ]
        if near or layout.bar_at(frame, point.x(), point.y()) is not None:
            return "\n".join(near[:5])
        row = self.row_at(point.y()) or Row("")
        for start, end in row.off:
            if start <= frame.time(point.x()) <= end:
                return f"{row.name} is closed\nfrom {self.when(start)}\nto {self.when(end)}"
        return ""

    def point_at(self, point: QPointF | None) -> Qt.CursorShape:
        before, layout = (self._pointed, self.handle), self.placed
        if self.held is None:
            self._pointed = self.handle = None
            if point is not None and min(x := point.x(), y := point.y()) >= 0:
                self._pointed = at = layout.bar_at(self.frame, x, y)
                if at is not None and layout.is_at_tail(self.frame, at, x, y):
                    self.handle = at
        if before != (self._pointed, self.handle):
            self.redraw()
        return super().point_at(point) if self.handle is None else Qt.CursorShape.SizeHorCursor

    def begin_move(
        self, bar: Bar, targets: Collection[str], along: Sequence[Hashable], *, shift: bool
    ) -> Move:
        by_its_tail = self.handle is not None and self.placed.bars[self.handle] == bar
        self._pointed = None
        return PathMove(self.placed, bar, along, onward=shift or by_its_tail)

    def _lay_out(self, chart: Gantt) -> PathLayout:
        return PathLayout(chart if isinstance(chart, Paths) else Paths(chart.clock, (), ()))

    def _overlays(self, painter: QPainter, frame: Frame) -> PathOverlays:
        handle, shown = self.handle, self.emphasis.selected
        if handle is not None and handle != self._pointed:
            handle = handle if self.placed.bars[handle].item in shown and not self.held else None
        return PathOverlays(painter, self.placed, frame, self._pointed, handle)

    def _paint_background(self, painter: QPainter, frame: Frame) -> None:
        paint_background(painter, self.placed, frame, self._ticks(frame))

    def _paint_names(self, painter: QPainter, box: QRectF) -> None:
        is_roomy = self.frame.lane_height / self.placed.crowding > self.fontMetrics().height() + 4
        painter.setFont(self.font() if is_roomy else self.small_font)
        paint_places(painter, box, self.placed, self.frame, self.held.targets if self.held else ())
