"""Tasks that run while the planner works on, and whose answers come back to the window."""

import time
from collections import deque
from collections.abc import Callable, Hashable
from threading import Lock, Thread
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from .task import Task

T = TypeVar("T")
_RETRY_MS = 20
_REPAINT_SECONDS, _LONGEST_WAIT_SECONDS = 0.1, 15


class _Entry(NamedTuple):
    topic: str
    lane: Hashable
    task: Task[Any]
    done: Callable[[Any], object]
    failed: Callable[[Exception], object]
    can_wait: bool


class Background(QObject):
    """The tasks of one lane run one at a time. Lanes have a thread each, so none waits for another.

    A task that is still waiting is replaced by a newer one on the same topic. A cancelled task
    gets no answer.
    """

    failed = Signal(object)
    """An exception from work that has no handler of its own."""
    started = Signal(object)
    """A `Task` with a title, whose progress is to be shown."""
    _answered = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._lock = Lock()
        self._waiting: dict[str, _Entry] = {}
        self._running: dict[Hashable, _Entry] = {}
        self._answers: deque[_Entry] = deque()
        self._closed = False
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_idle(self) -> bool:
        """Whether everything that was asked has been answered or cancelled."""
        return all(entry.task.cancelled for entry in self._entries())

    def submit(
        self,
        topic: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object] | None = None,
        *,
        lane: Hashable = None,
        title: str = "",
        can_wait: bool = False,
    ) -> None:
        """Unless it names a `lane`, a topic has its own. A `title` shows its progress.

        Python runs one thread at a time, so a task that `can_wait` begins only once no other is
        running, or after some seconds.
        """
        task = Task(title or topic, work)
        entry = _Entry(topic, lane or topic, task, done, failed or self.failed.emit, can_wait)
        with self._lock:
            if self._closed:
                return
            if replaced := self._waiting.pop(topic, None):
                replaced.task.cancel()
            if entry.lane in self._running:
                self._waiting[topic] = entry
            else:
                self._running[entry.lane] = entry
                Thread(target=self._serve, args=(entry,), name=topic, daemon=True).start()
        if title:
            self.started.emit(task)

    def cancel(self, topic: str) -> None:
        for entry in self._entries():
            if entry.topic == topic:
                entry.task.cancel()

    def close(self) -> None:
        """Cancel everything. Work under way is not waited for long."""
        with self._lock:
            self._closed = True
        entries, until = self._entries(), time.monotonic() + 1
        for entry in entries:
            entry.task.cancel()
        for entry in entries:
            entry.task.finished.wait(max(0, until - time.monotonic()))

    def _entries(self) -> list[_Entry]:
        with self._lock:
            return [*self._running.values(), *self._waiting.values(), *self._answers]

    def _give_way(self, task: Task[Any]) -> None:
        """Also to the repaint that follows whatever set it off."""
        until = time.monotonic() + _LONGEST_WAIT_SECONDS
        time.sleep(_REPAINT_SECONDS)
        while time.monotonic() < until and self._is_busy() and not task.cancelled:
            time.sleep(_REPAINT_SECONDS)

    def _is_busy(self) -> bool:
        with self._lock:
            return bool(Task.awaited) or any(not e.can_wait for e in self._running.values())

    def _serve(self, entry: _Entry | None) -> None:
        while entry:
            if entry.can_wait:
                self._give_way(entry.task)
            entry.task.run()
            with self._lock:
                if not self._closed:
                    self._answers.append(entry)
                    self._answered.emit()
                entry = self._next_in(entry.lane)

    def _next_in(self, lane: Hashable) -> _Entry | None:
        del self._running[lane]
        for entry in self._waiting.values():
            if entry.lane == lane:
                self._running[lane] = self._waiting.pop(entry.topic)
                return entry
        return None

    def _deliver(self) -> None:
        if Task.awaited:
            QTimer.singleShot(_RETRY_MS, self, self._deliver)
            return
        with self._lock:
            entry = self._answers.popleft()
        if entry.task.cancelled:
            return
        try:
            answer = entry.task.result()
        except Exception as error:
            entry.failed(error)
        else:
            entry.done(answer)
