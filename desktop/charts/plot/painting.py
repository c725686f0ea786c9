"""All of a plot but its lines: the legend, titles and axes below them, and the markers above."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from ...widgets import theme
from ..verdict import ink_of
from .canvas import Canvas
from .layout import Placed, PlotLayout

_MIDDLE = Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter
_TICK_ROOM = 16


class PaintedCanvas(Canvas):
    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        paint_background(painter, self)

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        paint_markers(painter, self)


def paint_background(painter: QPainter, layout: PlotLayout) -> None:
    painter.fillRect(QRectF(0, 0, layout.width(), layout.height()), QColor(theme.current().base))
    _paint_legend(painter, layout)
    top = max((at.y() + layout.line_height - 4 for at, _, _ in layout.legend), default=4)
    for at, (panel, area) in enumerate(zip(layout.plot.panels, layout.areas, strict=True)):
        _paint_heading(painter, layout, QPointF(area.left(), top + 8), panel.title, panel.note)
        _paint_values(painter, layout, at)
        top = area.bottom()
    if layout.areas:
        _paint_axis(painter, layout)


def paint_markers(painter: QPainter, layout: PlotLayout) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(layout.small_font)
    shown = [placed for placed in layout.placed if layout.is_on_show(placed.point.x())]
    shown.sort(key=lambda placed: placed.marker.item in layout.emphasis.selected)
    for marker, point, grip in shown:
        if marker.item is not None and marker.value is None:
            painter.setPen(QPen(QColor(theme.line_colour(layout.shade(marker.group))), 1.5))
            painter.drawLine(QPointF(point.x(), grip.bottom()), point)
    for placed in shown:
        if placed.marker.item is None:
            _paint_triangle(painter, placed.point)
        else:
            _paint_grip(painter, layout, placed)


def _paint_legend(painter: QPainter, layout: PlotLayout) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for at, name, remark in layout.legend:
        painter.setPen(QColor(theme.line_colour(layout.shade(name))))
        painter.setBrush(QColor(theme.GROUP_COLOURS[layout.shade(name)]))
        if name:
            painter.drawEllipse(at + QPointF(5, layout.line_height / 2), 5, 5)
        _paint_heading(painter, layout, at + QPointF(16, 0), name, remark, is_plain=True)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _paint_heading(
    painter: QPainter,
    layout: PlotLayout,
    at: QPointF,
    title: str,
    note: str,
    is_plain: bool = False,
) -> None:
    """A bold title, and a note after it that is muted unless it `is_plain`."""
    colours, bold = theme.current(), QFont(layout.font())
    bold.setWeight(QFont.Weight.DemiBold)
    box = QRectF(at.x(), at.y(), layout.width(), layout.line_height)
    painter.setFont(bold)
    painter.setPen(QColor(colours.text))
    painter.drawText(box, _MIDDLE, title)
    box.translate(painter.fontMetrics().horizontalAdvance(title) + 8, 0)
    painter.setFont(layout.font() if is_plain else layout.small_font)
    painter.setPen(QColor(colours.text if is_plain else colours.muted))
    painter.drawText(box, _MIDDLE, note)


def _paint_values(painter: QPainter, layout: PlotLayout, panel: int) -> None:
    colours, area, top = theme.current(), layout.areas[panel], layout.tops[panel]
    least = top * 1.3 * layout.line_height / area.height()
    power = 10 ** math.floor(math.log10(least))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= least)
    painter.setFont(layout.small_font)
    for n in range(int(top / step) + 1):
        y = round(layout.y_of(panel, n * step))
        painter.setPen(QColor(colours.off if n else colours.neutral))
        painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
        painter.setPen(QColor(colours.muted))
        box = QRectF(0, y - 10, area.left() - 7, 20)
        painter.drawText(box, _MIDDLE | Qt.AlignmentFlag.AlignRight, f"{n * step:g}")


def _paint_axis(painter: QPainter, layout: PlotLayout) -> None:
    colours, line, foot = theme.current(), layout.line_height, layout.areas[-1]
    ticks = [(round(layout.x_of(position)), label) for position, label in layout.plot.ticks]
    room = max((painter.fontMetrics().horizontalAdvance(label) for _, label in ticks), default=0)
    apart = max(1, ticks[1][0] - ticks[0][0]) if ticks[1:] else 1
    for x, label in ticks[:: math.ceil((room + _TICK_ROOM) / apart)]:
        if layout.is_on_show(x):
            painter.setPen(QColor(colours.off))
            for area in layout.areas:
                painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom() - 1))
            painter.setPen(QColor(colours.muted))
            painter.drawText(QRectF(x - room, foot.bottom() + 2, 2 * room, line), _CENTRE, label)
    painter.setPen(QColor(colours.muted))
    below = QRectF(foot.left(), foot.bottom() + line + 2, foot.width(), line)
    painter.drawText(below, _MIDDLE, layout.plot.note)


def _paint_triangle(painter: QPainter, point: QPointF) -> None:
    colours = theme.current()
    painter.setPen(QPen(QColor(colours.text), 1))
    painter.setBrush(QColor(colours.base))
    painter.drawPolygon([point + QPointF(*corner) for corner in ((0, -4), (5, 4), (-5, 4))])


def _paint_grip(painter: QPainter, layout: PlotLayout, placed: Placed) -> None:
    (marker, point, grip), colours, emphasis = placed, theme.current(), layout.emphasis
    shade, is_selected = layout.shade(marker.group), marker.item in emphasis.selected
    edge = colours.text if is_selected else theme.line_colour(shade)
    is_wrong = marker.item in emphasis.conflicts
    painter.setPen(
        QPen(QColor(colours.danger if is_wrong else edge), 1 + (is_selected or is_wrong))
    )
    if layout.held and layout.held[0] == marker.item:
        painter.setPen(QPen(QColor(ink_of(layout.proposal)), 3))
    painter.setBrush(QColor(theme.GROUP_COLOURS[shade]))
    if marker.value is not None:
        painter.drawEllipse(point, 5 + is_selected, 5 + is_selected)
        return
    painter.drawRoundedRect(grip, 5, 5)
    painter.setPen(QPen(QColor(theme.BAR_TEXT), 1.2))
    painter.drawText(grip.adjusted(10 * marker.pinned, 0, 0, 0), _CENTRE, marker.label)
    if marker.pinned:
        head = QPointF(grip.left() + 9, grip.center().y() - 2)
        painter.setBrush(QColor(theme.BAR_TEXT))
        painter.drawEllipse(head, 2.2, 2.2)
        painter.drawLine(head, head + QPointF(0, 7))
