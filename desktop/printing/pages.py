"""A drawing on numbered pages, each with its title and legend."""

import math
from datetime import datetime

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QPageSize, QPainter

from ganttry.engine._listings import in_words

from ..widgets import theme
from ..widgets.theme import LIGHT
from .drawing import DOTS_PER_INCH, LARGE, RIGHT, SMALL, Drawing, font, inside, metrics, write

_MARGIN, _HEAD, _FOOT, _KEY_LINE, _SIGN, _GAP = 48, 54, 22, 20, 24, 14
_NARROWEST, _LONGEST, _LARGEST = 900, 16_000, 64_000_000
"""Limits on a sheet that holds everything: its sides, and its area."""


class PagedDrawing:
    """`size` is that of the `paper`, such as A4, or without one as large as the drawing."""

    def __init__(self, drawing: Drawing, title: str, paper: str | None, warning: str = "") -> None:
        self.title, self.paper, self._warning = title, paper, warning
        self._keys, self._made = drawing.keys, datetime.now().replace(second=0)
        self.size = self._sheet_for(drawing)
        margins = QSizeF(2 * _MARGIN, self._trim(self.size.width()))
        self._room = self.size - margins
        self._pages = drawing.pages(self._room, whole=paper is None)

    def __len__(self) -> int:
        return len(self._pages)

    @property
    def is_landscape(self) -> bool:
        return self.size.width() > self.size.height()

    def paint(self, painter: QPainter, number: int) -> None:
        """Pages count from 0. They are white whatever the window's theme."""
        page = self._pages[number]
        painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
        painter.fillRect(QRectF(0, 0, self.size.width(), self.size.height()), QColor("white"))
        with theme.on_white():
            self._paint_head(painter, page.caption)
            self._paint_keys(painter)
            self._paint_foot(painter, number)
            painter.save()
            painter.translate(_MARGIN, _MARGIN + _HEAD)
            painter.setFont(font())
            page.paint(painter)
            painter.restore()

    def _sheet_for(self, drawing: Drawing) -> QSizeF:
        if self.paper is None:
            wanted = drawing.whole_size()
            width = round(min(max(wanted.width(), _NARROWEST) + 2 * _MARGIN, _LONGEST))
            height = math.ceil(wanted.height() + self._trim(width))
            return QSizeF(width, round(min(height, _LARGEST / width, _LONGEST)))
        upright = page_size(self.paper).size(QPageSize.Unit.Inch) * DOTS_PER_INCH
        is_portrait = drawing.suits_portrait(upright.width() - 2 * _MARGIN)
        return upright if is_portrait else upright.transposed()

    def _trim(self, width: float) -> float:
        """The height of everything but the drawing."""
        lines = max((line + 1 for _, line in self._key_places(width)), default=0)
        return 2 * _MARGIN + _HEAD + _FOOT + lines * _KEY_LINE

    def _key_places(self, width: float) -> list[tuple[float, int]]:
        places, x, line = list[tuple[float, int]](), 0.0, 0
        for words, sign in self._keys:
            needed = _SIGN * bool(sign) + metrics(SMALL).horizontalAdvance(words) + _GAP
            if x and x + needed > width - 2 * _MARGIN:
                x, line = 0, line + 1
            places.append((x, line))
            x += needed
        return places

    def _paint_head(self, painter: QPainter, caption: str) -> None:
        width = self._room.width()
        painter.setFont(font(bold=True))
        warned = painter.fontMetrics().horizontalAdvance(self._warning) + _GAP
        if self._warning:
            write(painter, QRectF(_MARGIN, _MARGIN, width, 18), self._warning, RIGHT, LIGHT.danger)
        write(painter, QRectF(_MARGIN, _MARGIN, width - warned, 18), self.title, ink=LIGHT.muted)
        painter.setFont(font(LARGE, bold=True))
        write(painter, QRectF(_MARGIN, _MARGIN + 19, width, 26), caption)

    def _paint_keys(self, painter: QPainter) -> None:
        top, places = _MARGIN + _HEAD + self._room.height() + 6, self._key_places(self.size.width())
        for (words, sign), (x, line) in zip(self._keys, places, strict=True):
            place = QRectF(_MARGIN + x, top + line * _KEY_LINE, self._room.width() - x, _KEY_LINE)
            with inside(painter, place, SMALL) as box:
                if sign:
                    sign(painter, np.array([(10, _KEY_LINE / 2)]))
                write(painter, box.adjusted(_SIGN * bool(sign), 0, 0, 0), words)

    def _paint_foot(self, painter: QPainter, number: int) -> None:
        box = QRectF(_MARGIN, self.size.height() - _MARGIN - 15, self._room.width(), 15)
        painter.setFont(font(SMALL))
        made = f"As of {in_words(self._made.date())}, {self._made:%H:%M}"
        write(painter, box, made, ink=LIGHT.muted)
        write(painter, box, f"Page {number + 1} of {len(self)}", RIGHT, LIGHT.muted)


def page_size(paper: str) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId[paper])
