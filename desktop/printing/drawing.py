"""What is printed, whatever it is printed on. Lengths are in dots, of which 120 make an inch."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from ..charts.gantt.layout import Array
from ..widgets.theme import LIGHT

DOTS_PER_INCH = 120
SMALL, PLAIN, LARGE = 11, 12, 18
"""Sizes of type. A point is 1.67 dots, so a cell's note, the smallest text, has 6 points."""
LEFT, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight

Span = tuple[float, float]
Key = tuple[str, Callable[[QPainter, Array], None] | None]
"""Words of the legend, and what paints their sign about a point."""


class Page(NamedTuple):
    """The `caption` says which part this is. `paint` begins at the corner of the page's body."""

    caption: str
    paint: Callable[[QPainter], None]


class Drawing:
    """A chart or a listing that can be shared out over pages."""

    keys: Sequence[Key] = ()

    def whole_size(self) -> QSizeF:
        """The room that it would like, to be all on one sheet."""
        raise NotImplementedError

    def suits_portrait(self, width: float) -> bool:
        return False

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        """At least one. With `whole`, the room is as near to `whole_size` as can be had."""
        raise NotImplementedError


def font(size: int = PLAIN, *, bold: bool = False) -> QFont:
    """Unhinted, so that words are as wide on one device as on another."""
    made = QFont()
    made.setPixelSize(size)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def metrics(size: int = PLAIN, *, bold: bool = False) -> QFontMetrics:
    return QFontMetrics(font(size, bold=bold))


def write(
    painter: QPainter, box: QRectF, words: str, side: Qt.AlignmentFlag = LEFT, ink: str = LIGHT.text
) -> None:
    """One line, cut short if need be."""
    shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.setPen(QColor(ink))
    painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, shown)


def outline(painter: QPainter, box: QRectF, ink: str = LIGHT.muted) -> None:
    painter.setPen(QColor(ink))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


@contextmanager
def inside(painter: QPainter, box: QRectF, size: int = PLAIN) -> Iterator[QRectF]:
    """Paint from the corner of a box, and nowhere beyond it."""
    painter.save()
    try:
        painter.translate(box.topLeft())
        painter.setClipRect(own := QRectF(0, 0, box.width(), box.height()))
        painter.setFont(font(size))
        yield own
    finally:
        painter.restore()
