"""Painting what lies behind and beside the paths: the places, and the gaps between them."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from ...widgets import theme
from ..gantt.bars import draw_boxes
from ..gantt.layout import Array, Frame
from ..gantt.overlays import pen_of
from ..gantt.ticks import Ticks
from .layout import PathLayout

STRIP = 22
"""The pixels beside the names for a sketch of the way."""
_MARGIN = 10
_MOST_TRACKS = 8
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def paint_background(painter: QPainter, layout: PathLayout, frame: Frame, ticks: Ticks) -> None:
    colours, levels = theme.current(), np.rint(frame.y(layout.levels))
    gaps = list(zip(layout.chart.gaps, levels, np.diff(levels), strict=False))
    tinted = [(0, top, frame.width, height) for gap, top, height in gaps if gap.note]
    draw_boxes(painter, np.array(tinted), tint())
    for marks, opacity in ((ticks.minor, 0.6), (ticks.headings, 1)):
        lines = np.array([(round(frame.x(tick.time)), 0, 1, frame.height) for tick in marks])
        draw_boxes(painter, lines, theme.colour(colours.line, opacity))
    lines = np.array([(0, y, frame.width, 1) for y in levels])
    draw_boxes(painter, lines, theme.colour(colours.neutral, 0.75))
    for gap, top, height in gaps:
        for stretch in gap.off:
            left, right = np.rint(np.clip(frame.x(np.array(stretch)), -2, frame.width + 2))
            paint_closed(painter, np.array([(left, top, right - left, height)]))


def tint() -> QColor:
    return theme.colour(theme.current().off, 0.65)


def paint_closed(painter: QPainter, boxes: Array) -> None:
    ink = theme.current().muted
    draw_boxes(painter, boxes, theme.colour(ink, 0.16))
    hatching = QBrush(theme.colour(ink, 0.7), Qt.BrushStyle.BDiagPattern)
    draw_boxes(painter, boxes, hatching, pen_of(ink, 1))


def paint_places(
    painter: QPainter, box: QRectF, layout: PathLayout, frame: Frame, lit: Collection[str]
) -> None:
    """Beside the names, a line for each track, as far as there is room."""
    colours, metrics, x = theme.current(), painter.fontMetrics(), round(box.width()) - 9
    levels = np.rint(frame.y(layout.levels))
    tracks = layout.chart.tracks or [1 if gap.note else 2 for gap in layout.chart.gaps]
    for count, top, height in zip(tracks, levels, np.diff(levels), strict=False):
        count, width = min(count, _MOST_TRACKS), 2 if count <= 4 else 1
        lines = [(x + width * (2 * at - count) + 1, top, width, height) for at in range(count)]
        draw_boxes(painter, np.array(lines), QColor(colours.muted))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    spread = frame.y(_spread(layout.levels, min(1, metrics.height() / frame.lane_height)))
    for row, level, y in zip(layout.chart.rows, levels + 0.5, spread, strict=True):
        if max(y, level) < -_MARGIN or min(y, level) > box.height() + _MARGIN:
            continue
        painter.setPen(pen_of(colours.muted, 1))
        if abs(y - level) > 3:
            painter.drawLine(QPointF(box.width() - STRIP + 2, y), QPointF(x, level))
        painter.setBrush(QColor(colours.good if row.name in lit else colours.base))
        painter.drawEllipse(QPointF(x, level), 4, 4)
        cell = QRectF(_MARGIN, y - 20, box.width() - _MARGIN - STRIP, 40)
        painter.drawText(cell, _MIDDLE | Qt.AlignmentFlag.AlignRight, row.note)
        room = round(cell.width()) - metrics.horizontalAdvance(row.note) - 4
        painter.setPen(QColor(colours.good if row.name in lit else colours.text))
        painter.drawText(
            cell, _MIDDLE, metrics.elidedText(row.name, Qt.TextElideMode.ElideMiddle, room)
        )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillRect(QRectF(box.width() - 1, 0, 1, box.height()), QColor(colours.line))


def _spread(levels: Array, apart: float) -> Array:
    """Levels for the names: near their own, but some way apart."""
    steps = np.arange(len(levels)) * apart
    downward = np.maximum.accumulate(levels - steps)
    upward = np.minimum.accumulate((levels - steps)[::-1])[::-1]
    lowest = len(levels) * (1 - apart) + apart / 2
    return np.asarray(np.clip((downward + upward) / 2, apart / 2, lowest) + steps)
