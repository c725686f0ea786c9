"""The assistant's two grids. They ask only for the cells on show, so size costs them nothing."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QTableView

from ganttry.engine._importing.account import field_in_words
from ganttry.engine._importing.blocks import Block
from ganttry.engine._importing.findings import Row
from ganttry.engine._importing.recipe import Field, Part
from ganttry.engine._importing.rows import MARK
from ganttry.engine.tables import Table

from ...widgets import theme
from ...widgets.parts import Index, tip

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_MEASURED_ROWS, _WIDEST = 30, 220


class _Cells(QAbstractTableModel):
    rows = columns = 0

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.columns


class SourceModel(_Cells):
    """A block under its own headers, each with what it is read as. What is left out is faded."""

    def __init__(self) -> None:
        super().__init__()
        self.block: Block | None = None
        self.headers: list[str] = []
        self._part = Part("")
        self._read: list[bool] = []
        self._left_out: dict[int, str] = {}

    def show(self, part: Part, block: Block | None, left_out: dict[int, str]) -> None:
        """The same block stays where it was scrolled to."""
        is_other = block is not self.block
        if is_other:
            self.beginResetModel()
        self.block, self._part, self._left_out = block, part, left_out
        self.headers = list(block.columns) if block else []
        self._read = [self._in_brief(header) != "not read" for header in self.headers]
        self.rows, self.columns = len(block.numbers) if block else 0, len(self.headers)
        if is_other:
            self.endResetModel()
        elif self.rows and self.columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columns - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rows - 1, self.columns - 1))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if self.block is None:
            return None
        reason = self._left_out.get(self.block.numbers[index.row()])
        match role:
            case _Role.DisplayRole:
                return self.block.columns[self.headers[index.column()]][index.row()]
            case _Role.ForegroundRole if reason or not self._read[index.column()]:
                return QColor(theme.current().muted)
            case _Role.BackgroundRole if reason or not self._read[index.column()]:
                return QColor(theme.current().off)
            case _Role.FontRole if reason:
                font = QFont()
                font.setStrikeOut(True)
                return font
            case _Role.ToolTipRole if reason:
                return tip(f"Left out: {reason}.")
        return None

    def headerData(
        self, at: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if self.block is None:
            return None
        if orientation is Qt.Orientation.Vertical:
            return str(self.block.numbers[at]) if role == _Role.DisplayRole else None
        header = self.headers[at]
        if role == _Role.DisplayRole:
            return f"{header}\n→ {self._in_brief(header)} ▾" if self._part.table else header
        if role == _Role.ToolTipRole and self._part.table:
            words = field_in_words(each) if (each := self._part.field_of(header)) else "not read"
            return tip(f"{header}: {words}.\nClick to change that.")
        return None

    def first_cells(self, column: int) -> Sequence[str]:
        return self.block.columns[self.headers[column]][:_MEASURED_ROWS] if self.block else ()

    def _in_brief(self, header: str) -> str:
        fields = [each for each in self._part.fields if each.source == header and each.target]
        pattern = self._part.field_of(header)
        fields = fields or [each for each in [pattern] if each and each.target]
        if self._part.table and fields:
            return ", ".join(map(_brief, fields))
        user = next((each for each in self._part.fields if header in each.sources[1:]), None)
        if user and self._part.table:
            return f"{'unit of' if user.unit_column == header else 'with'} {user.target}"
        return "filter" if pattern and pattern.leave_out else "not read"


def _brief(each: Field) -> str:
    if each.target == MARK:
        return each.header
    return f"{each.target} ({each.unit})" if each.unit else each.target


class ResultModel(_Cells):
    """One of the plan's tables. Each row is numbered as in the sheet that it came from."""

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", ())
        self.origins: Sequence[Row] = ()

    def show(self, table: Table, origins: Sequence[Row]) -> None:
        self.beginResetModel()
        self.table, self.origins = table, origins
        self.rows, self.columns = len(table.rows), len(table.columns)
        self.endResetModel()

    def first_cells(self, column: int) -> Sequence[str]:
        return [row[column] for row in self.table.rows[:_MEASURED_ROWS]]

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.table.rows[index.row()][index.column()]
        if role == _Role.ToolTipRole and index.row() < len(self.origins):
            return tip(f"From {self.origins[index.row()].place()}")
        return None

    def headerData(
        self, at: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation is Qt.Orientation.Horizontal:
            return self.table.columns[at]
        return str(self.origins[at].number) if at < len(self.origins) else ""


class Grid(QTableView):
    def __init__(self, model: SourceModel | ResultModel) -> None:
        super().__init__()
        self._cells = model
        model.setParent(self)
        self.setModel(model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        columns.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        columns.setHighlightSections(False)

    def fit_columns(self) -> None:
        """By the longest of the first cells. Qt would measure each, in many calls to the model."""
        metrics = self.fontMetrics()
        for at in range(self._cells.columns):
            lines = self._cells.headerData(at, Qt.Orientation.Horizontal).splitlines()
            texts = (*lines, max(self._cells.first_cells(at), key=len, default=""))
            self.setColumnWidth(at, min(_WIDEST, max(map(metrics.horizontalAdvance, texts)) + 22))

    def point_at(self, row: int) -> None:
        """Without `selectRow`, which looks at every row."""
        index = self.model().index(row, max(0, self.columnAt(0)))
        self.setCurrentIndex(index)
        self.scrollTo(index)
