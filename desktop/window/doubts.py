"""Asking about each of a plan's doubts once."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from ganttry.engine._problems import doubts_in
from ganttry.engine.tables._settings import with_settings

from ..dialogs.doubts import DoubtsDialog
from ..plan.open_plan import OpenPlan
from ..widgets.notice import Notice


class Doubts(QObject):
    """Those of a plan that is opened are asked at once. One that an edit raises is only offered,
    since the planner may be halfway through typing a row."""

    def __init__(self, plan: OpenPlan, notice: Notice, window: QWidget) -> None:
        super().__init__(window)
        self._plan, self._notice, self._window = plan, notice, window
        self._seen: set[str] = set()
        plan.opened.connect(self._ask_soon)
        plan.changed.connect(self._offer_soon)

    def ask(self) -> None:
        if not self._plan.locked and (doubts := doubts_in(self._plan.last_read.faults)):
            dialog = DoubtsDialog(self._window, doubts)
            dialog.accepted.connect(lambda: self._settle(dialog.answers))
            dialog.rejected.connect(self._offer)
            dialog.open()

    def _ask_soon(self) -> None:
        self._seen = self._open
        if self._seen:
            QTimer.singleShot(0, self, self.ask)

    def _offer_soon(self) -> None:
        """After whatever else the edit has to say."""
        if self._open - self._seen:
            QTimer.singleShot(0, self, self._offer)
        self._seen = self._open

    def _offer(self) -> None:
        for doubt in doubts_in(self._plan.last_read.faults)[:1]:
            words = f"{doubt.finding} As it stands, {doubt.readings[0][1]}."
            self._notice.say(words, "warning", ("Answer…", self.ask))

    def _settle(self, answers: dict[str, str]) -> None:
        self._plan.edit("Answer questions", with_settings(self._plan.document, answers))

    @property
    def _open(self) -> set[str]:
        return {doubt.setting.name for doubt in doubts_in(self._plan.last_read.faults)}
