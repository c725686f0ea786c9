"""Errors that nobody foresaw, on any thread: logged, shown once, and survived."""

import sys
import traceback
from collections.abc import Hashable
from functools import partial
from importlib.metadata import version

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QFontDatabase
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine._progress import Cancelled

from ..plan.autosave import Autosave
from ..system.log import catch_on_threads, in_a_line, log_file, record, where_to_look
from ..widgets.notice import Notice
from ..widgets.parts import fill, label
from .question import ask


class UnexpectedErrors(QObject):
    """A place in the code gets one dialog and one entry in the log, however often it fails."""

    _happened = Signal(str, str)

    def __init__(self, autosave: Autosave, notice: Notice, window: QWidget) -> None:
        super().__init__(window)
        self._autosave, self._notice, self._window = autosave, notice, window
        self._places: set[Hashable] = set()
        self._dialog: _ErrorDialog | None = None
        # Queued even on the window's own thread, which may be in the middle of painting.
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)
        notice.unforeseen.connect(self.report)

    def catch_all(self) -> None:
        sys.excepthook = lambda _type, error, _trace: self.report(error)
        catch_on_threads(self.report)

    def report(self, error: BaseException) -> None:
        """From any thread."""
        if isinstance(error, Cancelled):  # which has ended the action that waited, as it should
            return
        frames = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        place, details = (type(error), *frames[-1:]), ""
        if place not in self._places:
            self._places.add(place)
            record(error)
            details = "".join(traceback.format_exception(error))
        self._happened.emit(in_a_line(error), details)

    def show_log(self) -> None:
        show_log(self._window)

    def _show(self, line: str, details: str) -> None:
        if self._notice.words.text() != (words := f"Something went wrong. {line}"):
            self._notice.say(words, "danger", ("Show the log", self.show_log))
        if not details:
            return
        self._autosave.write_now()
        if self._dialog is None:
            self._dialog = _ErrorDialog(QApplication.activeModalWidget() or self._window, line)
            self._dialog.destroyed.connect(self._forget_dialog)
            self._dialog.show()
        self._dialog.details.appendPlainText(details)

    def _forget_dialog(self) -> None:
        self._dialog = None


class _ErrorDialog(QDialog):
    def __init__(self, parent: QWidget, line: str) -> None:
        super().__init__(parent, modal=True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Something went wrong")
        self.resize(640, 420)
        self.details = QPlainTextEdit(f"Ganttry {version('ganttry')} on {sys.platform}")
        self.details.setReadOnly(True)
        self.details.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = QDialogButtonBox()
        for text, act in (
            ("Copy the details", self._copy),
            ("Show the log", partial(show_log, self)),
        ):
            button = buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
            button.clicked.connect(lambda *_, act=act: act())
        go_on = buttons.addButton("Continue", QDialogButtonBox.ButtonRole.AcceptRole)
        go_on.setObjectName("primary")
        go_on.setDefault(True)
        go_on.setFocus()
        buttons.accepted.connect(self.accept)
        words = f"{line}\n\nYour work is still here, and can be saved as usual."
        where = label(where_to_look(), tone="muted", wrap=True)
        where.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        heading = label(self.windowTitle(), scale=1.2, bold=True)
        parts = [heading, label(words, wrap=True), self.details, where, buttons]
        fill(QVBoxLayout(self), parts, margin=18, gap=12)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.details.toPlainText())


def show_log(parent: QWidget) -> None:
    """In the system's viewer or, failing that, by naming the file."""
    if not (log_file().exists() and QDesktopServices.openUrl(QUrl.fromLocalFile(log_file()))):
        ask(parent, "The log cannot be shown here", where_to_look(), refusal="Close")
