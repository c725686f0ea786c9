"""Painting the margins: the time above the bars, and the names beside them."""

from collections.abc import Collection
from itertools import zip_longest

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from .. import theme
from .bars import row_box
from .layout import Frame, Layout
from .ticks import Ticks

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MARGIN = 10


def names_width(layout: Layout, metrics: QFontMetrics) -> int:
    rows = layout.chart.rows
    names = max((metrics.horizontalAdvance(row.name) for row in rows), default=0)
    notes = max((metrics.horizontalAdvance(row.note) for row in rows), default=0)
    return min(260, max(100, names + notes + 3 * _MARGIN + 4))


def paint_time(painter: QPainter, box: QRectF, frame: Frame, ticks: Ticks) -> None:
    colours = theme.current()
    tier = box.height() / 2 if ticks.headings else box.height()
    line = QColor(colours.line)
    painter.fillRect(QRectF(0, box.height() - 1, box.width(), 1), line)
    painter.setPen(QColor(colours.muted))
    for tick in ticks.minor:
        x = round(frame.x(tick.time))
        painter.fillRect(QRectF(x, box.height() - tier + 4, 1, tier), line)
        if x >= -4:
            painter.drawText(QRectF(x + 4, box.height() - tier, 200, tier), _LEFT, tick.label)
    font = painter.font()
    font.setWeight(font.Weight.DemiBold)
    painter.setFont(font)
    painter.setPen(QColor(colours.text))
    for heading, following in zip_longest(ticks.headings, ticks.headings[1:]):
        x = round(frame.x(heading.time))
        painter.fillRect(QRectF(x, 0, 1, box.height()), line)
        left, right = max(x, 0) + 4, frame.x(following.time) if following else box.width()
        if painter.fontMetrics().horizontalAdvance(heading.label) < right - left:
            painter.drawText(QRectF(left, 0, 400, tier), _LEFT, heading.label)


def paint_names(
    painter: QPainter, box: QRectF, layout: Layout, frame: Frame, lit: Collection[str]
) -> None:
    colours, metrics = theme.current(), painter.fontMetrics()
    for at in layout.visible_rows(frame):
        row, cell = layout.chart.rows[at], row_box(layout, frame, at)
        cell.setWidth(box.width())
        if row.name in lit:
            painter.fillRect(cell, theme.colour(colours.good, 0.2))
        painter.fillRect(QRectF(0, cell.bottom(), box.width(), 1), theme.colour(colours.line, 0.7))
        cell.adjust(_MARGIN, 0, -_MARGIN, 0)
        room = round(cell.width() - min(metrics.horizontalAdvance(row.name), cell.width() / 2))
        note = metrics.elidedText(row.note, Qt.TextElideMode.ElideRight, room)
        room = round(cell.width()) - metrics.horizontalAdvance(note) - 4
        painter.setPen(QColor(colours.text))
        name = metrics.elidedText(row.name, Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(cell, _LEFT, name)
        painter.setPen(QColor(colours.muted))
        painter.drawText(cell, _RIGHT, note)
    painter.fillRect(QRectF(box.width() - 1, 0, 1, box.height()), QColor(colours.line))
