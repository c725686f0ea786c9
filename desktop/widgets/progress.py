"""A task's progress with its Cancel button, and waiting for a task while the window stays alive."""

from collections.abc import Callable
from threading import Thread
from typing import Any, TypeVar

from PySide6.QtCore import QDeadlineTimer, QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ..plan.task import Task
from .parts import fill, label

T = TypeVar("T")
_AT_ONCE_SECONDS = 0.02
_UNSEEN_MS = 400
"""A task that is over sooner shows no progress, which would only flicker."""
_STEPS = 1000


class Progress(QWidget):
    """It shows the latest of the tasks that it follows, and hides itself while none is running."""

    def __init__(self, unseen_ms: int = _UNSEEN_MS) -> None:
        super().__init__()
        self._unseen_ms = unseen_ms
        self._tasks: list[tuple[Task[Any], QDeadlineTimer]] = []
        self.words = label(tone="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMinimumWidth(140)
        self.button = QPushButton("Cancel", autoDefault=False)
        self.button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # keys typed ahead must not press it
        self.button.clicked.connect(self.cancel)
        fill(QHBoxLayout(self), [self.words, self.bar, self.button], gap=10)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._refresh)
        self.hide()

    def follow(self, task: Task[Any]) -> None:
        self._tasks.append((task, QDeadlineTimer(self._unseen_ms)))
        self._timer.start()

    def cancel(self) -> None:
        if self._tasks:
            self._tasks[-1][0].cancel()
            self._refresh()

    def _refresh(self) -> None:
        self._tasks = [(t, due) for t, due in self._tasks if not self._is_over(t)]
        self.setVisible(bool(self._tasks) and self._tasks[-1][1].hasExpired())
        if not self._tasks:
            self._timer.stop()
            return
        task = self._tasks[-1][0]
        self.words.setText("Cancelling…" if task.cancelled else task.doing or self._title(task))
        self.bar.setMaximum(0 if task.share is None else _STEPS)
        self.bar.setValue(round(min(task.share or 0, 1) * _STEPS))

    def _is_over(self, task: Task[Any]) -> bool:
        return task.finished.is_set() or (task.cancelled and task not in Task.awaited)

    def _title(self, task: Task[Any]) -> str:
        """A dialog has the title as its heading already."""
        return "" if task in Task.awaited else task.title


class ProgressDialog(QDialog):
    def __init__(self, task: Task[Any]) -> None:
        super().__init__(QApplication.activeModalWidget() or QApplication.activeWindow())
        self.setModal(True)
        self.setWindowTitle("Ganttry")
        self.setMinimumWidth(440)
        self.progress = Progress(unseen_ms=0)
        parts = [label(task.title, bold=True, wrap=True), self.progress]
        fill(QVBoxLayout(self), parts, margin=18, gap=12)
        self.progress.follow(task)
        self.progress.show()

    def reject(self) -> None:
        self.progress.cancel()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()


def wait_for(title: str, work: Callable[[], T], *, writes: bool = False) -> T:
    """What the work gives or raises, on a thread of its own. Raises `Cancelled` if it is.

    The window is painted meanwhile, but takes no input. Cancel returns at once, unless the work
    `writes`: then the planner must learn whether it did, so it is waited for until it ends.
    """
    task = Task(title, work)
    Thread(target=task.run, name="awaited", daemon=True).start()
    if not task.finished.wait(_AT_ONCE_SECONDS):
        Task.awaited.append(task)
        try:
            _stay_alive(task, writes)
        finally:
            Task.awaited.remove(task)
    return task.result()


def _stay_alive(task: Task[Any], writes: bool) -> None:
    def is_over() -> bool:
        return task.finished.is_set() or (task.cancelled and not writes)

    unseen = QDeadlineTimer(_UNSEEN_MS)
    held_back = QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents
    if _run_until(lambda: is_over() or unseen.hasExpired(), held_back) and not is_over():
        dialog = ProgressDialog(task)
        dialog.show()
        _run_until(is_over, QEventLoop.ProcessEventsFlag.AllEvents)
        dialog.hide()
        dialog.deleteLater()
    if not is_over():  # the application is ending
        task.cancel()
        task.finished.wait(None if writes else 0)


def _run_until(is_over: Callable[[], bool], events: QEventLoop.ProcessEventsFlag) -> bool:
    """False if the event loop was ended from outside."""
    loop, timer = QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: loop.quit() if is_over() else None)
    timer.start()
    loop.exec(events)
    timer.stop()
    timer.timeout.disconnect()
    return is_over()
