"""Asking for a few values."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from ganttry.engine._form import OrderField
from ganttry.engine.tables import Column

from ..editors.order_editor import OrderEditor
from ..editors.value_editor import ValueEditor
from ..widgets.parts import fill, label


class Form(QDialog):
    """Each field has its opening text. `fault` is what was wrong with the last answers."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        fields: Sequence[tuple[Column, str]],
        fault: str,
        *,
        dated: bool = True,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self.rows = rows = QFormLayout(verticalSpacing=4, horizontalSpacing=14)
        self.editors: dict[str, ValueEditor | OrderEditor] = {}
        for column, opening in fields:
            editor = (
                OrderEditor()
                if isinstance(column, OrderField)
                else ValueEditor(column, column.choices, dated)
            )
            self.editors[column.name] = editor
            editor.setText(opening)
            rows.addRow(label(column.name.capitalize()), editor)
            if column.help:
                rows.addRow("", label(column.help, tone="muted", scale=0.9, wrap=True))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("OK", QDialogButtonBox.ButtonRole.AcceptRole).setObjectName("primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        faults = [label(fault, tone="danger", wrap=True)] if fault else []
        heading = label(title, scale=1.2, bold=True, wrap=True)
        fill(QVBoxLayout(self), [heading, rows, *faults, buttons], margin=18, gap=12)

    def answers(self) -> dict[str, str] | None:
        accepted = self.exec()
        self.deleteLater()
        return {name: editor.text() for name, editor in self.editors.items()} if accepted else None
