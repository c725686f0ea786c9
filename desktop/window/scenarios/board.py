"""The scenarios one under another, each with its key figures against the baseline's."""

from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from ganttry.engine import Study
from ganttry.engine._solving.choice import unasked_solvers

from ...plan.what_if import WhatIf
from ...widgets import theme
from ...widgets.parts import Index, tip
from ...widgets.text import scaled
from ...wording.comparison import Compared, Trend, state

_MOST_IN_VIEW, _MARGIN = 4, 9
_BOLD, _SMALL = 1.15, 0.9
"""The widths of a tile's two lines, against plain text."""
_ARROWS = str.maketrans({"+": "▲ ", "−": "▼ "})
_TONES = {Trend.BETTER: "good", Trend.WORSE: "danger", Trend.NEITHER: "muted"}


class Tile(NamedTuple):
    """Two lines of text. The lower has a `tone` of the theme."""

    upper: str = ""
    lower: str = ""
    tone: str = "muted"


class _Tiles(QStyledItemDelegate):
    def __init__(self, board: "Board") -> None:
        super().__init__(board)
        self._board = board

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        board, colours = self._board, theme.current()
        box, tile = board.visualRect(index), board.tiles[index.row()][index.column()]
        is_current = index.row() == board.lit
        painter.fillRect(box, QColor(colours.tint if is_current else colours.base))
        painter.fillRect(QRect(box.left(), box.bottom(), box.width(), 1), QColor(colours.line))
        if is_current and not index.column():
            painter.fillRect(QRect(box.left(), box.top(), 3, box.height()), QColor(colours.accent))
        font, box = board.font(), box.adjusted(_MARGIN, 3, -3, -4)
        font.setWeight(font.Weight.DemiBold)
        is_plain = not any(each.lower for each in board.tiles[index.row()])
        small = scaled(board.font(), _SMALL)
        for words, face, ink, side in (
            (tile.upper, font, colours.text, Qt.AlignmentFlag.AlignTop),
            (tile.lower, small, getattr(colours, tile.tone), Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setFont(face)
            painter.setPen(QColor(ink))
            shown = QFontMetrics(face).elidedText(words, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter if is_plain else side, shown)


class Board(QTableWidget):
    """The row that is `lit` is the current scenario's."""

    chosen = Signal(str)

    def __init__(self, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if, self.lit = what_if, 0
        self.tiles: list[list[Tile]] = []
        self.setItemDelegate(_Tiles(self))
        self.setShowGrid(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 7)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionsClickable(False)
        self.currentCellChanged.connect(self._choose)

    def refresh(self) -> None:
        what_if, studies = self._what_if, self._what_if.studies
        rows = {
            name: {each.figure.label: each for each in figures}
            for name, figures in what_if.figures.items()
        }
        labels = list(dict.fromkeys(label for figures in rows.values() for label in figures))
        self.lit = what_if.names.index(what_if.current)
        self.tiles = [
            [self._heading(name, studies[name]), *(_tile(figures.get(label)) for label in labels)]
            for name, figures in rows.items()
        ]
        self.blockSignals(True)
        self._fill(["Scenario", *labels])
        self.blockSignals(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_columns()

    def _fill(self, labels: list[str]) -> None:
        self.setRowCount(len(self.tiles))
        self.setColumnCount(len(labels))
        self.setHorizontalHeaderLabels(labels)
        for row, tiles in enumerate(self.tiles):
            for column, tile in enumerate(tiles):
                item = QTableWidgetItem(f"{tile.upper}\n{tile.lower}".strip())
                item.setToolTip(tip(item.text()))
                self.setItem(row, column, item)
        self._size_columns()
        rows = min(len(self.tiles), _MOST_IN_VIEW) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows)
        self.setCurrentCell(self.lit, 0)

    def _size_columns(self) -> None:
        """The width is shared in proportion to what each column has to show."""
        needs = [self._need(column) for column in range(self.columnCount())]
        for column, need in enumerate(needs):
            self.setColumnWidth(column, self.viewport().width() * need // sum(needs))

    def _need(self, column: int) -> int:
        width, tiles = self.fontMetrics().horizontalAdvance, [row[column] for row in self.tiles]
        words = max(max(width(tile.upper) * _BOLD, width(tile.lower) * _SMALL) for tile in tiles)
        return max(round(words) + 2 * _MARGIN, self.horizontalHeader().sectionSizeHint(column))

    def _heading(self, name: str, study: Study) -> Tile:
        what_if, trouble = self._what_if, state(study)
        is_baseline = name == what_if.baseline and len(what_if.names) > 1
        facts = ("Baseline" * is_baseline, trouble or _title(study, what_if.solver(name)))
        return Tile(name, " · ".join(filter(None, facts)), "warning" if trouble else "muted")

    def _choose(self, row: int) -> None:
        if row >= 0:
            self.chosen.emit(self._what_if.names[row])


def _tile(each: Compared | None) -> Tile:
    if each is None:
        return Tile()
    words = f"{each.difference.translate(_ARROWS)} {each.trend}".strip()
    return Tile(each.figure.value, words, _TONES[each.trend])


def _title(study: Study, name: str) -> str:
    return name and next((s.title for s, _ in unasked_solvers(study) if s.name == name), name)
