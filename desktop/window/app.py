"""Starting the window."""

import gc
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ganttry.engine._process.child import leave_nothing_running, warm_up

from ..system.preferences import Preferences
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
    QTimer.singleShot(200, window, warm_up)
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
    _collect_garbage_on_this_thread(window)


def _collect_garbage_on_this_thread(window: Window) -> None:
    """Qt objects must die on the window's thread, and any thread may set off a collection.

    The timer also lets Python run its signal handlers while the window is idle.
    """

    def collect() -> None:
        _, young, old = gc.get_count()
        gc.collect(2 if old >= 20 else 1 if young >= 10 else 0)

    gc.freeze()
    gc.disable()
    timer = QTimer(window, interval=250)
    timer.timeout.connect(collect)
    timer.start()
