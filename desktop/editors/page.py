"""The Tables page: the list of tables, the one being edited, and its illustration."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QSplitter,
    QStackedWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Place, Study
from ganttry.engine._kind import illustration
from ganttry.engine._progress import Cancelled
from ganttry.engine.tables import Document, TableSpec

from ..charts.base import ChartView
from ..charts.host import ChartHost
from ..plan.open_plan import OpenPlan
from ..widgets import theme
from ..widgets.parts import fill, label, set_tone
from ..widgets.toolbars import Toolbar, spring
from .grid import Grid
from .model import SheetModel
from .sheet import Sheet, table_specs

_ROOM_FOR_PICTURE = 400


class TablesPage(QSplitter):
    """It follows the plan only while it is on show, since writing a schedule out takes time."""

    def __init__(self, plan: OpenPlan) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._plan = plan
        self._specs: list[TableSpec] = []
        self._illustrated: tuple[Study, Place] | None = None
        self.is_wanted = False
        """Whether it is on show, or about to be."""
        self.grid: Grid | None = None
        self.names = _table_list()
        self.filter = QLineEdit(placeholderText="Filter rows", clearButtonEnabled=True)
        self.filter.setMaximumWidth(190)
        self.help = label(tone="muted", wrap=True)
        self.help.setContentsMargins(10, 5, 10, 5)
        self.picture = ChartHost()
        self._title = label(scale=1.15, bold=True)
        self._title.setContentsMargins(4, 0, 12, 0)
        self._tools = Toolbar(self._title, spring(), self.filter)
        self._holder = QStackedWidget()
        self._editor = QWidget()
        fill(QVBoxLayout(self._editor), [self._tools, self._holder, self.help]).setStretch(1, 1)
        self._column = column = QSplitter(Qt.Orientation.Vertical, handleWidth=1)
        column.addWidget(self._editor)
        column.addWidget(self.picture)
        self.addWidget(self.names)
        self.addWidget(column)
        self.setStretchFactor(1, 1)
        self.setSizes([165, 900])
        self.picture.hide()

        self.names.currentItemChanged.connect(self._open_table)
        self.filter.textChanged.connect(self._apply_filter)
        self.picture.created.connect(self._connect_picture)
        plan.needs.append(lambda: self._prepare)
        plan.opened.connect(self._forget)
        plan.edited.connect(self._show_tables)
        plan.changed.connect(self._show_findings)
        plan.status_changed.connect(self._follow_lock)

    def go_to(self, place: Place) -> None:
        self._show_tables()
        for at, spec in enumerate(self._specs):
            if spec.is_called(place.table) and (item := self.names.topLevelItem(at)):
                self.names.setCurrentItem(item)
                self.filter.clear()
                if self.grid:
                    column = self.grid.cells.sheet.column_at(place.column)
                    self.grid.go_to(place.row or 0, column or 0)

    def finish_typing(self) -> None:
        """Take over what is being typed into a cell, as Enter would."""
        if self.grid:
            self.grid.finish_typing()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_tables()
        self._show_findings()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().height() != event.oldSize().height():
            self._share_height()

    def _prepare(self, study: Study) -> None:
        if self.is_wanted:
            _ = study.document

    def _forget(self) -> None:
        self._specs = []
        self.names.clear()
        self._open_table()

    def _follow_lock(self) -> None:
        for widget in (self._editor, self.picture):
            widget.setEnabled(not self._plan.locked)

    def _show_tables(self) -> None:
        if not self.isVisible():
            return
        kind, document = self._plan.last_read.kind, self._plan.document
        if (specs := table_specs(kind, document)) != self._specs:
            self._forget()
            self._specs = specs
            self.names.addTopLevelItems([QTreeWidgetItem([spec.name]) for spec in specs])
            filled = (at for at, spec in enumerate(specs) if spec.table(document).rows)
            self.names.setCurrentIndex(self.names.model().index(next(filled, 0), 0))
        elif self.grid:
            self.grid.show_sheet(Sheet(kind, self.grid.cells.sheet.spec, document))

    def _show_findings(self) -> None:
        if not self.isVisible():
            return
        faults, document = self._plan.last_read.faults, self._plan.document
        faulty = {fault.place.table for fault in faults if fault.place and not fault.warning}
        colours = theme.current()
        for at, spec in enumerate(self._specs):
            if item := self.names.topLevelItem(at):
                is_faulty = any(map(spec.is_called, faulty))
                item.setText(1, "⚠" if is_faulty else str(len(spec.table(document).rows) or ""))
                item.setForeground(1, QColor(colours.danger if is_faulty else theme.ICON_GREY))
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
        if self.grid:
            self.grid.cells.show_faults(faults)
            self._follow_cursor()

    def _open_table(self) -> None:
        if self.grid:
            self._holder.removeWidget(self.grid)
            for each in self.grid.row_actions:
                self._tools.removeAction(each)
            self.grid.deleteLater()
            self.grid = None
        self.filter.clear()
        self.picture.rewind()
        if not self._specs or (at := self.names.currentIndex().row()) < 0:
            return
        spec = self._specs[at]
        model = SheetModel(Sheet(self._plan.last_read.kind, spec, self._plan.document))
        self.grid = Grid(model)
        model.setParent(self.grid)
        model.edited.connect(self._plan.edit)
        self.grid.selectionModel().currentChanged.connect(self._follow_cursor)
        self._holder.addWidget(self.grid)
        self._title.setText(spec.name)
        self._tools.insertActions(self._tools.actions()[1], self.grid.row_actions)
        self._show_findings()
        self._share_height()

    def _share_height(self) -> None:
        if view := self.picture.currentWidget():
            room = self.height() // 2 if self.height() > _ROOM_FOR_PICTURE else 0
            height = min(view.sizeHint().height(), room)
            self._column.setSizes([self.height() - height, height])

    def _apply_filter(self, text: str) -> None:
        if self.grid:
            self.grid.cells.filter(text)

    def _follow_cursor(self) -> None:
        """Show the help for the cell, or its fault, and the picture that goes with its row."""
        if not self.grid:
            return
        cells, index = self.grid.cells, self.grid.currentIndex()
        sheet, faults = cells.sheet, []
        words, place = sheet.spec.help, Place(sheet.table.name, 0 if sheet.holds(0) else None)
        if index.isValid():
            cell = cells.cell(index)
            column, faults = sheet.column(cell), cells.faults_at(cell)
            words = faults[0].text if faults else f"{column.name}: {column.help}"
            place = Place(sheet.table.name, cell[0]) if sheet.holds(cell[0]) else place
        self.help.setText(words)
        set_tone(self.help, "danger" if faults else "muted")
        self._illustrate(place)

    def _illustrate(self, place: Place) -> None:
        study = self._plan.last_read
        if (study, place) != self._illustrated:
            self._illustrated = study, place
            try:
                chart = self._plan.wait("Drawing…", partial(illustration, study, place))
            except Cancelled:
                chart = None
            was_hidden = self.picture.isHidden()
            self.picture.setVisible(chart is not None)
            if chart is not None:
                self.picture.view_for(chart).present(chart)
                if was_hidden:
                    self._share_height()

    def _connect_picture(self, view: ChartView) -> None:
        view.edited.connect(self._edit_from_picture)

    def _edit_from_picture(self, document: Document) -> None:
        """Waited for, because the next tick builds on this one."""
        self._plan.edit(f"Edit {self._title.text()}", document)
        self._plan.catch_up()


def _table_list() -> QTreeWidget:
    names = QTreeWidget(columnCount=2)
    names.setHeaderHidden(True)
    names.setRootIsDecorated(False)
    names.setObjectName("list")
    names.header().setStretchLastSection(False)
    names.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    names.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
    return names
