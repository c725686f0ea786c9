"""Questions to the planner, and the list in which findings are shown."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Problem

from . import theme
from .parts import fill, label, literal

_LONGEST_LIST = 400


class Entry(NamedTuple):
    """One line of a list. `subject` is what a click on it stands for."""

    text: str
    subject: object = None
    icon: QIcon | None = None
    heading: bool = False


class EntryList(QListWidget):
    chosen = Signal(object)
    """The subject of the entry that was clicked, or reached with the keyboard."""
    opened = Signal(object)
    """The subject of the entry that was double-clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("list")
        self.setWordWrap(True)
        self._entries: list[Entry] = []
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSpacing(5)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        self.itemDoubleClicked.connect(self._open)

    def show_entries(self, entries: Iterable[Entry], otherwise: str = "") -> None:
        entries = iter(entries)
        self._entries = list(islice(entries, _LONGEST_LIST)) or [Entry(otherwise)]
        if more := sum(1 for _ in entries):
            self._entries.append(Entry(f"… and {more:,} more"))
        self.clear()
        bold = self.font()
        bold.setWeight(bold.Weight.DemiBold)
        for entry in self._entries:
            item = QListWidgetItem(entry.text, self)
            if entry.icon:
                item.setIcon(entry.icon)
            if entry.heading:
                item.setFont(bold)
            if entry.subject is None:
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)

    def _choose(self, item: QListWidgetItem) -> None:
        if (subject := self._entries[self.row(item)].subject) is not None:
            self.chosen.emit(subject)

    def _open(self, item: QListWidgetItem) -> None:
        if (subject := self._entries[self.row(item)].subject) is not None:
            self.opened.emit(subject)


def problem_entries(problems: Iterable[Problem]) -> Iterable[Entry]:
    """Errors first."""
    colours = theme.current()
    for problem in sorted(problems, key=lambda problem: problem.warning):
        look = ("warning", colours.warning) if problem.warning else ("error", colours.danger)
        yield Entry(problem.text, problem, theme.icon(*look))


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
