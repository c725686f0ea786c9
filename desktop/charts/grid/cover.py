"""The lines under a grid that set what each column has against what it wants."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar, QToolTip, QWidget

from ganttry.engine.charts import Cover, Gantt, Row
from ganttry.engine.tables import Clock

from ...widgets import theme
from ...widgets.parts import size_scroll_bar, tip
from ...widgets.text import lettered
from ..gantt.axes import paint_names
from ..gantt.bars import draw_boxes, paint_background
from ..gantt.layout import Frame, Layout
from .canvas import GridCanvas
from .columns import Columns, column_boxes

KEY = "Cover: present/wanted   ▼ too few   ▲ too many"
_RULE = 2


class CoverLines:
    """Too few is red and marked below, too many blue and marked above."""

    def __init__(self, covers: Sequence[Cover]) -> None:
        self._covers, self.rows = covers, [_row(cover) for cover in covers]
        self.layout = Layout(Gantt(Clock(), self.rows, ()))

    def paint(self, painter: QPainter, columns: Columns, frame: Frame) -> None:
        columns.paint_tints(painter, frame, frame.height)
        paint_background(painter, self.layout, frame, columns.ticks(frame))
        for line in self.layout.visible_rows(frame):
            self._paint_marks(painter, frame, columns.visible(frame), line)
            self._paint_counts(painter, frame, columns.visible(frame), line)

    def _counts(self, seen: range, line: int) -> tuple[int, Sequence[tuple[int, int]]]:
        """The first column in view, and a line's counts from there on."""
        return seen.start, self._covers[line].counts[seen.start : seen.stop]

    def _paint_marks(self, painter: QPainter, frame: Frame, seen: range, line: int) -> None:
        colours, (first, counts) = theme.current(), self._counts(seen, line)
        spare = np.array([there - wanted for there, wanted in counts], int)
        top, height = frame.y(line) + 1, frame.lane_height - 1
        mark = 2 if frame.scale > frame.lane_height else height // 2
        for chosen, ink, edge in (
            (spare < 0, colours.danger, top + height - mark),
            (spare > 0, colours.accent, top),
        ):
            columns = first + np.flatnonzero(chosen)
            draw_boxes(painter, column_boxes(frame, columns, top, height), theme.colour(ink, 0.16))
            draw_boxes(painter, column_boxes(frame, columns, edge, mark), QColor(ink))

    def _paint_counts(self, painter: QPainter, frame: Frame, seen: range, line: int) -> None:
        if frame.scale <= frame.lane_height:
            return
        colours, font = theme.current(), painter.font().toString()
        top = frame.y(line) + math.ceil((frame.lane_height - painter.fontMetrics().height()) / 2)
        first, counts = self._counts(seen, line)
        for column, (there, wanted) in enumerate(counts, first):
            sign = "▼" if there < wanted else "▲" if there > wanted else ""
            painter.setPen(QColor(colours.text if sign else colours.muted))
            for words in (f"{sign}{there}/{wanted}", f"{there}/{wanted}", f"{there}"):
                text, needed = lettered(words, font)
                if needed + 2 <= frame.scale:
                    corner = QPointF(round(frame.x(column + 0.5) - needed / 2), top)
                    painter.drawStaticText(corner, text)
                    break


class CoverStrip(QWidget):
    """`bar` scrolls the lines."""

    def __init__(self, canvas: GridCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.covers: Sequence[Cover] = ()
        self._lines = CoverLines(())
        self.bar = QScrollBar(Qt.Orientation.Vertical)
        self.bar.valueChanged.connect(lambda: self.update())

    @property
    def rows(self) -> Sequence[Row]:
        return self._lines.rows

    @property
    def frame(self) -> Frame:
        line, height = self.fontMetrics().height() + 5, self.height() - _RULE
        frame = self._canvas.frame
        return replace(frame, height=height, lane_height=line, scrolled=self.bar.value())

    def present(self, covers: Sequence[Cover]) -> None:
        self.covers = covers
        self._lines = CoverLines(covers)
        self.update()

    def take_up(self, most: float) -> None:
        """Be as high as the lines, or as the whole lines that fit into some pixels."""
        line = int(self.frame.lane_height)
        shown = min(len(self.covers), max(1, int(most // line)))
        for widget in (self, self.bar):
            widget.setFixedHeight(shown * line + _RULE + 1 if shown else 0)
        size_scroll_bar(self.bar, (len(self.covers) - shown) * line, shown * line)
        self.bar.setSingleStep(line)
        self.bar.setVisible(shown < len(self.covers))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._describe(event.pos()), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.bar.setValue(self.bar.value() - event.angleDelta().y() * self.bar.singleStep() // 120)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, left, columns = self.frame, self._canvas.names_width, self._canvas.columns
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().window))
            painter.fillRect(0, 0, self.width(), _RULE, QColor(theme.current().neutral))
            painter.translate(0, _RULE)
            painter.setClipRect(QRectF(0, 0, left, frame.height))
            paint_names(painter, QRectF(0, 0, left, frame.height), self._lines.layout, frame, ())
            painter.translate(left, 0)
            painter.setClipRect(QRectF(0, 0, frame.width, frame.height))
            painter.setFont(self._canvas.small_font)
            self._lines.paint(painter, columns, frame)

    def _describe(self, point: QPoint) -> str:
        line = self._lines.layout.row_at(self.frame.lane(point.y() - _RULE))
        column = self._canvas.time_at(point.x() - self._canvas.names_width)
        if line is None:
            return ""
        name, counts = self.covers[line]
        if column is None or column >= len(counts):
            return tip(f"{name}\n{self.rows[line].note}".strip())
        there, wanted = counts[column]
        facts = [("Present", str(there)), ("Wanted", str(wanted))]
        return tip(f"{name}, {self._canvas.when(column)}", facts)


def _row(cover: Cover) -> Row:
    short = sum(wanted - there for there, wanted in cover.counts if there < wanted)
    return Row(cover.name, note=f"{short:,} short" if short else "")
