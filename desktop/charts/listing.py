"""A table to read a page at a time, such as a station's timetable. It sorts and filters."""

from collections.abc import Collection, Hashable, Sequence
from datetime import date, datetime, time

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPoint, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QLineEdit, QTableView, QVBoxLayout

from ganttry.engine import Focus
from ganttry.engine._listings import Value, in_words
from ganttry.engine.charts import Listing

from ..widgets import theme
from ..widgets.parts import Index, fill, label
from ..widgets.toolbars import Toolbar, spring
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
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setFixedWidth(11 * self.fontMetrics().height())
        self.filter.textChanged.connect(self._arrange)
        self._count = label(tone="muted")
        self._count.setContentsMargins(6, 0, 6, 0)
        self._page: Sequence[tuple[Hashable, Sequence[Value], Sequence[str]]] = ()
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
        table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        table.horizontalHeader().setSortIndicatorShown(True)
        table.horizontalHeader().setSortIndicatorClearable(True)
        table.horizontalHeader().sortIndicatorChanged.connect(self._arrange)
        table.selectionModel().selectionChanged.connect(self._pick)
        table.customContextMenuRequested.connect(self._ask_menu)
        copy = QShortcut(QKeySequence.StandardKey.Copy, table)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self._copy)
        self.setFocusProxy(table)
        tools = Toolbar(self._subject, self.pages, spring(), self._count, self.filter)
        self._chooser = tools.actions()[1]
        fill(QVBoxLayout(self), [tools, table])

    def present(self, chart: Listing) -> None:
        if chart.columns != self._listing.columns:
            self._start_over()
        page, self._listing = self.pages.currentText(), chart
        is_alone = len(chart.pages) == 1 and not chart.subject
        self._subject.setText(chart.pages[0] if is_alone else chart.subject)
        self._chooser.setVisible(not is_alone)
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
        self._start_over()

    def items(self) -> Collection[Hashable]:
        return dict(self._model.lines).keys()

    def focus(self) -> Focus:
        return Focus(self.view, tuple(self._emphasis.selected), self.pages.currentText())

    def _start_over(self) -> None:
        self._page = ()
        self.filter.clear()
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _turn_page(self) -> None:
        listing = self._listing
        lines = listing.lines(self.pages.currentText()) if listing.pages else ()
        self._page = [(item, cells, _in_words(listing, cells)) for item, cells in lines]
        self._arrange()
        self.table.resizeColumnsToContents()
        for column in range(len(listing.columns) - 1):
            self.table.setColumnWidth(column, self.table.columnWidth(column) + 6)

    def _arrange(self) -> None:
        """The lines that have every word of the filter. Blank cells sort last either way."""
        words, header = self.filter.text().casefold().split(), self.table.horizontalHeader()
        lines = [line for line in self._page if _has_all(words, line[2])]
        if 0 <= (at := header.sortIndicatorSection()) < len(self._listing.columns):
            is_falling = header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
            lines.sort(key=lambda line: _rank(line[1][at]), reverse=is_falling)
            lines.sort(key=lambda line: not line[2][at])
        self._model.beginResetModel()
        self._model.columns = self._listing.columns
        self._model.lines = [(item, texts) for item, _, texts in lines]
        self._model.endResetModel()
        self._count.setText(f"{len(lines):,} of {len(self._page):,}" if words else "")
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


def _in_words(listing: Listing, cells: Sequence[Value]) -> list[str]:
    return [in_words(cell, cells[0] if listing.grouped else None) for cell in cells]


def _has_all(words: Sequence[str], texts: Sequence[str]) -> bool:
    line = " ".join(texts).casefold()
    return all(word in line for word in words)


def _rank(value: Value) -> tuple[float, str]:
    """A day without a time stands at its end."""
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time.max)
        return (moment.replace(tzinfo=None) - datetime.min).total_seconds(), ""
    return (0, value.casefold()) if isinstance(value, str) else (value, "")
