"""A load against its limit, drawn in a row of a Gantt chart."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from ganttry.engine.charts import Curve, Row

from ..charts.gantt.layout import Array, Frame
from ..charts.gantt.overlays import pen_of
from ..charts.paths.lines import draw_lines
from ..widgets import theme


def load_row(curve: Curve) -> Row:
    """Its name ends in a space, so that it is never that of a row with bars."""
    peak, most = _highest(curve.load), _highest(curve.limit)
    return Row(f"{curve.name} ", note=f"peak {peak:g}" + f" of {most:g}" * bool(curve.limit))


def _highest(points: Sequence[tuple[int, float]]) -> float:
    return max((value for _, value in points), default=0)


def paint_load(painter: QPainter, frame: Frame, box: QRectF, curve: Curve) -> None:
    colours = theme.current()
    rise = (box.height() - 5) / max(_highest(curve.load), _highest(curve.limit), 1)
    load, limit = (_steps(each, frame, box.bottom(), rise) for each in (curve.load, curve.limit))
    painter.setPen(pen_of(colours.accent, 0.6))
    painter.setBrush(QColor(theme.blend(colours.accent, "white", 0.6)))
    painter.drawPolygon(QPolygonF([box.bottomLeft(), *load, box.bottomRight()]))
    if curve.limit:
        painter.setPen(pen_of(colours.text, 0.8, Qt.PenStyle.DashLine))
        painter.drawPolyline(limit)


def _steps(
    points: Sequence[tuple[int, float]], frame: Frame, floor: float, rise: float
) -> list[QPointF]:
    """The corners of the staircase, from one side of the page to the other."""
    corners = [QPointF(0, floor)]
    for time, value in points:
        if time >= frame.end:
            break
        if time <= frame.begin:
            corners[0].setY(floor - value * rise)
        else:
            x = frame.x(time)
            corners += [QPointF(x, corners[-1].y()), QPointF(x, floor - value * rise)]
    return [*corners, QPointF(frame.width, corners[-1].y())]


def paint_limit_sign(painter: QPainter, at: Array) -> None:
    line = np.hstack((at - (9, 0), at + np.array((9, 0))))
    draw_lines(painter, line, theme.current().text, 0.8, Qt.PenStyle.DashLine)
