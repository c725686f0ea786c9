"""Typing one value. Any text may be typed; a list or a calendar helps where there is one."""

import re
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QDate, Qt, QTime, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCalendarWidget,
    QCompleter,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QTimeEdit,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from ganttry.engine.tables import CellType, Column

from ..widgets import theme
from ..widgets.parts import fill, label, literal

_LONGEST_MENU = 30


class ValueEditor(QLineEdit):
    chosen = Signal()
    """A whole value was picked from the list or the calendar."""

    def __init__(
        self, column: Column, choices: Sequence[str], dated: bool, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._is_list = column.type is CellType.NAMES
        self._has_calendar = column.type is CellType.TIME and dated
        self._choices = list(choices)
        if self._choices:
            completer = QCompleter(self._choices, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.setCompleter(completer)
        if self._choices or self._has_calendar:
            icon = theme.icon("calendar" if self._has_calendar else "down")
            opener = self.addAction(icon, QLineEdit.ActionPosition.TrailingPosition)
            opener.triggered.connect(self.drop_down)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.drop_down()
        else:
            super().keyPressEvent(event)

    def drop_down(self) -> None:
        if self._has_calendar or 0 < len(self._choices) <= _LONGEST_MENU:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            (self._add_calendar if self._has_calendar else self._add_choices)(menu)
            menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        elif completer := self.completer():
            completer.setCompletionPrefix("")
            completer.complete()

    def _entries(self) -> list[str]:
        return [entry.strip() for entry in self.text().split(";") if entry.strip()]

    def _add_choices(self, menu: QMenu) -> None:
        for choice in self._choices:
            entry = menu.addAction(literal(choice), partial(self._pick, choice))
            entry.setCheckable(self._is_list)
            entry.setChecked(any(_is_about(each, choice) for each in self._entries()))

    def _pick(self, choice: str) -> None:
        if self._is_list:
            others = [entry for entry in self._entries() if not _is_about(entry, choice)]
            choice = "; ".join(others if others != self._entries() else [*others, choice])
        self.setText(choice)
        self.chosen.emit()

    def _add_calendar(self, menu: QMenu) -> None:
        calendar, hour, panel = QCalendarWidget(), QTimeEdit(), QWidget()
        hour.setDisplayFormat("HH:mm")
        calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        calendar.setSelectedDate(QDate.fromString(self.text()[:10], Qt.DateFormat.ISODate))
        if typed := re.search(r"(\d\d?):(\d\d)", self.text()):
            hour.setTime(QTime(int(typed[1]), int(typed[2])))
        time_row = fill(QHBoxLayout(), [label("Time of day"), hour, None], gap=8)
        fill(QVBoxLayout(panel), [time_row, calendar], margin=6, gap=6)

        def pick(day: QDate) -> None:
            menu.close()
            self._pick(f"{day.toString(Qt.DateFormat.ISODate)} {hour.time().toString('HH:mm')}")

        calendar.clicked.connect(pick)
        calendar.activated.connect(pick)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(panel)
        menu.addAction(holder)


def _is_about(entry: str, name: str) -> bool:
    """With or without an amount: `Welding x2`, `Steel: 2.5`."""
    return bool(re.fullmatch(rf"{re.escape(name)}(\s*:.*|\s+[x×*]\s*\d+)?", entry))
