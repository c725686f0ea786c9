"""The menu bar and the toolbar, and which of their entries apply."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from ganttry.engine._scenarios import left_out
from ganttry.engine.shop._kind import ShopKind
from ganttry.resources import EXAMPLES

from ..dialogs.help import GETTING_STARTED, KEYS, show_about, show_help
from ..dialogs.question import ask
from ..dialogs.reimport import Reimport
from ..widgets import theme
from ..widgets.parts import action, literal
from ..widgets.toolbars import Toolbar, spring
from .base_window import BaseWindow
from .day import Day
from .printing import show_printing

_Keys = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(self, window: BaseWindow) -> None:
        super().__init__(window)
        self._window = window
        self._commands: list[QAction] = []
        files, plan, space = window.files, window.plan, window.workspace
        self.new = action(self, "&New…", files.new, "new", _Keys.New)
        self.open = action(self, "&Open…", files.choose_file, "open", _Keys.Open)
        self.open_folder = action(self, "Open a &folder…", files.choose_folder, "folder")
        self._dates = action(self, "Export planned &dates for the ERP…", files.export_dates)
        self.template = action(self, "Save an empty &workbook…", files.save_template, "workbook")
        self.save = action(self, "&Save", files.save, "save", _Keys.Save)
        self.undo = action(self, "Undo", plan.undo, "undo", _Keys.Undo)
        self.redo = action(self, "Redo", plan.redo, "redo", _Keys.Redo)
        for each in (self.undo, self.redo):
            each.setIconText(each.text())
        self._need_plan = [self.save, window.controls.go, *space.page_actions, space.compare]
        self.reimport = Reimport(plan, window.notice, window.preferences, window)
        self.reimport.beginning.connect(files.saving)
        self.reimport.repair_asked.connect(space.repair.trigger)
        self._reimport = action(
            self, "Re-import the order &list…", self.reimport.choose_file, keys="Ctrl+I"
        )
        self.day = Day(plan, space, window.preferences, window)
        self.day.beginning.connect(files.saving)
        self.new_day = action(self, "New &day…", self._begin_day, "calendar", "Ctrl+T")
        self.new_day.setIconText("New day")
        self._lists = action(self, "Take filled-in dispatch &lists…", self.day.choose_lists)
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        self._add_planning_menus()
        self._add_help_menu()
        self._add_toolbar()
        plan.status_changed.connect(self.refresh)
        plan.changed.connect(self.refresh)

    def refresh(self) -> None:
        plan, is_open = self._window.plan, self._window.has_plan
        self.tools.setVisible(is_open)
        for each in self._need_plan:
            each.setEnabled(is_open)
        for each, can, what in (
            (self.undo, plan.history.canUndo(), plan.history.undoText()),
            (self.redo, plan.history.canRedo(), plan.history.redoText()),
        ):
            each.setEnabled(can and not plan.locked)
            each.setText(f"{each.iconText()} {literal(what)}".strip())
        can_repair = plan.last_read.schedule is not None and not plan.locked
        self._window.workspace.repair.setEnabled(can_repair)
        self._window.workspace.chances.setEnabled(
            is_open and isinstance(plan.last_read.kind, ShopKind)
        )
        is_shop = isinstance(plan.last_read.kind, ShopKind)
        for each in (self._dates, self.new_day, self._lists):
            each.setEnabled(can_repair and is_shop)
        for each in (self.new_day, self._lists):
            each.setVisible(is_shop)
        for each in (self._reimport, self._window.workspace.clear):
            each.setEnabled(is_open and not plan.locked)

    def _menu(self, title: str, *entries: QAction | QMenu | None) -> QMenu:
        menu = self._window.menuBar().addMenu(title)
        for entry in entries:
            if isinstance(entry, QMenu):
                menu.addMenu(entry)
            elif entry:
                menu.addAction(entry)
            else:
                menu.addSeparator()
        return menu

    def _add_file_menu(self) -> None:
        window, files = self._window, self._window.files
        self.recent, examples = QMenu("Open &recent", window), QMenu("&Examples", window)
        self.recent.aboutToShow.connect(self._list_recent)
        for _, group in groupby(EXAMPLES, lambda example: example.group):
            examples.addSeparator()
            examples.addActions([action(self, e.title, partial(files.open, e.path)) for e in group])
        writing = [
            action(self, "Save &as…", files.save_as, keys="Ctrl+Shift+S"),
            action(self, "E&xport…", partial(self._export, files.export), "export", "Ctrl+E"),
            action(self, "Export CSV &tables…", partial(self._export, files.export_folder)),
        ]
        self.printing = printing = action(
            self, "&Print or export a chart or report…", self._print, "print", "Ctrl+P"
        )
        close = action(self, "&Close", window.close_plan, keys=_Keys.Close)
        self._need_plan += [*writing, printing, close]
        self._menu(
            "&File",
            *(self.new, self.open, self.open_folder, self.recent, examples),
            action(self, "&Import…", files.choose_export, "wand"),
            self._reimport,
            action(self, "Reco&ver unsaved work…", window.recovery.offer),
            *(None, self.save, *writing, self._dates, self.template, None, printing),
            *(None, action(self, "Plu&gins…", window.show_plugins)),
            *(None, close, action(self, "&Quit", window.close, keys="Ctrl+Q")),
        )

    def _add_edit_menu(self) -> None:
        find = self._window.workspace.find_order
        self._need_plan.append(find)
        self._edit = self._menu("&Edit", self.undo, self.redo, None, find, None)
        self._edit.aboutToShow.connect(self._list_table_edits)

    def _add_planning_menus(self) -> None:
        go, space = self._window.controls.go, self._window.workspace
        repairs, bar = (space.repair, space.schedule.auto_repair), space.scenarios
        self._need_plan += [space.schedule.auto_repair, bar.ghosts]
        self.schedule = self._menu(
            "&Schedule", go, space.clear, None, *repairs, None, self.new_day, self._lists
        )
        self.schedule.aboutToShow.connect(self._list_commands)
        scenarios = bar.new, bar.rename, bar.delete
        self._menu("&What if", space.compare, bar.ghosts, None, *scenarios, None, space.chances)

    def _add_help_menu(self) -> None:
        window = self._window
        self._menu(
            "&Help",
            action(self, "&Getting started", partial(show_help, window, GETTING_STARTED)),
            action(self, "Mouse and &keyboard", partial(show_help, window, KEYS), keys="F1"),
            None,
            action(self, "Show the &log", window.errors.show_log),
            action(self, "&About Ganttry", partial(show_about, window)),
        )

    def _add_toolbar(self) -> None:
        controls, space = self._window.controls, self._window.workspace
        files, history = (self.new, self.open, self.save), (self.undo, self.redo)
        self.tools = Toolbar(
            *(*files, None, *history, None, *space.page_actions, None, space.compare, self.new_day),
            *(spring(), controls, controls.go),
        )
        self.tools.terse = history, files, space.page_actions
        self.tools.widgetForAction(controls.go).setObjectName("primary")
        self.tools.setObjectName("main")
        self.tools.toggleViewAction().setVisible(False)
        self._window.addToolBar(self.tools)

    def _add_view_menu(self) -> None:
        window, space, page = self._window, self._window.workspace, self._window.workspace.schedule
        themes, group = QMenu("&Theme", window), QActionGroup(self)
        for scheme in theme.SCHEMES:
            choose, chosen = partial(window.set_theme, scheme), scheme == window.scheme
            themes.addAction(group.addAction(action(self, scheme, choose, checked=chosen)))
        styling = page.styling
        views = page.next_view, page.two_views, page.zoom_in, page.zoom_out, page.fit
        pages, colours = (
            (*space.page_actions, space.show_panels),
            (page.critical, styling.colours.menuAction(), styling.filter, styling.fold),
        )
        self._need_plan += [space.show_panels, *views, *colours]
        self._menu("&View", *pages, None, *views, None, *colours, None, themes)

    def _begin_day(self) -> None:
        self.day.begin(self._window.controls.limit.value(), self._window.files.source)

    def _export(self, export: Callable[[], None]) -> None:
        words = left_out(self._window.plan.document, suffix="")
        if not words or ask(self._window, "An export has one scenario", words, ["Export"]):
            export()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.preferences.recent:
            opener = partial(self._window.files.open, path)
            self.recent.addAction(action(self.recent, literal(str(path)), opener))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _list_table_edits(self) -> None:
        if grid := self._window.workspace.tables.grid:
            for each in grid.actions():
                is_editable = grid.isVisible() and grid.isEnabled()
                (self._edit.addAction if is_editable else self._edit.removeAction)(each)

    def _list_commands(self) -> None:
        for each in self._commands:
            self.schedule.removeAction(each)
            (each.menu() or each).deleteLater()
        space = self._window.workspace
        self._commands = space.commands.entries(self.schedule, space.schedule.focus())

    def _print(self) -> None:
        window = self._window
        show_printing(
            window, window.plan, window.workspace, window.files, window.notice, window.preferences
        )
