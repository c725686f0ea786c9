"""The main window: the first screen or a plan's workspace, under the menus."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from ganttry.engine._plugins.registry import installed

from ..plan.task import Task
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.parts import fill
from .base_window import BaseWindow
from .menus import Menus
from .welcome import Welcome

_ROOMY = QSize(1500, 900)


class Window(BaseWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.setAcceptDrops(True)
        self.setWindowIcon(theme.logo())
        self.menus = Menus(self)
        self.welcome = Welcome(
            [
                (self.menus.open, "A saved plan, your ERP's export or any workbook"),
                (self.menus.open_folder, "One CSV file for each table"),
                (self.menus.new, "Type or paste the tables"),
                (self.menus.template, "To fill in with Excel, with help on each column"),
            ]
        )
        self._screens = QStackedWidget()
        self._screens.addWidget(self.welcome)
        self._screens.addWidget(self.workspace)
        self.setCentralWidget(centre := QWidget())
        fill(QVBoxLayout(centre), [self._screens, self.notice])

        self.welcome.chosen.connect(self.files.open)
        self.plan.opened.connect(self._show_screen)
        self.plan.status_changed.connect(self._show_title)
        self._show_screen()
        if problems := installed().problems:
            self.notice.say(problems[0].text, "danger", ("Plugins…", self.show_plugins))

    def show_up(self) -> None:
        """Where it was last or, the first time on a small screen, over all of it."""
        if not self.restoreGeometry(self.preferences.get("geometry", QByteArray())):
            room = self.screen().availableSize() * 0.92
            self.resize(_ROOMY.boundedTo(room))
            if self.size() != _ROOMY:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_paths(event.mimeData()):
            event.acceptProposedAction()
            QTimer.singleShot(0, self, partial(self._take, *paths))  # frees the file manager

    def closeEvent(self, event: QCloseEvent) -> None:
        if Task.awaited or not self.files.may_leave():
            event.ignore()
            return
        self.shut_down(keep_changes=False)
        self.preferences.set("geometry", self.saveGeometry())

    def _take(self, path: Path, *more: Path) -> None:
        """Files that fit the open plan's recipe bring it up to date."""
        may_update = self.has_plan and not self.plan.locked
        if self.menus.new_day.isEnabled() and self.menus.day.is_list(path):
            self.menus.day.take_lists(path, *more)
            return
        if may_update and self.menus.reimport.update_from(path, *more, only_exports=True):
            return
        if more:
            self.files.import_(path, *more)
        else:
            self.files.open(path)

    def _show_screen(self) -> None:
        if not self.has_plan:
            self.welcome.show_recent(self.preferences.recent)
        self._screens.setCurrentWidget(self.workspace if self.has_plan else self.welcome)
        self.menus.refresh()
        self._show_title()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.plan.name}[*] – Ganttry" if self.has_plan else "Ganttry[*]")
        self.setWindowModified(self.plan.modified)


def _dropped_paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
