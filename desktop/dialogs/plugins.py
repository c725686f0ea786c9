"""The Plugins dialog: what each plugin brings, why any did not load, and its switch."""

from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QColor, QDesktopServices, QGuiApplication
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import InputError
from ganttry.engine._plugins.folders import plugin_folder
from ganttry.engine._plugins.plugin import Plugin
from ganttry.engine._plugins.registry import installed, reload, switch

from ..widgets import theme
from ..widgets.entries import Entry, EntryList
from ..widgets.parts import fill, label
from ..wording import plugins as facts
from .question import ask

_ROW_HEIGHT = 28
_INTRODUCTION = (
    "Untick a plugin to switch it off. A plugin is a program that runs with your rights, so "
    "install only those that you trust."
)


class PluginsDialog(QDialog):
    reloaded = Signal()
    """The installed kinds, solvers and formats may be others now."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plugins")
        self.resize(900, 580)
        self.names, self.details = _plugin_list(), EntryList()
        folder = label(
            f"Plugins of a single .py file go in {plugin_folder()}", tone="muted", wrap=True
        )
        folder.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = QDialogButtonBox()
        for text, slot in (("Open the folder", self._open_folder), ("Look again", self._reload)):
            button = buttons.addButton(text, QDialogButtonBox.ButtonRole.ResetRole)
            button.setAutoDefault(False)
            button.clicked.connect(slot)
        buttons.addButton("Close", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        heading = label("Plugins", scale=1.2, bold=True)
        lists = fill(QHBoxLayout(), [self.names, self.details], gap=10)
        parts: list[QWidget | QHBoxLayout] = [
            heading,
            label(_INTRODUCTION, wrap=True),
            lists,
            folder,
            buttons,
        ]
        fill(QVBoxLayout(self), parts, margin=18, gap=12).setStretch(2, 1)
        self.names.currentItemChanged.connect(self._show_details)
        self.names.itemChanged.connect(self._ticked)
        self._list(chosen="")

    def _list(self, chosen: str) -> None:
        """Without a chosen plugin, the first that has trouble is shown."""
        self.names.clear()
        self._plugins = plugins = installed().plugins
        self.names.addTopLevelItems([_row(plugin) for plugin in plugins])
        shown = (
            at
            for at, p in enumerate(plugins)
            if (p.name == chosen if chosen else facts.troubles(p))
        )
        self.names.setCurrentIndex(self.names.model().index(next(shown, 0), 0))

    def _show_details(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.details.show_entries(_details(self._plugins[self.names.indexOfTopLevelItem(item)]))

    def _ticked(self, item: QTreeWidgetItem) -> None:
        self.names.setCurrentItem(item)
        try:
            switch(item.text(0), item.checkState(0) is Qt.CheckState.Checked)
        except InputError as error:
            ask(self, "The plugin was not switched", str(error), refusal="Close")
        QTimer.singleShot(0, self, self._reload)  # the item must outlive its own signal

    def _reload(self) -> None:
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            reload()
        finally:
            QGuiApplication.restoreOverrideCursor()
        item = self.names.currentItem()
        self._list(item.text(0) if item else "")
        self.reloaded.emit()

    def _open_folder(self) -> None:
        try:
            plugin_folder().mkdir(parents=True, exist_ok=True)
        except OSError as error:
            ask(self, "The folder cannot be made", str(error), refusal="Close")
        else:
            QDesktopServices.openUrl(QUrl.fromLocalFile(plugin_folder()))


def _plugin_list() -> QTreeWidget:
    names = QTreeWidget()
    names.setObjectName("list")
    names.setHeaderLabels(["Plugin", "Version", "State"])
    names.setRootIsDecorated(False)
    names.setFixedWidth(340)
    names.header().setStretchLastSection(False)
    names.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    names.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return names


def _row(plugin: Plugin) -> QTreeWidgetItem:
    item = QTreeWidgetItem([plugin.name, plugin.version, facts.state(plugin).capitalize()])
    item.setCheckState(0, Qt.CheckState.Checked if plugin.on else Qt.CheckState.Unchecked)
    item.setSizeHint(0, QSize(0, _ROW_HEIGHT))
    if not plugin.can_switch:
        item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
        item.setToolTip(0, "It cannot be switched off.")
    colours = theme.current()
    item.setForeground(2, QColor(colours.danger if facts.troubles(plugin) else colours.muted))
    return item


def _details(plugin: Plugin) -> Iterator[Entry]:
    yield Entry(f"{plugin.name} {plugin.version}", heading=True)
    yield Entry(f"Origin: {plugin.origin}")
    for trouble in facts.troubles(plugin):
        yield Entry(trouble, icon=theme.icon("error", theme.current().danger))
    if not plugin.on:
        yield Entry("It is switched off, so nothing that it brings is offered.")
    yield from map(Entry, facts.contents(plugin))
    for solver in plugin.solvers:
        yield Entry(f"{solver.title} ({solver.name})", heading=True)
        lines = (solver.summary, facts.features(solver), *facts.options(solver))
        yield Entry("\n".join(filter(None, lines)))
