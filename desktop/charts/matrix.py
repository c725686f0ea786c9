"""A grid of ticks, such as who has which skill."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QVBoxLayout

from ganttry.engine._pictures import Matrix

from ..widgets import theme
from ..widgets.parts import fill, label
from ..widgets.toolbars import Toolbar, spring
from .base import ChartView


class MatrixView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self._matrix: Matrix | None = None
        self._added: list[str] = []
        self._columns: list[str] = []
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.grid.cellClicked.connect(self._toggle)
        space = QShortcut(QKeySequence("Space"), self.grid)
        space.setContext(Qt.ShortcutContext.WidgetShortcut)
        space.activated.connect(self._toggle_current)
        self.new_column = QLineEdit(placeholderText="New column, then Enter")
        self.new_column.setMaximumWidth(190)
        self.new_column.returnPressed.connect(self._add_column)
        hint = label("Click a cell to tick it.", tone="muted")
        fill(QVBoxLayout(self), [Toolbar(hint, spring(), self.new_column), self.grid])

    def present(self, chart: Matrix) -> None:
        self._matrix = chart
        self._columns = list(dict.fromkeys([*chart.columns, *self._added]))
        self.grid.setRowCount(len(chart.rows))
        self.grid.setColumnCount(len(self._columns))
        self.grid.setVerticalHeaderLabels(list(chart.rows))
        self.grid.setHorizontalHeaderLabels(self._columns)
        for row, row_name in enumerate(chart.rows):
            for column, column_name in enumerate(self._columns):
                ticked = (row_name, column_name) in chart.ticked
                item = QTableWidgetItem("✓" if ticked else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if ticked:
                    item.setBackground(theme.colour(theme.GROUP_COLOURS[0], 0.4))
                self.grid.setItem(row, column, item)

    def sizeHint(self) -> QSize:
        return QSize(self.width(), self.grid.verticalHeader().length() + 80)

    def rewind(self) -> None:
        self._added.clear()

    def _toggle(self, row: int, column: int) -> None:
        if self._matrix and min(row, column) >= 0:
            self.edited.emit(self._matrix.toggle(self._matrix.rows[row], self._columns[column]))

    def _toggle_current(self) -> None:
        self._toggle(self.grid.currentRow(), self.grid.currentColumn())

    def _add_column(self) -> None:
        if self._matrix and (name := self.new_column.text().strip()):
            self._added.append(name)
            self.new_column.clear()
            self.present(self._matrix)
