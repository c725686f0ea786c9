"""Putting names in order: by dragging, or with Ctrl and the arrow keys."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget

_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class OrderEditor(QListWidget):
    """Its text has the names between semicolons, as a cell would."""

    def __init__(self) -> None:
        super().__init__()
        self.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.setAlternatingRowColors(True)
        self.setMinimumHeight(280)

    def setText(self, text: str) -> None:
        self.clear()
        self.addItems([name.strip() for name in text.split(";") if name.strip()])
        self.setCurrentRow(0)

    def text(self) -> str:
        return "; ".join(self.item(row).text() for row in range(self.count()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, step = self.currentRow(), _STEPS.get(event.key())
        if not step or not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().keyPressEvent(event)
        elif 0 <= row + step < self.count():
            self.insertItem(row + step, self.takeItem(row))
            self.setCurrentRow(row + step)
