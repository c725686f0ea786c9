"""Choosing which values of a facet, such as which customers, a chart is to show."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QListView,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine._chart_extras import Facet

from ..charts.gantt.style import Style
from ..widgets.parts import fill, label


class FilterDialog(QDialog):
    def __init__(self, parent: QWidget, facets: Sequence[Facet], style: Style) -> None:
        super().__init__(parent)
        self.setWindowTitle("Filter the chart")
        self.resize(380, 460)
        self._facets, self._style = facets, style
        self.facet = QComboBox()
        self.facet.addItems([facet.name for facet in facets])
        self.facet.setCurrentText(style.filter_by or style.colour_by)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.values, self._list = QStandardItemModel(self), QListView(uniformItemSizes=True)
        self._list.setModel(self.values)
        self._list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        only = buttons.addButton("Show only these", QDialogButtonBox.ButtonRole.AcceptRole)
        only.setObjectName("primary")
        only.setDefault(True)
        everything = buttons.addButton("Show all", QDialogButtonBox.ButtonRole.ResetRole)
        hint = label("Tick some, or search for them. The other bars fade.", tone="muted", wrap=True)
        head = fill(QHBoxLayout(), [self.facet, self.search], gap=8)
        fill(QVBoxLayout(self), [head, self._list, hint, buttons], margin=14, gap=10)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        everything.clicked.connect(self._show_all)
        self.facet.currentIndexChanged.connect(self._list_values)
        self.search.textChanged.connect(self._narrow)
        self._list_values()
        self.search.setFocus()

    def chosen(self) -> Style:
        """What is ticked or, if nothing is, all that the search has found."""
        items = [self.values.item(at) for at in range(self.values.rowCount())]
        wanted = [item for item in items if item.checkState() == Qt.CheckState.Checked]
        if not wanted and self.search.text().strip():
            wanted = [item for item in items if not self._list.isRowHidden(item.row())]
        name = self.facet.currentText() if wanted else ""
        return replace(self._style, filter_by=name, wanted=frozenset(i.text() for i in wanted))

    def _list_values(self) -> None:
        facet = self._facets[self.facet.currentIndex()]
        ticked = self._style.wanted if facet.name == self._style.filter_by else frozenset()
        self.search.clear()
        self.values.clear()
        for value in facet.scale or sorted({*facet.values.values(), *ticked}, key=str.casefold):
            item = QStandardItem(value)
            item.setCheckable(True)
            item.setCheckState(
                Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked
            )
            self.values.appendRow(item)

    def _narrow(self, text: str) -> None:
        words = text.casefold().split()
        for at in range(self.values.rowCount()):
            value = self.values.item(at).text().casefold()
            self._list.setRowHidden(at, not all(word in value for word in words))

    def _show_all(self) -> None:
        self.values.clear()
        self.accept()
