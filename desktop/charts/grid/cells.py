"""A grid's cells as bars one tick long, and the words on them."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFontMetrics, QPainter

from ganttry.engine.charts import Bar, Cell, Look

from ...widgets.text import fitted, scaled
from ..gantt.layout import Array, Frame, Layout

LABEL_SCALES = (1, 0.92, 0.84)
_NOTE_SCALE = 0.88


def in_one_line(label: str, note: str) -> str:
    return f"{label} · {note}" if note else label


def as_bars(cells: Iterable[Cell]) -> list[Bar]:
    """A cell's note is the second line of its bar's label."""
    return [
        Bar(item, row, column, column + 1, f"{label}\n{note}", group, Look.WORK, alert, pinned)
        for item, row, column, label, group, note, pinned, alert in cells
    ]


def write_cells(
    longest: str, painter: QPainter, layout: Layout, frame: Frame, bars: Array, boxes: Array
) -> None:
    """Each label over its note or, in a low cell, before it. All are a little smaller if that
    makes the `longest` label fit, and otherwise cut short."""
    usual, line = painter.font(), painter.fontMetrics().height() - 2
    room = int(frame.scale) - 2 * (frame.padding or (0, 0))[0] - 3  # the same for every column
    fonts = (scaled(usual, scale) for scale in LABEL_SCALES)
    font = next((f for f in fonts if QFontMetrics(f).horizontalAdvance(longest) <= room), usual)
    labels, notes = [], []
    for at, (x, y, width, height) in zip(bars.tolist(), boxes.tolist(), strict=True):
        label, _break, note = layout.bars[at].label.partition("\n")
        lines = 2 if note and height >= 2 * line else 1
        middle, top = x + width / 2, y + (height - lines * line) // 2 - 1
        labels.append((label if lines == 2 else in_one_line(label, note), middle, top))
        if lines == 2:
            notes.append((note, middle, top + line + 1))
    for texts, each in ((notes, scaled(font, _NOTE_SCALE)), (labels, font)):
        painter.setFont(each)
        name = each.toString()
        for words, middle, top in texts:
            text, needed = fitted(words, name, room)
            painter.drawStaticText(QPointF(round(middle - needed / 2), top), text)
    painter.setFont(usual)
