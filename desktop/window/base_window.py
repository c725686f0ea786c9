"""The parts of the main window and what can be done to it, for the menus to call on."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow

from ganttry.engine import Study
from ganttry.engine._plugins.claims import kind_of, mark_of, marked, plugin_needed
from ganttry.engine._plugins.registry import installed
from ganttry.engine._progress import Cancelled
from ganttry.engine._study import plugin_awaited
from ganttry.engine.tables._table import Mark

from ..dialogs.plugins import PluginsDialog
from ..dialogs.unexpected_errors import UnexpectedErrors
from ..plan.autosave import Autosave
from ..plan.background import Background
from ..plan.open_plan import OpenPlan
from ..plan.solve_run import SolveRun
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.notice import Notice
from ..widgets.progress import wait_for
from .doubts import Doubts
from .files import Files
from .recovery import Recovery
from .solve_bar import SolveControls
from .warming import WarmingUp
from .workspace import Workspace


class BaseWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.scheme = preferences.get("theme", theme.SCHEMES[0])
        theme.apply(self.scheme)
        self.plan = OpenPlan(_nothing(), Background(self), self, wait_for)
        self.run = SolveRun(self.plan, self)
        self.notice = Notice()
        self.warming_up = WarmingUp(self.plan)
        self.notice.add_status(self.warming_up)
        self.files = Files(self.plan, self.notice, preferences, self)
        self.doubts = Doubts(self.plan, self.notice, self)
        self.autosave = Autosave(self.plan, self.files.watch, self)
        self.recovery = Recovery(self.plan, self.files, self.autosave, self.notice, self)
        self.errors = UnexpectedErrors(self.autosave, self.notice, self)
        self.controls = SolveControls(self.plan, self.run, self.notice, preferences)
        self.workspace = Workspace(self.plan, self.run, self.controls, self.notice, preferences)
        self.files.saving.connect(self.workspace.tables.finish_typing)
        self.plan.background.failed.connect(self.notice.complain)
        self.plan.background.started.connect(self.notice.progress.follow)
        self._plugin_needed = ""
        self.plan.changed.connect(self._report_missing_plugin)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    @property
    def has_plan(self) -> bool:
        return bool(self.plan.name)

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
        self.warming_up.stop()
        self.files.watch.close()
        self.plan.background.close()

    def _follow_plugins(self, mark: Mark) -> None:
        """A plan whose plugin has come or gone is opened afresh, with its unsaved changes."""
        plan = self.plan
        document = marked(plan.document, mark)
        if plugin_needed(kind_of(document), document) == self._plugin_needed:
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
        need = plugin_awaited(self.plan.last_read)
        if self._plugin_needed and not need:
            self.notice.keep("")
        self._plugin_needed = need
        if need:
            words = f"{need} Its tables can be edited and saved."
            self.notice.keep(words, "danger", ("Plugins…", self.show_plugins))

    def _apply_theme(self) -> None:
        theme.apply(self.scheme)
        self.run.progressed.emit()
        self.update()


def _nothing() -> Study:
    """What stands in for a plan behind the first screen."""
    kind = installed().kinds[0]
    return Study.of(kind.blank(), kind)
