"""The grid of cells, with a spreadsheet's keys, clipboard and row commands."""

from collections.abc import Callable, Collection
from itertools import islice

from PySide6.QtCore import QItemSelectionModel, QMimeData, QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from ganttry.engine.tables import CellType, Document

from ..widgets.parts import Index, action
from . import clipboard
from .model import SheetModel
from .sheet import Sheet, is_dated
from .value_editor import ValueEditor

_Keys = QKeySequence.StandardKey
_ROWS_MEASURED = 40


class _Delegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, SheetModel)
        sheet, cell = model.sheet, model.cell(index)
        column = sheet.column(cell)
        dated = is_dated(sheet.kind, sheet.document) or (
            column.name == "start" and column in sheet.spec.settings
        )
        editor = ValueEditor(column, sheet.choices(cell), dated, parent)
        editor.chosen.connect(self._commit)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ValueEditor) and not editor.isModified():  # a recheck repaints cells
            super().setEditorData(editor, index)

    def _commit(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


class _RowNumbers(QHeaderView):
    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._cells = model
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        """Qt's own asks the model thousands of questions, after every edit."""
        table = self._cells.sheet.table
        last = table.number(len(table.rows) - 1) if table.rows else 0
        return QSize(self.fontMetrics().horizontalAdvance("0" * len(str(last))) + 24, 0)


class Grid(QTableView):
    def __init__(self, model: SheetModel) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.cells = model
        self.setVerticalHeader(_RowNumbers(model, self))
        self.setModel(model)
        self.setItemDelegate(_Delegate(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.row_actions = [
            action(self, "Add row", self.add_row, "add-row", "Ctrl+Return"),
            action(self, "Duplicate", self.duplicate_rows, "copy", "Ctrl+D"),
            action(self, "Delete rows", self.delete_rows, "delete", "Ctrl+Del"),
        ]
        self.addActions(
            [
                action(self, "Cut", self.cut, "cut", _Keys.Cut),
                action(self, "Copy", self.copy, "copy", _Keys.Copy),
                action(self, "Paste", self.paste, "paste", _Keys.Paste),
                action(self, "Clear", self.clear, "clear", _Keys.Delete),
                *self.row_actions,
            ]
        )
        for each in self.actions():
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._size_columns()

    def show_sheet(self, sheet: Sheet) -> None:
        """Show the table after an edit, keeping the planner's place in it."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        scrolled = self.verticalScrollBar().value()
        self.cells.show_sheet(sheet)
        if row >= 0 and not self.currentIndex().isValid():
            self.verticalScrollBar().setValue(scrolled)
            self._put_cursor(min(row, len(self.cells.shown) - 1), column)

    def go_to(self, row: int, column: int) -> None:
        """Put the cursor on a cell of the sheet, unless the filter hides its row."""
        if row in self.cells.shown:
            self._put_cursor(self.cells.shown.index(row), column)
            self.setFocus()

    def finish_typing(self) -> None:
        if self.state() == QTableView.State.EditingState:
            editor = self.indexWidget(self.currentIndex())
            self.commitData(editor)
            super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter goes down a row
            below = self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier)
            self.setCurrentIndex(below)

    def add_row(self) -> None:
        sheet = self.cells.sheet
        at = max(self._own_rows(), default=len(sheet.table.rows) - 1) + 1
        self._emit("Add a row to", sheet.with_blank_row(at))
        self.go_to(at, 0)

    def duplicate_rows(self) -> None:
        self._with_own_rows("Duplicate rows of", self.cells.sheet.with_copies)

    def delete_rows(self) -> None:
        self._with_own_rows("Delete rows of", self.cells.sheet.without)

    def copy(self) -> None:
        chosen = {(index.row(), index.column()): index.data() for index in self.selectedIndexes()}
        rows, columns = (sorted({cell[axis] for cell in chosen}) for axis in (0, 1))
        if block := [[chosen.get((row, column), "") for column in columns] for row in rows]:
            data = QMimeData()
            data.setText(clipboard.as_text(block))
            data.setHtml(clipboard.as_html(block))
            QGuiApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        cells, sheet = map(self.cells.cell, self.selectedIndexes()), self.cells.sheet
        self._emit("Clear in", sheet.filled({cell: "" for cell in cells if sheet.holds(cell[0])}))

    def paste(self) -> None:
        """One value fills the selection, and a block starts at its corner. A block with this
        table's headers on top goes into their columns."""
        block = clipboard.from_text(QGuiApplication.clipboard().text())
        chosen, sheet = self.selectedIndexes(), self.cells.sheet
        if not block or not chosen:
            return
        if len(block) == len(block[0]) == 1:
            cells = dict.fromkeys(map(self.cells.cell, chosen), block[0][0])
        else:
            top, left = min((index.row(), index.column()) for index in chosen)
            rows = [row for row in self.cells.shown[top:] if sheet.holds(row)]
            rows += range(len(sheet.rows), len(sheet.rows) + len(block))
            named = [at for header in block[0] if (at := sheet.column_at(header)) is not None]
            has_headers = len(named) == len(block[0]) > 1
            columns = named if has_headers else range(left, len(sheet.headers))
            cells = {
                (row, column): text
                for row, texts in zip(rows, block[has_headers:], strict=False)
                for column, text in zip(columns, texts, strict=False)
            }
        self._emit("Paste into", sheet.filled(cells))

    def _put_cursor(self, row: int, column: int) -> None:
        """Select just this cell, even while a shortcut's Ctrl is still held."""
        index = self.cells.index(row, column)
        self.setCurrentIndex(index)
        self.selectionModel().select(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _own_rows(self) -> set[int]:
        rows = {self.cells.cell(index)[0] for index in self.selectedIndexes()}
        return set(filter(self.cells.sheet.holds, rows))

    def _with_own_rows(self, verb: str, edit: Callable[[Collection[int]], Document]) -> None:
        if rows := self._own_rows():
            self._emit(verb, edit(rows))

    def _emit(self, verb: str, document: Document) -> None:
        self.cells.edited.emit(f"{verb} {self.cells.sheet.spec.name}", document)

    def _size_columns(self) -> None:
        rows, metrics = list(islice(self.cells.sheet.rows, _ROWS_MEASURED)), self.fontMetrics()
        letter = self.fontMetrics().averageCharWidth()
        least = {CellType.NAME: 15, CellType.NAMES: 16, CellType.TEXT: 16}
        if is_dated(self.cells.sheet.kind, self.cells.sheet.document):
            least[CellType.TIME] = 24
        for at, column in enumerate(self.cells.sheet.columns):
            text = max(map(metrics.horizontalAdvance, {row[at] for row in rows}), default=0)
            heading = self.horizontalHeader().sectionSizeHint(at)
            width = max(text + 28, heading + 12, letter * least.get(column.type, 10))
            self.setColumnWidth(at, min(width, 45 * letter))
        self.horizontalHeader().setStretchLastSection(bool(self.cells.sheet.spec.settings))
