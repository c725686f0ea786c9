"""Toolbars that keep every button in reach on a small screen."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

_Style = Qt.ToolButtonStyle


class Toolbar(QToolBar):
    """Among the entries, None is a separator.

    Where room is short, the groups of actions in `terse` give up their text, one after another.
    """

    def __init__(self, *entries: QAction | QWidget | None) -> None:
        self.terse: Sequence[Sequence[QAction]] = ()
        self._fitted = 0, 0
        super().__init__(movable=False, iconSize=QSize(18, 18))
        self.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        for entry in entries:
            if entry is None:
                self.addSeparator()
            elif isinstance(entry, QAction):
                self.addAction(entry)
            else:
                self.addWidget(entry)

    def event(self, event: QEvent) -> bool:
        if self.terse and event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fit()
        return super().event(event)

    @property
    def _widths(self) -> tuple[int, int]:
        """What it has, and what it needs."""
        return self.width(), self.sizeHint().width()

    def _fit(self) -> None:
        if self._widths == self._fitted:
            return
        for group in self.terse:
            self._dress(group, _Style.ToolButtonTextBesideIcon)
        for group in self.terse:
            if self.sizeHint().width() > self.width():
                self._dress(group, _Style.ToolButtonIconOnly)
        self._fitted = self._widths

    def _dress(self, actions: Sequence[QAction], style: _Style) -> None:
        for each in actions:
            if isinstance(button := self.widgetForAction(each), QToolButton):
                button.setToolButtonStyle(style)
        if layout := self.layout():
            layout.invalidate()


def spring() -> QWidget:
    made = QWidget()
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    return made
