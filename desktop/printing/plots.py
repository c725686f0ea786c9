"""What takes a single page: a plot, and the trade-off curve."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from ganttry.engine.charts import Line, Plot

from ..charts.plot.layout import PlotLayout
from ..charts.plot.painting import paint_background, paint_markers
from ..charts.trade_off_curve import CurvePicture
from ..plan.trade_offs import Point
from ..widgets import theme
from ..wording.objective import term_name
from .drawing import Drawing, Page, Span, font, inside, metrics

_WIDTH, _PANEL, _CURVE_HEIGHT = 1500, 280, 560
_PLOT_TYPE, _CURVE_TYPE = 13, 16


class _OnPaper(PlotLayout):
    def __init__(self, plot: Plot, span: Span, room: QSizeF) -> None:
        self.span, self._size = span, room.toSize()
        self.scale_to(plot)
        self.place()

    def font(self) -> QFont:
        return font(_PLOT_TYPE)

    def width(self) -> int:
        return self._size.width()

    def height(self) -> int:
        return self._size.height()


class PlotDrawing(Drawing):
    """Without the plot's note, which is about working with it."""

    def __init__(self, plot: Plot, span: Span | None) -> None:
        self._plot, self._span = replace(plot, note=""), span or (0, plot.length)

    def whole_size(self) -> QSizeF:
        return QSizeF(_WIDTH, _PANEL * (len(self._plot.panels) + 0.5))

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        first, last = self._span
        shown = [label for position, label in self._plot.ticks if first <= position <= last]
        caption = f"From {shown[0]} to {shown[-1]}" if shown[1:] else ""
        return [Page(caption, partial(self._paint, room))]

    def _paint(self, room: QSizeF, painter: QPainter) -> None:
        layout = _OnPaper(self._plot, self._span, room)
        paint_background(painter, layout)
        for at, panel in enumerate(self._plot.panels):
            with inside(painter, layout.areas[at]):
                painter.translate(-layout.areas[at].topLeft())
                for line in panel.lines:
                    if line.points and line.item is None:
                        _paint_line(painter, layout, at, line)
        paint_markers(painter, layout)


def _paint_line(painter: QPainter, layout: PlotLayout, panel: int, line: Line) -> None:
    points = [QPointF(layout.x_of(at), layout.y_of(panel, value)) for at, value in line.points]
    shade, floor = layout.shade(line.group), layout.y_of(panel, 0)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if line.shaded:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.blend(theme.GROUP_COLOURS[shade], "white", 0.32)))
        painter.drawPolygon(
            [QPointF(points[0].x(), floor), *points, QPointF(points[-1].x(), floor)]
        )
    painter.setPen(QPen(QColor(theme.line_colour(shade)), 1.2 if line.shaded else 2))
    painter.drawPolyline(points)


class CurveDrawing(Drawing):
    def __init__(self, points: Sequence[Point], current: Point | None) -> None:
        self._points, self._current = points, current
        self.keys = [("● The schedule in use", None)] if current else []

    def whole_size(self) -> QSizeF:
        return QSizeF(0, _CURVE_HEIGHT)

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        first, second = (term_name(self._points[0].study, at) for at in (0, 1))
        return [Page(f"{second} against {first.lower()}", partial(self._paint, room))]

    def _paint(self, room: QSizeF, painter: QPainter) -> None:
        painter.setFont(font(_CURVE_TYPE))
        CurvePicture(self._points, room, metrics(_CURVE_TYPE)).paint(painter, self._current)
