"""The grid as a widget. Its columns keep their width when the window changes its own."""

from dataclasses import replace

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent

from ganttry.engine.charts import Grid

from ..base import Emphasis
from ..gantt.interactive import InteractiveRows
from .canvas import GridCanvas
from .cover import KEY, CoverStrip

_WIDEST_COLUMN = 190
_COVER_SHARE = 0.25
"""The most of the height that the cover lines take."""


class GridView(InteractiveRows):
    canvas: GridCanvas

    def __init__(self) -> None:
        canvas = GridCanvas()
        cover = CoverStrip(canvas)
        super().__init__(canvas, cover)
        self.cover = cover
        self._parts.addWidget(cover.bar, 1, 1)
        self._column_width = 1.0

    def present(self, chart: Grid) -> None:
        self.end_drag()
        self.cover.present(chart.covers)
        self.canvas.other_rows = self.cover.rows
        self.canvas.present_grid(chart)
        self._legend.describe(self.canvas.placed, "Against a wish", KEY if chart.covers else "")
        if self._fresh or self.view != self._last_view:
            self._fresh = self._fitted = False
            self._last_view, self._column_width = self.view, self.canvas.columns.readable
            self.canvas.box.setXRange(0, 1, padding=0)
        self.cover.take_up(_COVER_SHARE * self.height())
        self._follow_size()

    def emphasise(self, emphasis: Emphasis) -> None:
        """Related cells are not joined into a route, as a job's steps are."""
        super().emphasise(replace(emphasis, route=(), related=emphasis.route))

    def fit(self) -> None:
        self._fitted = True
        self._follow_size()

    def show_times(self, begin: float, end: float) -> None:
        super().show_times(begin, end)
        self._column_width = self.canvas.frame.scale

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, self.cover.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.cover.take_up(_COVER_SHARE * self.height())

    def _follow_size(self) -> None:
        frame = self.canvas.frame
        width = max(frame.width, 1)
        fewest = width / _WIDEST_COLUMN
        most = max(len(self.canvas.columns), fewest)
        shown = most if self._fitted or self._is_whole(width) else width / self._column_width
        shown = min(shown, most)
        begin = max(0, min(frame.begin, most - shown))
        self._limit(0, most, fewest)
        self.canvas.box.setXRange(begin, begin + shown, padding=0)
        self._follow_range()

    def _is_whole(self, width: float) -> bool:
        """Bands are read side by side, so they all show while that is legible, until a zoom."""
        columns = self.canvas.columns
        is_unzoomed = self._column_width == columns.readable
        return bool(columns.bands) and is_unzoomed and len(columns) * columns.legible <= width

    def _follow_range(self) -> None:
        self.cover.update()
        super()._follow_range()
