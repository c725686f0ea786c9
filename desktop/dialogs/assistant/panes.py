"""The assistant's two halves: the planner's file with how it is read, and the plan that makes."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLayout,
    QSpinBox,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine._importing.blocks import Block, block_under
from ganttry.engine._importing.findings import Reading
from ganttry.engine._importing.importing import Imported
from ganttry.engine._importing.recipe import Part, Recipe
from ganttry.engine._importing.targets import table_names
from ganttry.engine.tables import Table
from ganttry.engine.tables._table import RECIPE_TABLE

from ...widgets.parts import fill, label, literal
from .column_menu import ColumnMenu
from .sheets import Grid, ResultModel, SourceModel


class ExportPane(QWidget):
    """A tab for each part of the recipe. The signals are about the one on show."""

    table_wanted = Signal(str)
    row_clicked = Signal(int)
    part_changed = Signal(object)
    reading_asked = Signal(object, str, int)
    """A block, the table to read it as, and its header's row if that has been chosen."""

    def __init__(self) -> None:
        super().__init__()
        self._recipe: Recipe | None = None
        self._found: Sequence[Block | None] = ()
        self._result: Imported | None = None
        self._model = SourceModel()
        self.grid = grid = Grid(self._model)
        self.sheets = QTabBar(expanding=False, drawBase=False)
        self.sheets.setElideMode(Qt.TextElideMode.ElideLeft)
        self.read_as = QComboBox(maxVisibleItems=20)
        self.read_as.addItem("Do not read", "")
        for name in table_names():
            self.read_as.addItem(name, name)
        self.header_row = QSpinBox(minimum=1, maximum=9999)
        self.header_row.setKeyboardTracking(False)
        advice = label("Click a header to change how it is read.", tone="muted")
        choices = [label("Read as"), self.read_as, label("Header in row"), self.header_row]
        row = fill(QHBoxLayout(), [*choices, None, advice], gap=8)
        titled(self, "Your file", self.sheets, row, grid)

        self.sheets.currentChanged.connect(self._show_sheet)
        self.sheets.tabBarClicked.connect(self._want_table)
        self.read_as.activated.connect(self._choose_table)
        self.header_row.valueChanged.connect(self._choose_header_row)
        grid.horizontalHeader().sectionPressed.disconnect()  # it would select the column
        grid.horizontalHeader().sectionClicked.connect(self._offer_readings)
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        grid.customContextMenuRequested.connect(
            lambda p: self._offer_readings(grid.columnAt(p.x()))
        )
        grid.activated.connect(lambda index: self._offer_readings(index.column()))
        grid.clicked.connect(lambda index: self.row_clicked.emit(index.row()))

    @property
    def at(self) -> int:
        return self.sheets.currentIndex()

    @property
    def block(self) -> Block | None:
        return self._model.block

    def show_recipe(self, recipe: Recipe, found: Sequence[Block | None]) -> None:
        """With the block that each of its parts reads."""
        self._recipe, self._found = recipe, found
        _set_tabs(self.sheets, [_tab(part) for part in recipe.parts])
        self._show_sheet()

    def show_result(self, result: Imported) -> None:
        self._result = result
        self._show_sheet()

    @property
    def _parts(self) -> Sequence[Part]:
        return self._recipe.parts if self._recipe else ()

    def _show_sheet(self) -> None:
        if not 0 <= (at := self.at) < len(self._parts):
            return
        part, block, result = self._parts[at], self._found[at], self._result
        is_read = result and result.recipe is self._recipe and part.table
        reading = result.readings[at] if result and is_read else None
        self._model.show(part, block, reading.left_out if reading else {})
        self.grid.fit_columns()
        self.read_as.setCurrentIndex(self.read_as.findData(part.table))
        self.header_row.blockSignals(True)
        self.header_row.setValue(block.header_row if block else 1)
        self.header_row.blockSignals(False)

    def _want_table(self, sheet: int) -> None:
        if sheet >= 0:
            self.table_wanted.emit(self._parts[sheet].table)

    def _offer_readings(self, column: int) -> None:
        part, header = self._parts[self.at], self.grid.horizontalHeader()
        if not part.table:
            self.read_as.showPopup()
        elif self.block and column >= 0:
            may_join = sum(other.table == part.table for other in self._parts) > 1
            name, change = self._model.headers[column], self.part_changed.emit
            menu = ColumnMenu(self, part, self.block, name, change, may_join=may_join)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            corner = QPoint(max(0, header.sectionViewportPosition(column)), header.height())
            menu.popup(header.mapToGlobal(corner))

    def _choose_table(self) -> None:
        self.reading_asked.emit(self.block, self.read_as.currentData(), 0)

    def _choose_header_row(self, number: int) -> None:
        if self.block and (moved := block_under(self.block.sheet, number)):
            self.reading_asked.emit(moved, self.read_as.currentData(), number)


class PlanPane(QWidget):
    row_clicked = Signal(str, int)
    """With the table's name."""

    def __init__(self) -> None:
        super().__init__()
        self._result: Imported | None = None
        self._model = model = ResultModel()
        self.grid, self.tables = Grid(model), QTabBar(expanding=False, drawBase=False)
        remark = label("Rows are numbered as in your file.", tone="muted")
        remark.setFixedHeight(QComboBox().sizeHint().height())  # level with the other pane
        titled(self, "The plan", self.tables, remark, self.grid)
        self.tables.currentChanged.connect(self._show_table)
        self.grid.clicked.connect(lambda at: self.row_clicked.emit(model.table.name, at.row()))

    def show_result(self, result: Imported) -> None:
        self._result = result
        _set_tabs(self.tables, [t.name for t in result.document if t.name != RECIPE_TABLE])
        self._show_table()

    def choose(self, table: str) -> bool:
        """Whether there is such a table."""
        names = [self.tables.tabText(at) for at in range(self.tables.count())]
        if table in names:
            self.tables.setCurrentIndex(names.index(table))
        return table in names

    def point_at_origin(self, reading: Reading | None, number: int) -> None:
        """At the first row that comes from that one of the file."""
        for index, origin in enumerate(self._model.origins):
            if (origin.reading, origin.number) == (reading, number):
                self.grid.point_at(index)
                break

    def _show_table(self) -> None:
        name, result = self.tables.tabText(self.tables.currentIndex()), self._result
        table = result and result.document.get(name)
        self._model.show(table or Table("", ()), result.rows.get(name, ()) if result else ())
        self.grid.fit_columns()


def titled(widget: QWidget, title: str, *parts: QWidget | QLayout) -> QWidget:
    """Lays the widget out. The last part takes the room that is left."""
    fill(QVBoxLayout(widget), [label(title, bold=True), *parts], gap=4).setStretch(len(parts), 1)
    return widget


def _tab(part: Part) -> str:
    return literal(
        f"{part.sheet} → {part.table}" if part.table not in ("", part.sheet) else part.sheet
    )


def _set_tabs(tabs: QTabBar, names: Sequence[str]) -> None:
    """The current one stays so, by its name or else by its place."""
    at, current = tabs.currentIndex(), tabs.tabText(tabs.currentIndex())
    tabs.blockSignals(True)
    while tabs.count() > len(names):
        tabs.removeTab(tabs.count() - 1)
    for index, name in enumerate(names):
        tabs.setTabText(index, name) if index < tabs.count() else tabs.addTab(name)
    is_moved = current in names and names[at : at + 1] != [current]
    tabs.setCurrentIndex(names.index(current) if is_moved else min(max(at, 0), len(names) - 1))
    tabs.blockSignals(False)
