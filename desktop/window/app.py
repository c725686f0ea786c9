"""Starting the window."""

import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ganttry.engine._process.child import leave_nothing_running

from ..system.preferences import Preferences
from .garbage import GarbageCollector
from .main_window import Window
from .shutdown import guard_the_exits

_SWITCH_SECONDS = 0.0001
"""How long a repaint waits for the background thread each time it needs the interpreter."""


def application(*arguments: str) -> QApplication:
    running = QApplication.instance()
    app = running if isinstance(running, QApplication) else QApplication(["ganttry", *arguments])
    app.setApplicationName("Ganttry")
    return app


def run(path: Path | None, *, quit_after: float | None = None) -> int:
    """Open the window, on a plan or on the first screen. `quit_after` is in seconds."""
    app = application()
    window = Window(Preferences())
    window.errors.catch_all()
    guard_the_exits(app, window)
    app.setWindowIcon(window.windowIcon())
    window.show_up()
    QTimer.singleShot(0, window, partial(window.recovery.begin, path))
    QTimer.singleShot(100, window, window.warming_up.begin)
    QTimer.singleShot(200, window, window.workspace.schedule.warm_up)
    if quit_after is not None:
        QTimer.singleShot(round(quit_after * 1000), window, partial(app.exit, 0))
    share_the_interpreter(window)
    status = app.exec()
    window.shut_down(keep_changes=True)  # unless the planner has closed it, and so decided
    leave_nothing_running()
    return status


def share_the_interpreter(window: Window) -> None:
    """Between the window's thread and those of its tasks."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    GarbageCollector(window.plan, window)
