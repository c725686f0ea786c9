"""A listing on pages: each subject begins a new one, and the column headings are on all."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QTextLayout, QTextOption

from ganttry.engine._listings import in_words, split
from ganttry.engine.charts import Listing

from ..widgets.theme import LIGHT
from .drawing import Drawing, Page, font, metrics, outline, write

_TYPE, _LINE, _PADDING, _BOX = 13, 17, 5, 14
_ROW = _LINE + 2 * _PADDING
_WIDEST_COLUMN, _NARROWEST_COLUMN = 700, 30
_NOTHING = "Nothing to list."


class _Row(NamedTuple):
    """Each cell is some lines of text. A heading has one cell, right across."""

    cells: Sequence[Sequence[str]]
    is_heading: bool = False

    @property
    def height(self) -> int:
        return max(map(len, self.cells), default=1) * _LINE + 2 * _PADDING


class ListingDrawing(Drawing):
    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._columns = [*listing.columns[listing.grouped :], *["Done"] * listing.checklist]
        self._lines = {subject: list(self._in_words(subject)) for subject in listing.pages}
        self._width_of = cache(metrics(_TYPE).horizontalAdvance)
        widths = [metrics(_TYPE, bold=True).horizontalAdvance(name) for name in self._columns]
        for lines in self._lines.values():
            for _, cells in lines:
                for at, text in enumerate(cells):
                    widths[at] = max(widths[at], *map(self._width_of, text.split("\n")))
        self._wanted = [min(width, _WIDEST_COLUMN) + 2 * _PADDING + 2 for width in widths]

    def whole_size(self) -> QSizeF:
        rows = [self._rows(subject, self._wanted) for subject in self._lines]
        height = max((sum(row.height for row in each) for each in rows), default=0)
        return QSizeF(sum(self._wanted), height + 3 * _ROW)

    def suits_portrait(self, width: float) -> bool:
        return sum(self._wanted) <= width

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        widths, pages = _shared_out(self._wanted, room.width()), []
        for subject in self._lines:
            caption = ": ".join(filter(None, (self._listing.subject, subject)))
            for at, rows in enumerate(_paged(self._rows(subject, widths), room.height() - _ROW)):
                words = f"{caption}, continued" if at else caption
                pages.append(Page(words, partial(self._paint, widths, rows)))
        return pages or [Page("", partial(self._paint, widths, []))]

    def _in_words(self, subject: str) -> Iterator[tuple[str, list[str]]]:
        for _, line in self._listing.lines(subject):
            heading, cells = split(self._listing, line)
            texts = [in_words(cell, heading) for cell in cells]
            yield "" if heading is None else in_words(heading), texts

    def _rows(self, subject: str, widths: Sequence[float]) -> list[_Row]:
        rows, last = [], ""
        for heading, cells in self._lines[subject]:
            if heading != last:
                rows.append(_Row([[last := heading]], is_heading=True))
            rows.append(_Row([self._wrapped(*each) for each in zip(cells, widths, strict=False)]))
        return rows

    def _wrapped(self, text: str, width: float) -> list[str]:
        room, lines = width - 2 * _PADDING, []
        for part in text.split("\n"):
            lines += [part] if self._width_of(part) <= room else _broken(part, room)
        return lines

    def _paint(self, widths: Sequence[float], rows: Sequence[_Row], painter: QPainter) -> None:
        *lefts, width = accumulate(widths, initial=0.0)
        painter.setFont(font(_TYPE, bold=True))
        for name, left, room in zip(self._columns, lefts, widths, strict=True):
            write(painter, QRectF(left + _PADDING, 0, room - _PADDING, _ROW), name)
        painter.fillRect(QRectF(0, _ROW - 1.5, width, 1.5), QColor(LIGHT.text))
        top = _ROW
        for row in rows or [_Row([[_NOTHING]])]:
            painter.setFont(font(_TYPE, bold=row.is_heading))
            if row.is_heading:
                painter.fillRect(QRectF(0, top, width, row.height), QColor(LIGHT.off))
            elif rows and self._listing.checklist:
                outline(painter, QRectF(lefts[-1] + 3 * _PADDING, top + 6, _BOX, _BOX), LIGHT.text)
            painter.setPen(QColor(LIGHT.text))
            for left, lines in zip(lefts, row.cells, strict=False):
                for at, words in enumerate(lines):
                    painter.drawText(QPointF(left + _PADDING, top + (at + 1) * _LINE + 1), words)
            top += row.height
            painter.fillRect(QRectF(0, top - 0.7, width, 0.7), QColor(LIGHT.neutral))


def _shared_out(wanted: Sequence[float], room: float) -> list[float]:
    """Spare room goes to all columns alike, and what is lacking comes off the widest."""
    if (spare := room - sum(wanted)) >= 0:
        return [width + spare / len(wanted) for width in wanted]
    most = max(wanted)
    while most > _NARROWEST_COLUMN and sum(min(width, most) for width in wanted) > room:
        most -= 1
    return [min(width, most) for width in wanted]


def _broken(text: str, width: float) -> list[str]:
    layout, lines, units = QTextLayout(text, font(_TYPE)), [], text.encode("utf-16-le")
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        lines.append(units[2 * line.textStart() :][: 2 * line.textLength()].decode("utf-16-le"))
    layout.endLayout()
    return lines


def _paged(rows: Sequence[_Row], room: float) -> list[list[_Row]]:
    """A heading is never last on a page, and is repeated on the next."""
    pages, used, heading = [list[_Row]()], 0, list[_Row]()
    for row in (part for whole in rows for part in _parts(whole, room - _ROW)):
        heading = [] if row.is_heading else heading
        if used + row.height > room:
            if pages[-1] and pages[-1][-1].is_heading:
                pages[-1].pop()
            pages.append(list(heading))
            used = _ROW * len(heading)
        pages[-1].append(row)
        used += row.height
        heading = [row] if row.is_heading else heading
    return pages


def _parts(row: _Row, room: float) -> list[_Row]:
    """A row that is higher than a page goes on over the next."""
    most, lines = max(1, int((room - 2 * _PADDING) // _LINE)), max(map(len, row.cells), default=1)
    cuts = range(0, lines, most)
    return [row._replace(cells=[cell[at : at + most] for cell in row.cells]) for at in cuts]
