"""A sheet as a Qt model. Sorting and filtering change what is shown, never the table."""

import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from ganttry.engine import Problem
from ganttry.engine._progress import Cancelled
from ganttry.engine.tables import CellType

from ..widgets import theme
from ..widgets.parts import Index, tip
from ..widgets.progress import wait_for
from .sheet import Cell, Sheet

Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_NUMERIC = {CellType.NUMBER, CellType.WHOLE, CellType.DURATION, CellType.RATE}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class SheetModel(QAbstractTableModel):
    """`shown` lists the sheet's rows in the order in which they are on the screen."""

    edited = Signal(str, object)
    """The name of the edit, and the `Document` after it."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self.shown = list(range(len(sheet.rows)))
        self._filter = ""
        self._sorted_by = -1
        self._descending = False
        self._faults: dict[tuple[int, int | None], list[Problem]] = {}

    def cell(self, index: Index) -> Cell:
        return self.shown[index.row()], index.column()

    def show_sheet(self, sheet: Sheet) -> None:
        """Show the table after an edit. A row that was typed in stays where it is."""
        old, grown = self.sheet, len(sheet.rows) - len(self.sheet.rows)
        appended = sheet.table.rows[: len(old.table.rows)] == old.table.rows
        if sheet.headers != old.headers or grown < 0 or (grown and not appended):
            self._rearrange(sheet)
            return
        self.sheet = sheet
        if grown:
            self.beginInsertRows(_ROOT, len(self.shown), len(self.shown) + grown - 1)
            self.shown += range(len(old.rows), len(sheet.rows))
            self.endInsertRows()
        self._repaint()

    def show_faults(self, faults: Iterable[Problem]) -> None:
        self._faults = {}
        for fault in faults:
            place = fault.place
            if place and place.row is not None and self.sheet.spec.is_called(place.table):
                key = place.row, self.sheet.column_at(place.column)
                self._faults.setdefault(key, []).append(fault)
        self._repaint()

    def filter(self, text: str) -> None:
        self._filter = text.casefold()
        self._rearrange(self.sheet)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._rearrange(self.sheet)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.headers)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = cell = self.cell(index)
        if role in (Role.DisplayRole, Role.EditRole):
            return self.sheet.rows[row][column]
        if role == Role.TextAlignmentRole and self.sheet.columns[column].type in _NUMERIC:
            return _RIGHT
        if role == Role.ForegroundRole and not self.sheet.holds(row):
            return QColor(theme.current().muted)
        if role == Role.BackgroundRole and (faults := self.faults_at(cell)):
            mild = all(fault.warning for fault in faults)
            return theme.colour(theme.current().warning if mild else theme.current().danger, 0.25)
        if role == Role.ToolTipRole:
            return tip("\n".join(fault.text for fault in self.faults_at(cell)))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole or section >= len(self.shown):
                return None
            row = self.shown[section]
            return str(self.sheet.table.number(row)) if self.sheet.holds(row) else "+"
        if section >= len(self.sheet.columns):
            return None
        column = self.sheet.columns[section]
        if role == Role.FontRole and column.required:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.TextAlignmentRole and column.type in _NUMERIC:
            return _RIGHT
        if role == Role.ToolTipRole:
            return tip(column.help)
        return self.sheet.headers[section] if role == Role.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        title, edit = (
            f"Edit {self.sheet.spec.name}",
            partial(self.sheet.typed, self.cell(index), str(value)),
        )
        try:
            document = wait_for(f"{title}…", edit)  # a new name is carried through every table
        except Cancelled:
            return False
        self.edited.emit(title, document)
        return True

    def faults_at(self, cell: Cell) -> list[Problem]:
        return self._faults.get(cell, []) + self._faults.get((cell[0], None), [])

    def _repaint(self) -> None:
        if self.shown:
            last = self.index(len(self.shown) - 1, len(self.sheet.headers) - 1)
            self.dataChanged.emit(self.index(0, 0), last)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, last.row())

    def _rearrange(self, sheet: Sheet) -> None:
        self.beginResetModel()
        self.sheet = sheet
        rows, own, words = sheet.rows, len(sheet.table.rows), self._filter.split()
        self.shown = list(range(own))
        if words:
            texts = ("\t".join(row).casefold() for row in sheet.table.rows)
            self.shown = [at for at, text in enumerate(texts) if all(w in text for w in words)]
        if 0 <= (column := self._sorted_by) < len(sheet.headers):
            self.shown.sort(key=lambda row: _natural(rows[row][column]), reverse=self._descending)
        self.shown += range(own, len(rows))
        self.endResetModel()


def _natural(text: str) -> list[Any]:
    """A key by which `Mill 2` comes before `Mill 10`, and `2.5` after `2.25`."""
    parts = re.split(r"(\d+(?:[.,]\d+)?)", text.casefold())
    return [float(part.replace(",", ".")) if at % 2 else part for at, part in enumerate(parts)]
