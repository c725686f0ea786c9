"""A list of orders that sorts by any column, and leads to their bars."""

from collections.abc import Hashable, Sequence
from heapq import nlargest
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ...widgets import theme
from ...widgets.parts import Index, tip

_Role = Qt.ItemDataRole
_TOP = QModelIndex()
_MEASURED, _PADDING = 20, 16
_METERED = 1
"""The column that has the meter."""


class Rank(NamedTuple):
    """`keys` sort the `cells`. The meter is filled by a `share`, in a `tone` of the theme."""

    items: Sequence[Hashable]
    cells: Sequence[str]
    keys: Sequence[Any]
    share: float = 0
    tone: str = "muted"
    facts: Sequence[tuple[str, str]] = ()


class _Ranks(QAbstractTableModel):
    def __init__(self, columns: Sequence[str]) -> None:
        super().__init__()
        self.columns, self.ranks = columns, list[Rank]()

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.ranks)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        rank = self.ranks[index.row()]
        if role == _Role.ToolTipRole:
            return tip(rank.cells[0], rank.facts)
        return rank.cells[index.column()] if role == _Role.DisplayRole else None

    def headerData(self, at: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        is_heading = role == _Role.DisplayRole and side is Qt.Orientation.Horizontal
        return self.columns[at] if is_heading else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        falling = order is Qt.SortOrder.DescendingOrder
        self.ranks.sort(key=lambda rank: rank.keys[column], reverse=falling)
        self.endResetModel()


class _Meter(QStyledItemDelegate):
    def __init__(self, view: "Ranking") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        rank, colours = self._view.ranks[index.row()], theme.current()
        cell = QRectF(self._view.visualRect(index))
        track = QRectF(cell.left() + 8, cell.bottom() - 5, cell.width() - 16, 3)
        if rank.tone != "muted":
            painter.fillRect(track, QColor(colours.line))
            track.setWidth(max(3, track.width() * rank.share))
            painter.fillRect(track, QColor(getattr(colours, rank.tone)))


class Ranking(QTableView):
    """It begins sorted by its second column, whose keys put the worst first."""

    chosen = Signal(object)
    """The items of the line that was clicked, or reached with the keyboard."""

    def __init__(self, columns: Sequence[str]) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._model = _Ranks(columns)
        self.setModel(self._model)
        self.setItemDelegateForColumn(_METERED, _Meter(self))
        self.setAlternatingRowColors(True)
        self.setStyleSheet("QTableView::item { padding-left: 5px; }")
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(5 * self.fontMetrics().height())
        self.sortByColumn(_METERED, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._choose)

    @property
    def ranks(self) -> list[Rank]:
        return self._model.ranks

    def show_ranks(self, ranks: Sequence[Rank]) -> None:
        header, self._model.ranks = self.horizontalHeader(), list(ranks)
        self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        for column in range(len(self._model.columns)):
            texts = nlargest(_MEASURED, {rank.cells[column] for rank in ranks}, key=len)
            self.setColumnHidden(column, not any(texts))
            if column:  # Qt would ask the model about every role of hundreds of cells
                widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
                header.resizeSection(column, max(widest + _PADDING, header.sectionSizeHint(column)))

    def _choose(self) -> None:
        for index in self.selectionModel().selectedRows():
            self.chosen.emit(self.ranks[index.row()].items)
