"""Matching a file's tables and columns to a plan's, with a preview and a running verdict."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import InputError, Problem, Study
from ganttry.engine._plugins.registry import installed
from ganttry.engine._study import errors_in
from ganttry.engine.tables import CellType, Column, Document

from ..editors.value_editor import ValueEditor
from ..mapping import TableMapping, mapped
from ..widgets.entries import EntryList, problem_entries
from ..widgets.parts import fill, label, literal

_PREVIEW_ROWS = 30


class _Preview(QWidget):
    """One table's first rows, under a drop-down list for each column."""

    def __init__(self, mapping: TableMapping, dialog: "ImportDialog") -> None:
        super().__init__()
        self._mapping, self._dialog = mapping, dialog
        self.read_as = QComboBox()
        self.read_as.addItem("Go by its columns", "")
        for name in dict.fromkeys(spec.name for spec in installed().tables):
            self.read_as.addItem(name, name)
        self.read_as.setCurrentIndex(self.read_as.findData(mapping.name))
        self.read_as.currentIndexChanged.connect(self._choose_table)
        rows = mapping.source.rows[:_PREVIEW_ROWS]
        grid = QTableWidget(len(rows) + 1, len(mapping.source.columns))
        grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        grid.setHorizontalHeaderLabels(list(mapping.source.columns))
        grid.horizontalHeader().setDefaultSectionSize(145)
        numbers = (str(mapping.source.number(row)) for row in range(len(rows)))
        grid.setVerticalHeaderLabels(["Read as", *numbers])
        for row, texts in enumerate(rows, 1):
            for column, text in enumerate(texts):
                grid.setItem(row, column, QTableWidgetItem(text))
        self.columns = [QComboBox(maxVisibleItems=20) for _ in mapping.source.columns]
        for column, choice in enumerate(self.columns):
            grid.setCellWidget(0, column, choice)
            choice.currentIndexChanged.connect(self._choose_columns)
        top = fill(QHBoxLayout(), [label("Read this table as"), self.read_as, None], gap=8)
        fill(QVBoxLayout(self), [top, grid], gap=8).setContentsMargins(0, 8, 0, 0)
        self._list_columns()

    def _list_columns(self) -> None:
        for choice, matched in zip(self.columns, self._mapping.columns, strict=True):
            choice.blockSignals(True)
            choice.clear()
            choice.addItem("(keep as a note)", "")
            for name in self._mapping.choices:
                choice.addItem(name, name)
            choice.setCurrentIndex(choice.findData(matched))
            choice.blockSignals(False)

    def _choose_table(self) -> None:
        self._mapping.read_as(self.read_as.currentData())
        self._list_columns()
        self._dialog.judge()

    def _choose_columns(self) -> None:
        self._mapping.columns = [choice.currentData() for choice in self.columns]
        self._dialog.judge()


class ImportDialog(QDialog):
    """`study` is the plan as it is now mapped, if there is one."""

    def __init__(self, parent: QWidget, name: str, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.study: Study | None = None
        self._source = document
        self._mappings = [TableMapping(table) for table in document]
        self.previews = [_Preview(mapping, self) for mapping in self._mappings]
        tabs = QTabWidget()
        for mapping, preview in zip(self._mappings, self.previews, strict=True):
            tabs.addTab(preview, literal(mapping.source.name))
        self.start = ValueEditor(Column("start", CellType.TIME), (), dated=True)
        self.start.setPlaceholderText("As in the file")
        self.date_order = QComboBox()
        self.date_order.addItem("As in the file", "")
        self.date_order.addItem("Day first: 03/04 is 3 April", "day first")
        self.date_order.addItem("Month first: 03/04 is 4 March", "month first")
        self.findings = EntryList()
        self.findings.setFixedHeight(self.fontMetrics().height() * 7)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setObjectName("primary")
        settings = [label("The plan starts"), self.start, label("Dates"), self.date_order, None]
        heading = label("Say what each column holds", scale=1.2, bold=True)
        row = fill(QHBoxLayout(), settings, gap=10)
        fill(QVBoxLayout(self), [heading, tabs, row, self.findings, buttons], margin=18, gap=10)
        self.resize(900, 600)

        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        for signal in (self.start.editingFinished, self.start.chosen):
            signal.connect(self.judge)
        self.date_order.currentIndexChanged.connect(self.judge)
        self.judge()

    def judge(self) -> None:
        settings = {"start": self.start.text(), "date order": self.date_order.currentData()}
        problems: tuple[Problem, ...]
        try:
            self.study = mapped(self._source, self._mappings, settings)
            problems = self.study.faults
        except InputError as error:
            self.study, problems = None, error.problems
        self.findings.show_entries(problem_entries(problems), "Everything can be read.")
        self.go.setEnabled(self.study is not None)
        self.go.setText("Import and mend" if self.study and errors_in(self.study) else "Import")

    def _finish(self) -> None:
        self.judge()
        if self.study:
            self.accept()
