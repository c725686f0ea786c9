"""New day, and taking filled-in dispatch lists. The shop's desk is loaded when they are used."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from ganttry.engine._progress import Cancelled

from ..plan.open_plan import OpenPlan
from ..system.preferences import Preferences
from .workspace import Workspace


class Day(QObject):
    beginning = Signal()
    """Whatever is being typed should reach the plan now."""

    def __init__(
        self, plan: OpenPlan, workspace: Workspace, preferences: Preferences, window: QWidget
    ) -> None:
        super().__init__(window)
        self._plan, self._workspace, self._preferences = plan, workspace, preferences
        self._window = window

    def begin(self, seconds: float, source: Path | None) -> None:
        from ..dialogs.new_day import ask_for_new_day

        self.beginning.emit()
        self._workspace.panels.why.stop_trying()  # remedies would take time from the search
        if ask_for_new_day(self._window, self._plan, self._folder, seconds, source):
            self._workspace.begin_comparing()

    def choose_lists(self) -> None:
        title = "Take filled-in dispatch lists"
        if names := QFileDialog.getOpenFileNames(self._window, title, self._folder, "*.xlsx")[0]:
            self.take_lists(*map(Path, names))

    def take_lists(self, *paths: Path) -> None:
        from ganttry.engine.shop._desk.floor import lists_command

        self.beginning.emit()
        if self._plan.catch_up():
            self._workspace.commands.run(lists_command(self._plan.study, paths))

    def is_list(self, path: Path) -> bool:
        from ganttry.engine.shop._desk.filled_lists import is_filled_list

        with suppress(Cancelled):
            return self._plan.wait(f"Reading {path.name}…", partial(is_filled_list, path))
        return False

    @property
    def _folder(self) -> str:
        return self._preferences.get("folder", str(Path.home()))
