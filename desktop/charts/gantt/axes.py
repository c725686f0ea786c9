"""Painting the margins: the time above the bars, and the names beside them."""

from collections.abc import Collection, Sequence
from heapq import nlargest
from itertools import zip_longest

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPolygonF

from ganttry.engine.charts import Row

from ...widgets import theme
from .bars import row_box
from .layout import Frame, Layout
from .ticks import Tick, Ticks

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MARGIN = 10
_MEASURED = 60


def names_width(rows: Sequence[Row], metrics: QFontMetrics) -> int:
    def widest(texts: set[str]) -> int:
        return max(map(metrics.horizontalAdvance, nlargest(_MEASURED, texts, key=len)), default=0)

    names, notes = widest({row.name for row in rows}), widest({row.note for row in rows})
    return min(260, max(120, names + notes + 3 * _MARGIN + 4))


def paint_time(painter: QPainter, box: QRectF, frame: Frame, ticks: Ticks) -> None:
    colours = theme.current()
    tier = box.height() / 2 if ticks.headings else box.height()
    line, lower = QColor(colours.line), box.height() - tier
    painter.fillRect(QRectF(0, box.height() - 1, box.width(), 1), line)
    for marks, top in ((ticks.minor, lower + 4), (ticks.headings, 0)):
        for tick in marks:
            painter.fillRect(QRectF(round(frame.x(tick.time)), top, 1, box.height()), line)
    painter.setPen(QColor(colours.muted))
    for x, words in labels(ticks.minor, frame, painter.fontMetrics(), stretches=ticks.stretches):
        painter.drawText(QRectF(x, lower, 400, tier), _LEFT, words)
    font = painter.font()
    font.setWeight(font.Weight.DemiBold)
    painter.setFont(font)
    painter.setPen(QColor(colours.text))
    for x, words in labels(ticks.headings, frame, painter.fontMetrics(), stretches=True):
        painter.drawText(QRectF(x, 0, 400, tier), _LEFT, words)


def labels(
    ticks: Sequence[Tick], frame: Frame, metrics: QFontMetrics, *, stretches: bool
) -> list[tuple[int, str]]:
    """Where to write what, so that nothing is cut off.

    A stretch that is partly in view is named in that part, in as many words as fit there.
    """
    placed = []
    for tick, following in zip_longest(ticks, ticks[1:]):
        x = round(frame.x(tick.time))
        left = max(x, 0) + 4 if stretches else x + 4
        right = min(frame.x(following.time), frame.width) if following else frame.width
        forms = _shortenings(tick.label) if stretches else [tick.label]
        fitting = [words for words in forms if metrics.horizontalAdvance(words) < right - left]
        if fitting and left >= 0:
            placed.append((left, fitting[0]))
    return placed


def _shortenings(label: str) -> list[str]:
    """`Mon 15 Mar`, `Mon 15`, `15`."""
    words = label.split(" · ")[0].split()
    return [label, " ".join(words[:2]), min(words[:2], key=len)]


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
        if row.name in layout.openable and layout.style:
            _paint_arrow(
                painter, QPointF(_MARGIN / 2, cell.center().y()), row.name in layout.opened
            )
        room = round(cell.width() - min(metrics.horizontalAdvance(row.name), cell.width() / 2))
        note = metrics.elidedText(row.note, Qt.TextElideMode.ElideRight, room)
        room = round(cell.width()) - metrics.horizontalAdvance(note) - 4
        painter.setPen(QColor(colours.text))
        name = metrics.elidedText(row.name, Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(cell, _LEFT, name)
        painter.setPen(QColor(colours.muted))
        painter.drawText(cell, _RIGHT, note)
    painter.fillRect(QRectF(box.width() - 1, 0, 1, box.height()), QColor(colours.line))


def _paint_arrow(painter: QPainter, at: QPointF, is_open: bool) -> None:
    """Before the name of a row that can be opened."""
    corners = ((-4, -2), (4, -2), (0, 3)) if is_open else ((-2, -4), (-2, 4), (3, 0))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.current().muted))
    painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))
    painter.restore()
