"""Starting the window."""

import gc
import sys
import traceback
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ganttry.engine._process import warm_up

from ..preferences import Preferences
from .window import Window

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
    sys.excepthook = partial(_report, window)
    sys.setswitchinterval(_SWITCH_SECONDS)
    window.show()
    if path:
        QTimer.singleShot(0, window, partial(window.files.open, path))
    QTimer.singleShot(200, window, warm_up)
    if quit_after is not None:
        QTimer.singleShot(round(quit_after * 1000), window, partial(app.exit, 0))
    _collect_garbage_on_this_thread(window)
    status = app.exec()
    window.run.abandon()
    window.plan.background.close()
    return status


def _report(
    window: Window, _type: type[BaseException], error: BaseException, _trace: TracebackType | None
) -> None:
    """A fault in a plugin's code, or in ours, is shown, and the plan can still be saved."""
    if isinstance(error, KeyboardInterrupt):
        window.close()
    else:
        traceback.print_exception(error)
        window.notice.complain(error)


def _collect_garbage_on_this_thread(window: Window) -> None:
    """Qt objects must die on the window's thread, and any thread may set off a collection."""

    def collect() -> None:
        _, young, old = gc.get_count()
        gc.collect(2 if old >= 20 else 1 if young >= 10 else 0)

    gc.freeze()
    gc.disable()
    timer = QTimer(window, interval=250)
    timer.timeout.connect(collect)
    timer.start()
