"""The list in which reasons, changes and problems are shown."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QIcon, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from ganttry.engine import Problem

from . import theme
from .parts import Index

_LONGEST_LIST = 400
_MARGIN, _ICON = 10, 16
_WRAP = Qt.TextFlag.TextWordWrap

_WITHIN_A_VALUE = re.compile(r"(?<=\d) (?=(?:d|h|min|s)\b|/ )|(?<= /) ")


class Entry(NamedTuple):
    """One line of a list. `subject` is what a click on it stands for."""

    text: str
    subject: object = None
    icon: QIcon | None = None
    heading: bool = False


class _Wrapping(QStyledItemDelegate):
    """Measures and paints with the same rule, so that no last word is ever cut off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        item = self._view.item(index.row())
        box = self._text_box(item, QRect(0, 0, self._view.viewport().width(), 0))
        height = QFontMetrics(item.font()).boundingRect(box, _WRAP, _unbroken(item.text())).height()
        return QSize(0, height + _MARGIN)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item, colours = self._view.item(index.row()), theme.current()
        box = self._view.visualItemRect(item)
        if item.isSelected():
            painter.fillRect(box, QColor(colours.tint))
        item.icon().paint(painter, box.left() + _MARGIN, box.top() + _MARGIN // 2, _ICON, _ICON)
        painter.setFont(item.font())
        painter.setPen(QColor(colours.text))
        painter.drawText(self._text_box(item, box), _WRAP, _unbroken(item.text()))

    def _text_box(self, item: QListWidgetItem, box: QRect) -> QRect:
        indent = 0 if item.icon().isNull() else _ICON + 6
        return box.adjusted(_MARGIN + indent, _MARGIN // 2, -_MARGIN // 2, 0)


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
        self.setItemDelegate(_Wrapping(self))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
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


def _unbroken(text: str) -> str:
    """No line ends between a number and its unit, or between an order and its step."""
    return _WITHIN_A_VALUE.sub("\N{NO-BREAK SPACE}", text)


def problem_entries(problems: Iterable[Problem]) -> Iterable[Entry]:
    """Errors first."""
    colours = theme.current()
    for problem in sorted(problems, key=lambda problem: problem.warning):
        look = ("warning", colours.warning) if problem.warning else ("error", colours.danger)
        yield Entry(problem.text, problem, theme.icon(*look))
