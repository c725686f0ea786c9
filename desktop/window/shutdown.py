"""The ways out that do not begin in the window: signals, and the end of the desktop session."""

import signal
from functools import partial
from types import FrameType

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QSessionManager
from PySide6.QtWidgets import QApplication

from .main_window import Window

_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if name in dir(signal)
]


def guard_the_exits(app: QApplication, window: Window) -> None:
    def put_off(number: int, _frame: FrameType | None) -> None:
        """A signal may come in the middle of anything."""
        QTimer.singleShot(0, window, partial(_obey, window, number))

    for number in _SIGNALS:
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, put_off)
    app.commitDataRequest.connect(partial(log_out, window), Qt.ConnectionType.DirectConnection)


def log_out(window: Window, session: QSessionManager) -> None:
    """The session may end without waiting for an answer, so the autosave comes first."""
    window.files.saving.emit()
    window.autosave.write_now()
    if window.plan.modified and session.allowsInteraction():
        if window.close():
            session.release()
        else:
            session.cancel()


def _obey(window: Window, number: int) -> None:
    """Ctrl+C asks as Quit does. A second one, like any other signal, leaves work to recover."""
    if number == signal.SIGINT and not QApplication.activeModalWidget():
        window.close()
    else:
        QApplication.exit(128 + number)
