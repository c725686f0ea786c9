"""Asking how the tables are meant, where they can be read in two ways."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine._problems import Doubt
from ganttry.engine.tables import CellType

from ..widgets.parts import fill, label, literal

_WIDTH, _TALLEST = 660, 520


class DoubtsDialog(QDialog):
    def __init__(self, parent: QWidget, doubts: Sequence[Doubt]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title := "How are the tables meant?")
        self._questions = [_Question(doubt) for doubt in doubts]
        fill(QVBoxLayout(content := QWidget()), [*self._questions, None], gap=18)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(content)
        area.setMinimumSize(_WIDTH, min(_TALLEST, content.heightForWidth(_WIDTH) + 8))
        buttons = QDialogButtonBox()
        accept = buttons.addButton("Use these answers", QDialogButtonBox.ButtonRole.AcceptRole)
        accept.setObjectName("primary")
        buttons.addButton("Later", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        words = "Each reading gives another schedule. Your answers are kept in the table Settings."
        heading = [label(title, scale=1.2, bold=True), label(words, tone="muted", wrap=True)]
        fill(QVBoxLayout(self), [*heading, area, buttons], margin=18, gap=12)

    @property
    def answers(self) -> dict[str, str]:
        """By the names of their settings."""
        return {question.setting: question.answer for question in self._questions}


class _Question(QWidget):
    def __init__(self, doubt: Doubt) -> None:
        super().__init__()
        self.setting = doubt.setting.name
        self._values: dict[QRadioButton, Callable[[], str]] = {}
        layout = fill(QVBoxLayout(self), [label(doubt.finding, bold=True, wrap=True)], gap=5)
        for value, effect in doubt.readings:
            button = QRadioButton(literal(effect[0].upper() + effect[1:]))
            button.setToolTip(f'Sets "{self.setting}" to "{value}"')
            row = fill(QHBoxLayout(), [button], gap=8)
            if self._values and doubt.setting.type is not CellType.CHOICE:
                row.addWidget(editor := QLineEdit(value))
                editor.setMaximumWidth(80)
                editor.textEdited.connect(button.click)
                self._values[button] = editor.text
            else:
                self._values[button] = value.strip
            row.addStretch(1)
            layout.addLayout(row)
        next(iter(self._values)).setChecked(True)

    @property
    def answer(self) -> str:
        return next(value() for button, value in self._values.items() if button.isChecked())
