"""The main window: the first screen or a plan's workspace, under the menus."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from ganttry.engine import Kind, Study
from ganttry.engine._plugins.claims import kind_of, mark_of, marked
from ganttry.engine._plugins.missing import MissingKind
from ganttry.engine._plugins.registry import installed
from ganttry.engine._progress import Cancelled
from ganttry.engine.tables._table import Mark

from ..dialogs.plugins import PluginsDialog
from ..dialogs.unexpected_errors import UnexpectedErrors
from ..plan.autosave import Autosave
from ..plan.background import Background
from ..plan.open_plan import OpenPlan
from ..plan.solve_run import SolveRun
from ..plan.task import Task
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.notice import Notice
from ..widgets.parts import fill
from ..widgets.progress import wait_for
from .doubts import Doubts
from .files import Files
from .menus import Menus
from .recovery import Recovery
from .solve_bar import SolveControls
from .welcome import Welcome
from .workspace import Workspace

_ROOMY = QSize(1500, 900)


class Window(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(theme.logo())
        self.preferences = preferences
        self.scheme = preferences.get("theme", theme.SCHEMES[0])
        theme.apply(self.scheme)
        self.plan = OpenPlan(_nothing(), Background(self), self, wait_for)
        self.run = SolveRun(self.plan, self)
        self.notice = Notice()
        self.files = Files(self.plan, self.notice, preferences, self)
        self.doubts = Doubts(self.plan, self.notice, self)
        self.autosave = Autosave(self.plan, self.files.watch, self)
        self.recovery = Recovery(self.plan, self.files, self.autosave, self.notice, self)
        self.errors = UnexpectedErrors(self.autosave, self.notice, self)
        self.controls = SolveControls(self.plan, self.run, self.notice, preferences)
        self.workspace = Workspace(self.plan, self.run, self.controls, self.notice, preferences)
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
        self.files.saving.connect(self.workspace.tables.finish_typing)
        self.plan.background.failed.connect(self.notice.complain)
        self.plan.background.started.connect(self.notice.progress.follow)
        self.plan.opened.connect(self._show_screen)
        self.plan.changed.connect(self._report_missing_plugin)
        self.plan.status_changed.connect(self._show_title)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._show_screen()
        if problems := installed().problems:
            self.notice.say(problems[0].text, "danger", ("Plugins…", self.show_plugins))

    @property
    def has_plan(self) -> bool:
        return bool(self.plan.name)

    def show_up(self) -> None:
        """Where it was last or, the first time on a small screen, over all of it."""
        if not self.restoreGeometry(self.preferences.get("geometry", QByteArray())):
            room = self.screen().availableSize() * 0.92
            self.resize(_ROOMY.boundedTo(room))
            if self.size() != _ROOMY:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def close_plan(self) -> None:
        if self.files.may_leave():
            self.plan.open(_nothing(), "")

    def show_plugins(self) -> None:
        self.workspace.tables.finish_typing()
        dialog = PluginsDialog(self)
        dialog.reloaded.connect(partial(self._follow_plugins, mark_of(self.plan.last_read.kind)))
        dialog.exec()
        dialog.deleteLater()

    def set_theme(self, scheme: str) -> None:
        self.scheme = scheme
        self.preferences.set("theme", scheme)
        self._apply_theme()

    def shut_down(self, *, keep_changes: bool) -> None:
        """End all work. With `keep_changes`, what is unsaved is offered at the next start."""
        self.files.saving.emit()
        self.autosave.close(keep=keep_changes)
        self.run.abandon()
        self.files.watch.close()
        self.plan.background.close()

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
        if may_update and self.menus.reimport.update_from(path, *more, only_exports=True):
            return
        if more:
            self.files.import_(path, *more)
        else:
            self.files.open(path)

    def _follow_plugins(self, mark: Mark) -> None:
        """A plan whose plugin has come or gone is opened afresh, with its unsaved changes."""
        plan = self.plan
        document = marked(plan.document, mark)
        if _need(kind_of(document)) == _need(plan.last_read.kind):
            plan.changed.emit()
            return
        was_modified = plan.modified
        try:
            plan.open(
                wait_for("Reading the tables…", partial(Study.of, document)), plan.name, plan.path
            )
        except Cancelled:
            return
        if was_modified:
            plan.mark_modified()
            self.autosave.write_soon()

    def _report_missing_plugin(self) -> None:
        if need := _need(self.plan.last_read.kind):
            words = f"{need} Its tables can be edited and saved."
            self.notice.keep(words, "danger", ("Plugins…", self.show_plugins))

    def _apply_theme(self) -> None:
        theme.apply(self.scheme)
        self.run.progressed.emit()
        self.update()

    def _show_screen(self) -> None:
        if not self.has_plan:
            self.welcome.show_recent(self.preferences.recent)
        self._screens.setCurrentWidget(self.workspace if self.has_plan else self.welcome)
        self.menus.refresh()
        self._show_title()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.plan.name}[*] – Ganttry" if self.has_plan else "Ganttry[*]")
        self.setWindowModified(self.plan.modified)


def _nothing() -> Study:
    """What stands in for a plan behind the first screen."""
    kind = installed().kinds[0]
    return Study.of(kind.blank(), kind)


def _need(kind: Kind[Any, Any]) -> str:
    """Which plugin a plan is waiting for, in a sentence, if any."""
    return kind.need if isinstance(kind, MissingKind) else ""


def _dropped_paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
