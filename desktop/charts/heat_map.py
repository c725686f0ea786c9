"""A heat map of what is needed beside what is there. A click lists what is behind a cell."""

from bisect import bisect_left
from collections.abc import Collection, Hashable, Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QSplitter,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
)

from ganttry.engine import Focus
from ganttry.engine._pictures import Heat, HeatMap, Spot

from ..widgets import theme
from ..widgets.parts import Index, fill, label, tip
from ..widgets.toolbars import Toolbar
from .base import ChartView, Emphasis
from .listing import ListingView

_Role = Qt.ItemDataRole
_TOP = QModelIndex()
_ALERT, _OVER, _TIGHT, _BUSY = theme.SCALE_COLOURS[:4]
_HEATS, _SHADES = (0.5, 0.85, 1.0), ("#e3f0f6", _BUSY, _TIGHT, _OVER)
_LEGEND = "Needed / there. Red: earlier periods cannot make up for it. The line: scheduled."
_LINE = 3


class _Spots(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.heat = Heat((), (), ())

    def spot(self, index: Index) -> Spot:
        return self.heat.spots[index.row()][index.column()]

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.heat.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.heat.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        spot = self.spot(index)
        if role == _Role.ToolTipRole:
            row, column = self.heat.rows[index.row()], self.heat.columns[index.column()]
            return tip(f"{row}, {column}", spot.facts)
        return f"{spot.label}\n{spot.alert}".strip() if role == _Role.DisplayRole else None

    def headerData(self, at: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        names = self.heat.columns if side is Qt.Orientation.Horizontal else self.heat.rows
        return names[at] if role == _Role.DisplayRole else None


class _Painter(QStyledItemDelegate):
    def __init__(self, spots: _Spots) -> None:
        super().__init__(spots)
        self._spots = spots

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        spot, colours, box = self._spots.spot(index), theme.current(), option.rect
        box = box.adjusted(1, 1, -1, -1)
        shade = _ALERT if spot.alert else _SHADES[bisect_left(_HEATS, spot.heat)]
        is_cold = not (spot.alert or spot.heat)
        shade = colours.stripe if is_cold else shade
        ink = QColor(colours.muted if is_cold else theme.BAR_TEXT)
        painter.save()
        painter.fillRect(box, QColor(shade))
        used = round((box.width() - 2 * _LINE) * min(1.0, spot.used))
        painter.fillRect(QRect(box.left() + _LINE, box.bottom() - _LINE, used, _LINE - 1), ink)
        painter.setPen(ink)
        painter.drawText(box.adjusted(0, 0, 0, -_LINE), Qt.AlignmentFlag.AlignCenter, index.data())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QColor(colours.text))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
            painter.drawRect(box.adjusted(1, 1, -2, -2))
        painter.restore()


class HeatMapView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self._map, self._spots = HeatMap({}), _Spots()
        self.scale = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scale.activated.connect(self._show_scale)
        self.table = table = QTableView(showGrid=False)
        table.setModel(self._spots)
        table.setItemDelegate(_Painter(self._spots))
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 8)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().setHighlightSections(False)
        table.selectionModel().selectionChanged.connect(self._list_behind)
        self.behind = ListingView()
        self.behind.picked.connect(self.picked)
        self.behind.menu_asked.connect(self.menu_asked)
        self.behind.hide()
        self._halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._halves.addWidget(table)
        self._halves.addWidget(self.behind)
        legend = label(_LEGEND, tone="muted")
        legend.setContentsMargins(8, 0, 0, 0)
        self.setFocusProxy(table)
        fill(QVBoxLayout(self), [Toolbar(self.scale, legend), self._halves]).setStretch(1, 1)

    def present(self, chart: HeatMap) -> None:
        scale, self._map = self.scale.currentText(), chart
        self.scale.clear()
        self.scale.addItems(list(chart.scales))
        self.scale.setCurrentText(scale)
        self._show_scale()

    def emphasise(self, emphasis: Emphasis) -> None:
        self.behind.emphasise(emphasis)

    def rewind(self) -> None:
        self.scale.clear()
        self.table.clearSelection()

    def items(self) -> Collection[Hashable]:
        return () if self.behind.isHidden() else self.behind.items()

    def reveal(self, items: Sequence[Hashable]) -> None:
        self.behind.reveal(items)

    def focus(self) -> Focus:
        return Focus(self.view, self.behind.focus().items)

    def _show_scale(self) -> None:
        """The cell that was chosen stays so, if it is still there."""
        old, chosen = self._spots.heat, self.table.selectionModel().selectedIndexes()
        names = [(old.rows[each.row()], old.columns[each.column()]) for each in chosen]
        self._spots.beginResetModel()
        self._spots.heat = heat = self._map.scales[self.scale.currentText()]
        self._spots.endResetModel()
        spots = (spot for row in heat.spots for spot in row)
        texts = {*heat.columns, *(text for spot in spots for text in (spot.label, spot.alert))}
        widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
        self.table.horizontalHeader().setDefaultSectionSize(widest + 20)
        for row, column in names:
            if row in heat.rows and column in heat.columns:
                at = self._spots.index(heat.rows.index(row), heat.columns.index(column))
                self.table.setCurrentIndex(at)
        self._list_behind()

    def _list_behind(self) -> None:
        chosen, was_hidden = self.table.selectionModel().selectedIndexes(), self.behind.isHidden()
        self.behind.setVisible(bool(chosen))
        for index in chosen:
            self.behind.present(self._spots.spot(index).behind())
            if was_hidden:
                self._halves.setSizes([3 * self.height() // 5, 2 * self.height() // 5])
