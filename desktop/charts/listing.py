"""A table to read a page at a time, such as the timetable of each station."""

from collections.abc import Collection, Hashable, Sequence

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPoint, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QTableView, QVBoxLayout

from ganttry.engine import Focus
from ganttry.engine._listings import in_words
from ganttry.engine.charts import Listing

from ..widgets import theme
from ..widgets.parts import Index, fill, label
from ..widgets.toolbars import Toolbar
from .base import ChartView, Emphasis

_Role = Qt.ItemDataRole
_TOP = QModelIndex()


class _Lines(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[str] = ()
        self.lines: Sequence[tuple[Hashable, Sequence[str]]] = ()
        self.conflicts: Collection[Hashable] = ()

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.lines)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        item, cells = self.lines[index.row()]
        if role == _Role.ForegroundRole and item in self.conflicts:
            return QColor(theme.current().danger)
        return cells[index.column()] if role == _Role.DisplayRole else None

    def headerData(self, at: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        is_heading = role == _Role.DisplayRole and side is Qt.Orientation.Horizontal
        return self.columns[at] if is_heading else None


class ListingView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self._listing = Listing("", (), (), lambda _: ())
        self._emphasis, self._following = Emphasis(), False
        self._model, self._subject = _Lines(), label(tone="muted")
        self._subject.setContentsMargins(6, 0, 6, 0)
        self.pages = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.pages.activated.connect(self._turn_page)
        self.table = table = QTableView(showGrid=False)
        table.setAlternatingRowColors(True)
        table.setModel(self._model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        table.selectionModel().selectionChanged.connect(self._pick)
        table.customContextMenuRequested.connect(self._ask_menu)
        copy = QShortcut(QKeySequence.StandardKey.Copy, table)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self._copy)
        self.setFocusProxy(table)
        fill(QVBoxLayout(self), [Toolbar(self._subject, self.pages), table])

    def present(self, chart: Listing) -> None:
        page, self._listing = self.pages.currentText(), chart
        self._subject.setText(chart.subject)
        self.pages.clear()
        self.pages.addItems(list(chart.pages))
        self.pages.setCurrentText(page)
        self._turn_page()

    def emphasise(self, emphasis: Emphasis) -> None:
        self._emphasis, self._model.conflicts = emphasis, emphasis.conflicts
        chosen, wanted = QItemSelection(), set(emphasis.selected)
        for at, (item, _) in enumerate(self._model.lines):
            if item in wanted:
                chosen.select(self._model.index(at, 0), self._model.index(at, 0))
        selection, self._following = self.table.selectionModel(), True
        flags = selection.SelectionFlag
        selection.select(chosen, flags.ClearAndSelect | flags.Rows)
        self._following = False
        self.table.viewport().update()

    def reveal(self, items: Sequence[Hashable]) -> None:
        if found := [at for at, (item, _) in enumerate(self._model.lines) if item in items]:
            self.table.scrollTo(self._model.index(found[0], 0))

    def rewind(self) -> None:
        self.pages.clear()

    def items(self) -> Collection[Hashable]:
        return dict(self._model.lines).keys()

    def focus(self) -> Focus:
        return Focus(self.view, tuple(self._emphasis.selected), self.pages.currentText())

    def _turn_page(self) -> None:
        model, listing = self._model, self._listing
        model.beginResetModel()
        model.columns = listing.columns
        lines = listing.lines(self.pages.currentText()) if listing.pages else ()
        model.lines = [(item, [in_words(cell) for cell in cells]) for item, cells in lines]
        model.endResetModel()
        self.table.resizeColumnsToContents()
        for column in range(len(model.columns) - 1):
            self.table.setColumnWidth(column, self.table.columnWidth(column) + 14)
        self.emphasise(self._emphasis)

    def _chosen(self) -> list[tuple[Hashable, Sequence[str]]]:
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        return [self._model.lines[row] for row in rows]

    def _pick(self) -> None:
        if not self._following:
            self.picked.emit([item for item, _ in self._chosen()])

    def _copy(self) -> None:
        lines = [self._model.columns, *(cells for _, cells in self._chosen() or self._model.lines)]
        QGuiApplication.clipboard().setText("\n".join(map("\t".join, lines)))

    def _ask_menu(self, point: QPoint) -> None:
        self.menu_asked.emit(self.focus(), self.table.viewport().mapToGlobal(point))
