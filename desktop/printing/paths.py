"""Paths on pages. Each group has its own dashes, to be told apart without colour."""

import math
from collections.abc import Collection, Hashable
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter

from ganttry.engine.charts import Paths

from ..charts.base import Emphasis
from ..charts.gantt.axes import names_width, paint_time
from ..charts.gantt.layout import Frame
from ..charts.gantt.ticks import ticks
from ..charts.paths.background import STRIP, paint_background, paint_places
from ..charts.paths.layout import PathLayout
from ..charts.paths.legend import entries
from ..charts.paths.overlays import PathOverlays
from .drawing import SMALL, Drawing, Page, Span, inside, metrics, outline
from .gantt import head_height
from .paging import MOST_PERIODS, period_in_words, periods

_JOURNEY = 220
"""The dots across a typical journey."""
_OVERLAP = 30
"""Pages one below another share so many dots, so that a name is whole on one of them."""
_Style = Qt.PenStyle
_STYLES = (_Style.SolidLine, _Style.DashLine, _Style.DashDotLine, _Style.DotLine)
_WHOLE_WIDTHS, _WHOLE_HEIGHT = (1500, 6000), 800


class PathsDrawing(Drawing):
    def __init__(self, chart: Paths, span: Span | None, conflicts: Collection[Hashable]) -> None:
        self._layout = layout = PathLayout(chart)
        self._conflicts, self._span = conflicts, span or layout.span
        self._names, self._head = names_width(chart.rows, metrics()) + STRIP, head_height(chart)
        journeys = np.bincount(layout.path, layout.end - layout.came, minlength=1)
        self._scale = _JOURNEY / (float(np.median(journeys)) or layout.span[1] - layout.span[0])
        self._thinnest = metrics(SMALL).height() * layout.crowding
        self.keys = list(entries(layout, "Late", _STYLES))

    def whole_size(self) -> QSizeF:
        width = np.clip((self._span[1] - self._span[0]) * self._scale, *_WHOLE_WIDTHS)
        height = max(_WHOLE_HEIGHT, 1.5 * self._thinnest * len(self._layout.levels))
        return QSizeF(self._names + width, self._head + height)

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        layout, plot = self._layout, room - QSizeF(self._names, self._head)
        clock, most = layout.chart.clock, 1 if whole else MOST_PERIODS
        places, step = max(1, len(layout.levels)), plot.height() - _OVERLAP
        down = max(1, math.ceil((places * self._thinnest - _OVERLAP) / step))
        lane = (down * step + _OVERLAP) / places
        return [
            Page(period_in_words(clock, span), partial(self._paint, frame))
            for span in periods(clock, self._span, plot.width() / self._scale, most)
            for frame in (
                Frame(*span, plot.width(), plot.height(), lane, n * step) for n in range(down)
            )
        ]

    def _paint(self, frame: Frame, painter: QPainter) -> None:
        layout = self._layout
        marks = ticks(layout.chart.clock, frame.begin, frame.end, frame.width)
        with inside(painter, QRectF(self._names, 0, frame.width, self._head), SMALL) as box:
            paint_time(painter, box, frame, marks)
        with inside(painter, QRectF(0, self._head, self._names, frame.height), SMALL) as box:
            paint_places(painter, box, layout, frame, ())
        with inside(painter, QRectF(self._names, self._head, frame.width, frame.height), SMALL):
            paint_background(painter, layout, frame, marks)
            overlays = PathOverlays(painter, layout, frame, None, None)
            overlays.styles = _STYLES
            overlays.bars(Emphasis(conflicts=self._conflicts))
            overlays.marks(())
        outline(painter, QRectF(0, self._head, self._names + frame.width, frame.height))
