"""The Help menu's pages: getting started, the mouse and the keyboard, and About."""

import platform
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from importlib.metadata import version

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QMainWindow,
    QMenu,
    QTabWidget,
    QTextBrowser,
    QVBoxLayout,
)

from ..widgets import theme
from ..widgets.parts import fill
from .question import ask

_Lines = Sequence[tuple[str, str]]
GETTING_STARTED, KEYS = "Getting started", "Mouse and keyboard"

_STEPS: Mapping[str, _Lines] = {
    "Make a plan": (
        ("Try one", "File > Examples has plans of every kind, ready to solve."),
        (
            "Bring your own",
            "File > Open reads a workbook or a CSV file. The columns job, step, machine and "
            "duration are enough. File > Save an empty workbook is a template for all the rest.",
        ),
        (
            "Or type it",
            "File > New, then type or paste into the Tables. A shop needs only Routes; Jobs adds "
            "due dates, and the setting start turns plain numbers into dates and hours. Bold "
            "columns are required, and the line under a table explains each cell.",
        ),
    ),
    "Schedule it": (
        ("Solve", "The chart shows each better schedule. Stop keeps the best so far."),
        ("Ask why", "Click a bar, and the Why panel tells what it waited for."),
        (
            "Drag",
            "Other work gives way, and you see what would move before you let go. Undo takes "
            "back any step, even a whole solve.",
        ),
        ("React", "Right-click the chart for pins, a breakdown, a rush order or progress."),
        ("New day", "It takes fresh orders and the floor's lists, and replans calmly."),
        ("Compare", "What if copies the plan as a scenario. Change it, solve it, see what moves."),
    ),
    "Hand it on": (
        ("Print", "File > Print has charts, dispatch lists, late orders and calendars."),
        ("Keep", "Save writes one file with every scenario. Export writes a workbook."),
    ),
}
_GESTURES: Mapping[str, _Lines] = {
    "On the chart": (
        ("Click, or arrows", "Select a bar, a cell or a path"),
        ("Double-click", "Select its whole job, or open a batch"),
        ("Space", "Open or close the batches of the selected bar's row"),
        ("Ctrl+click, Shift+arrows", "Select several. Shift+drag draws a box round them."),
        ("Drag, or Ctrl+arrows", "Move the selection. After the arrows, Enter drops it."),
        ("… with Shift", "Move its whole job, or a path from that place on"),
        ("… with Alt", "Move without snapping"),
        ("Up, Down", "Go from dot to dot along a path. A dot moves it from there on."),
        ("Esc", "Cancel a drag, or clear the selection"),
        ("Right-click", "Pins, disruptions and repairs, with the letters that run them"),
        ("P, U", "Pin or unpin the selection"),
        ("Green, amber, red", "A drop does no harm, makes something worse, or cannot be"),
        ("Drag the background", "Pan. Shift+wheel scrolls through time."),
        ("Ctrl+wheel, or a pinch", "Zoom"),
    ),
    "In a table": (
        ("Type, or F2", "Edit a cell"),
        ("Alt+Down", "Open the list or the calendar of the cell being edited"),
        ("Ctrl+X, Ctrl+C, Ctrl+V", "Cut, copy and paste blocks, also with Excel"),
        ("Del", "Clear cells"),
        ("Ctrl+Enter", "Add a row below"),
        ("Ctrl+D", "Duplicate rows"),
        ("Ctrl+Del", "Delete rows"),
    ),
}


def show_help(window: QMainWindow, page: str) -> None:
    """It stays open beside the work."""
    dialog = window.findChild(HelpDialog) or HelpDialog(window)
    dialog.turn_to(page)
    dialog.show()
    dialog.activateWindow()


def show_about(window: QMainWindow) -> None:
    words = (
        "Production scheduling on the desktop: solve in seconds, then drag the chart.\n\n"
        "The manual is the docs folder of Ganttry's source.\n\n"
        f"Python {platform.python_version()}, Qt {qVersion()}, {platform.system()}"
    )
    ask(window, f"Ganttry {version('ganttry')}", words, refusal="Close")


class HelpDialog(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Ganttry help")
        self.resize(720, 580)
        self._pages = {
            GETTING_STARTED: _page(_STEPS.items()),
            KEYS: _page([*_GESTURES.items(), *_shortcuts(window)]),
        }
        self.tabs = QTabWidget()
        for title, page in self._pages.items():
            self.tabs.addTab(page, title)
        buttons = QDialogButtonBox()
        buttons.addButton("Close", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        fill(QVBoxLayout(self), [self.tabs, buttons], margin=12, gap=10)

    def turn_to(self, page: str) -> None:
        self.tabs.setCurrentWidget(self._pages[page])
        self._pages[page].setFocus()


def _shortcuts(window: QMainWindow) -> Iterator[tuple[str, _Lines]]:
    """Read from the menus, so that none is ever missing."""
    native, anywhere = QKeySequence.SequenceFormat.NativeText, Qt.ShortcutContext.WindowShortcut
    for menu in window.menuBar().findChildren(QMenu):
        lines = [
            (each.shortcut().toString(native), each.iconText().rstrip("…"))
            for each in menu.actions()
            if each.shortcuts() and each.shortcutContext() is anywhere
        ]
        if lines:
            yield f"The {menu.menuAction().iconText()} menu", lines


def _page(sections: Iterable[tuple[str, _Lines]]) -> QTextBrowser:
    rows, accent = [], theme.current().accent
    for title, lines in sections:
        rows.append(
            f'<td colspan="2" style="padding-top:12px; color:{accent}"><h3>{title}</h3></td>'
        )
        for term, words in lines:
            keys = term.replace("Ctrl", "Cmd") if sys.platform == "darwin" else term
            rows.append(
                f"<td style='white-space:pre'><b>{escape(keys)}  </b></td><td>{escape(words)}</td>"
            )
    page = QTextBrowser()
    page.setFrameShape(QFrame.Shape.NoFrame)
    page.setHtml(f'<table cellpadding="4"><tr>{"</tr><tr>".join(rows)}</tr></table>')
    page.document().setDocumentMargin(10)
    return page
