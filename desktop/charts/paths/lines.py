"""Painting paths and their labels. All lines of one colour go to Qt in one call."""

import math
from collections.abc import Callable

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ...widgets import theme
from ...widgets.text import lettered
from ..gantt.layout import Array, Frame
from .layout import PathLayout

SOLID = (Qt.PenStyle.SolidLine,)
CROWD = 2500
"""From how many lines on they are hairlines, which Qt draws ten times as fast."""
_MOST_TRIES = 4
_CELL = 7
"""Labels claim squares of so many pixels."""


def draw_lines(
    painter: QPainter,
    lines: Array,
    ink: str | QColor,
    width: float,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    if len(lines):
        batch = PrimitiveArray(QLineF, 4)
        batch.resize(len(lines))
        batch.ndarray()[:] = lines + 0.5
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(ink), width, style, Qt.PenCapStyle.FlatCap))
        painter.drawLines(*batch.drawargs())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def draw_dots(
    painter: QPainter, points: Array, radius: float, ink: str, fill: str | QColor | None = None
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(ink), 1.5))
    painter.setBrush(QColor(fill or ink))
    for x, y in (points + 0.5).tolist():
        painter.drawEllipse(QPointF(x, y), radius, radius)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def draw_squares(painter: QPainter, points: Array, ink: str) -> None:
    """As short, thick lines."""
    draw_lines(painter, np.hstack((points - (2.5, 0), points + np.array((2.5, 0)))), ink, 5)


def faded(ink: str) -> str:
    return theme.blend(ink, theme.current().base, 0.62)


class Labels:
    """Writes each path's label along it, at the first place that no other label has taken."""

    def __init__(self, painter: QPainter, frame: Frame) -> None:
        self._painter, self._frame = painter, frame
        self._taken: set[tuple[float, float]] = set()

    def write(self, layout: PathLayout, bars: Array, ink: Callable[[int], str]) -> None:
        runs, frame, font = layout.runs(self._frame, bars), self._frame, self._painter.font()
        middles = (runs[:, :2] + runs[:, 2:]) / 2
        inside = ((middles > 16) & (middles < (frame.width - 16, frame.height - 16))).all(1)
        order = np.flatnonzero(inside)[np.argsort(layout.path[bars[inside]], kind="stable")]
        for own in np.split(order, np.flatnonzero(np.diff(layout.path[bars[order]])) + 1):
            for at in own[:: max(1, len(own) // _MOST_TRIES)][:_MOST_TRIES].tolist():
                text, width = lettered(layout.bars[bars[at]].label, font.toString())
                x1, y1, x2, y2 = runs[at].tolist()
                x, y, angle = (x1 + x2) / 2, (y1 + y2) / 2, math.atan2(y2 - y1, x2 - x1)
                if self._claim(x, y, angle, width):
                    self._painter.save()
                    self._painter.setPen(QColor(ink(bars[at])))
                    self._painter.translate(x, y)
                    self._painter.rotate(math.degrees(angle))
                    height = self._painter.fontMetrics().height()
                    self._painter.drawStaticText(QPointF(-width / 2, -height - 0.5), text)
                    self._painter.restore()
                    break

    def _claim(self, x: float, y: float, angle: float, width: float) -> bool:
        cos, sin, reach = math.cos(angle), math.sin(angle), round(width / 2) + _CELL
        cells = {
            ((x + along * cos + above * sin) // _CELL, (y + along * sin - above * cos) // _CELL)
            for along in range(-reach, reach + 1, _CELL)
            for above in (1, 7, 13)
        }
        if is_free := self._taken.isdisjoint(cells):
            self._taken |= cells
        return is_free
