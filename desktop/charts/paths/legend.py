"""The key to the colours and signs among the paths."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from ...widgets import theme
from ..gantt.bars import draw_boxes
from ..gantt.layout import Array, Layout
from ..gantt.legend import Legend
from ..gantt.overlays import pen_of
from .background import paint_closed, tint
from .layout import PathLayout
from .lines import SOLID, draw_dots, draw_lines, draw_squares

_SAMPLE, _GAP = 16, 12
_Sample = Callable[[QPainter, Array], None]
"""Paints a sign about a point."""


class PathLegend(Legend):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, _Sample]] = []

    def describe(self, layout: Layout, alert: str = "Late", remark: str = "") -> None:
        assert isinstance(layout, PathLayout)
        self.entries = list(entries(layout, alert))
        self.setMaximumWidth(_GAP + sum(self._width(name) for name, _ in self.entries))
        self.setFixedHeight(self.fontMetrics().height() + 8 if self.entries else 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        x = _GAP
        with QPainter(self) as painter:
            for name, sample in self.entries:
                sample(painter, np.array([(x + _SAMPLE // 2, self.height() // 2)], float))
                painter.setPen(QColor(theme.current().muted))
                painter.drawText(x + _SAMPLE + 4, self.fontMetrics().ascent() + 4, name)
                x += self._width(name)

    def _width(self, name: str) -> int:
        return _SAMPLE + 4 + self.fontMetrics().horizontalAdvance(name) + _GAP


def entries(
    layout: PathLayout, late: str, styles: Sequence[Qt.PenStyle] = SOLID
) -> Iterator[tuple[str, _Sample]]:
    chart, now = layout.chart, theme.current
    for group, shade in layout.shades.items():
        if group:
            yield group, partial(_line, shade, styles[shade % len(styles)])
    for note in dict.fromkeys(gap.note for gap in chart.gaps if gap.note):
        yield note, lambda painter, at: draw_boxes(painter, _box(at), tint(), pen_of(now().line, 1))
    if any(gap.off for gap in chart.gaps):
        yield "Closed", lambda painter, at: paint_closed(painter, _box(at))
    if layout.arrives_late.any():
        yield late, lambda painter, at: draw_dots(painter, at, 2, now().danger)
    if layout.pinned.any():
        yield "Pinned", lambda painter, at: draw_squares(painter, at, now().text)
    if any(mark.alert for mark in chart.marks):
        yield "Conflict", _ring


def _line(shade: int, style: Qt.PenStyle, painter: QPainter, at: Array) -> None:
    reach = np.array((_SAMPLE / 2, 0))
    draw_lines(
        painter,
        np.hstack((at - reach, at + reach)),
        theme.line_colour(shade),
        3 if style in SOLID else 1.6,
        style,
    )


def _ring(painter: QPainter, at: Array) -> None:
    ink = theme.current().danger
    draw_dots(painter, at, 6, ink, theme.colour(ink, 0.25))


def _box(at: Array) -> Array:
    return np.hstack((at - (_SAMPLE / 2, 5), [(_SAMPLE, 10)]))
