"""A grid's columns: how wide they want to be, and their headings and tints."""

import math
from dataclasses import replace
from itertools import accumulate, chain, count

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter

from ganttry.engine.charts import Grid

from ...widgets import theme
from ..gantt.bars import draw_boxes, off_boxes, paint_background
from ..gantt.layout import Array, Frame, Layout
from ..gantt.ticks import Tick, Ticks
from .cells import LABEL_SCALES, in_one_line

_NARROWEST, _WIDEST = 32, 130
_SHORTEST_HEADING = 60
"""Pixels below which a heading keeps only first words, or else leaves out its neighbours."""


class Columns:
    """`readable` is the width in pixels at which the headings and cells can be read, and
    `legible` that at which the labels just fit, in smaller letters."""

    def __init__(self, grid: Grid, metrics: QFontMetrics) -> None:
        self.headings = grid.columns
        self.lines = 2 if any("\n" in heading for heading in grid.columns) else 1
        ends = list(accumulate(size for _, size in grid.bands))
        self.bands = [
            (name, range(end - size, end))
            for (name, size), end in zip(grid.bands, ends, strict=True)
        ]
        self.tiers = self.lines + bool(self.bands)
        self._tinted = np.array(sorted(grid.tinted), int)
        lines = {line for heading in grid.columns for line in heading.splitlines()}
        texts = {(cell.label, cell.note) for cell in grid.cells}
        self._heading_width, text_width, self._noted_width = (
            max(map(metrics.horizontalAdvance, some), default=0)
            for some in (lines, chain(*texts), (in_one_line(*text) for text in texts if text[1]))
        )
        self._word_width = max(
            (metrics.horizontalAdvance(_first_word(each)) for each in lines), default=0
        )
        self.readable = min(_WIDEST, max(_NARROWEST, self._heading_width + 8, text_width + 12))
        self.longest = max((label for label, _ in texts), key=metrics.horizontalAdvance, default="")
        self.legible = LABEL_SCALES[-1] * metrics.horizontalAdvance(self.longest) + 7

    def __len__(self) -> int:
        return len(self.headings)

    def stack_notes(self, room: float) -> bool:
        """Whether notes need a line of their own when the columns share some pixels."""
        return bool(self._noted_width) and self._noted_width + 12 > min(room / len(self), _WIDEST)

    def visible(self, frame: Frame) -> range:
        return range(max(0, math.floor(frame.begin)), min(len(self), math.ceil(frame.end)))

    def at(self, frame: Frame, x: float) -> int | None:
        column = math.floor(frame.time(x))
        return column if x >= 0 and 0 <= column < len(self) else None

    def name(self, column: int) -> str:
        over = (name for name, columns in self.bands if column in columns)
        return " · ".join((*over, " ".join(self.headings[column].split())))

    def ticks(self, frame: Frame) -> Ticks:
        """The left edge of each column that has room for its heading; then the bands' edges."""
        seen, step = self.visible(frame), self._step(frame)
        named = range(seen.start // step * step, seen.stop, step)
        edges = [*(Tick(columns.start, name) for name, columns in self.bands), Tick(len(self), "")]
        return Ticks([Tick(at, self.headings[at]) for at in named], edges)

    def paint_background(self, painter: QPainter, layout: Layout, frame: Frame) -> None:
        """Closed places are hatched too, to tell them from a tint."""
        frame = replace(frame, height=min(frame.height, round(frame.y(layout.tops[-1]))))
        self.paint_tints(painter, frame, frame.height)
        paint_background(painter, layout, frame, self.ticks(frame))
        hatching = QBrush(theme.colour(theme.current().neutral, 0.7), Qt.BrushStyle.BDiagPattern)
        draw_boxes(painter, off_boxes(layout, frame), hatching)
        self.paint_partitions(painter, frame, frame.height)

    def paint_tints(self, painter: QPainter, frame: Frame, height: float) -> None:
        wash = theme.colour(theme.current().tint, 0.55)
        draw_boxes(painter, column_boxes(frame, self._tinted, 0, height), wash)

    def paint_partitions(self, painter: QPainter, frame: Frame, height: float) -> None:
        """A firm line between each two bands."""
        for _, columns in self.bands[1:]:
            line = QRectF(round(frame.x(columns.start)), 0, 1, height)
            painter.fillRect(line, QColor(theme.current().muted))

    def paint_headings(self, painter: QPainter, box: QRectF, frame: Frame) -> None:
        colours, metrics, step = theme.current(), painter.fontMetrics(), self._step(frame)
        self.paint_tints(painter, frame, box.height())
        painter.fillRect(QRectF(0, box.height() - 1, box.width(), 1), QColor(colours.line))
        side = Qt.AlignmentFlag.AlignHCenter if step == 1 else Qt.AlignmentFlag.AlignLeft
        under = metrics.height() + 4 if self.bands else 0
        top = under + (box.height() - under - self.lines * metrics.height()) // 2
        shorten = _first_word if step * frame.scale < self._heading_room else str
        for column, heading in self.ticks(frame).minor:
            x = round(frame.x(column))
            painter.fillRect(QRectF(x, under, 1, box.height()), QColor(colours.line))
            line = QRectF(x + 2, top, step * frame.scale - 3, metrics.height())
            for words, ink in zip(
                heading.splitlines(), (colours.text, colours.muted), strict=False
            ):
                painter.setPen(QColor(ink))
                shown = metrics.elidedText(
                    shorten(words), Qt.TextElideMode.ElideRight, round(line.width())
                )
                painter.drawText(line, side, shown)
                line.translate(0, metrics.height())
        self.paint_partitions(painter, frame, box.height())
        self._paint_bands(painter, frame, under)

    def _paint_bands(self, painter: QPainter, frame: Frame, height: float) -> None:
        """Each is named in the middle of what is in view of it."""
        font = painter.font()
        font.setWeight(font.Weight.DemiBold)
        painter.setFont(font)
        painter.setPen(QColor(theme.current().text))
        for name, columns in self.bands:
            left, right = max(frame.x(columns.start), 0), min(frame.x(columns.stop), frame.width)
            if right - left > painter.fontMetrics().horizontalAdvance(name):
                box = QRectF(left, 2, right - left, height)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)

    @property
    def _heading_room(self) -> int:
        return min(self._heading_width + 4, _SHORTEST_HEADING)

    def _step(self, frame: Frame) -> int:
        """Every how many columns one is named. Sevens keep days to one weekday, and a
        band's width keeps to the bands' first columns."""
        if frame.scale >= min(self._word_width + 4, self._heading_room):
            return 1
        cycle = len(self.bands[0][1]) if self.bands else 7
        steps = chain((2,) if not self.bands or cycle % 2 == 0 else (), count(cycle, cycle))
        return next(step for step in steps if step * frame.scale >= self._heading_room)


def _first_word(line: str) -> str:
    return line.partition(" ")[0]


def column_boxes(frame: Frame, columns: Array, top: float, height: float) -> Array:
    """A box across each of the columns, as rows of x, y, width and height."""
    left, right = (np.rint(frame.x(columns + edge)) for edge in (0, 1))
    return np.column_stack(
        (left, np.full(len(left), top), right - left, np.full(len(left), height))
    )
