"""A question to the planner."""

from collections.abc import Sequence

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QVBoxLayout,
    QWidget,
)

from ..widgets.entries import Entry, EntryList
from ..widgets.parts import fill, label, literal


def ask(
    parent: QWidget,
    title: str,
    text: str,
    answers: Sequence[str] = (),
    entries: Sequence[Entry] = (),
    refusal: str = "Cancel",
) -> str | None:
    """The answer chosen, or None. The first one is the default."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(560 if entries else 420)
    buttons = QDialogButtonBox()
    for number, answer in enumerate(answers, 1):
        button = buttons.addButton(literal(answer), QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(lambda *_, number=number: dialog.done(number))
        if number == 1:
            button.setObjectName("primary")
            button.setDefault(True)
    buttons.addButton(refusal, QDialogButtonBox.ButtonRole.RejectRole)
    buttons.rejected.connect(dialog.reject)
    parts: list[QWidget] = [label(title, scale=1.2, bold=True, wrap=True), label(text, wrap=True)]
    if entries:
        listed = EntryList()
        listed.show_entries(entries)
        parts.append(listed)
    fill(QVBoxLayout(dialog), [*parts, buttons], margin=18, gap=12)
    number = dialog.exec()
    dialog.deleteLater()
    return answers[number - 1] if number else None
