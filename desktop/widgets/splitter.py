"""Parts of the layout that stay as the planner left them, from one day to the next."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter

from ..system.preferences import Preferences


def remember_switch(switch: QAction, preferences: Preferences, key: str) -> None:
    switch.setChecked(preferences.get(key, switch.isChecked()))
    switch.toggled.connect(partial(preferences.set, key))


class Splitter(QSplitter):
    """It remembers where it was dragged to, but not the sizes that the window gives it."""

    def __init__(self, orientation: Qt.Orientation, preferences: Preferences, key: str) -> None:
        super().__init__(orientation, handleWidth=1, childrenCollapsible=False)
        self._preferences, self._key = preferences, key
        self.splitterMoved.connect(self._remember)

    def recall(self, otherwise: Sequence[int]) -> None:
        if not self.restoreState(self._preferences.get(self._key, QByteArray())):
            self.setSizes(list(otherwise))

    def _remember(self) -> None:
        self._preferences.set(self._key, self.saveState())
