"""The one thread on which slow questions to the engine are answered."""

import logging
from collections.abc import Callable
from functools import partial
from threading import Condition, Thread
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal

T = TypeVar("T")
_log = logging.getLogger("ganttry.desktop")


class Background(QObject):
    """Runs one piece of work at a time, and calls back on the window's thread.

    Work that is still waiting is replaced by newer work on the same topic.
    """

    failed = Signal(object)
    """An exception from work that has no handler of its own."""
    _answered = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._waiting: dict[str, Callable[[], Callable[[], object]]] = {}
        self._wake = Condition()
        self._closed = False
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = Thread(target=self._serve, name="background", daemon=True)
        self._thread.start()

    def submit(
        self,
        topic: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        def attempt() -> Callable[[], object]:
            try:
                return partial(done, work())
            except Exception as error:
                _log.info("The %s failed.", topic, exc_info=True)
                return partial(failed or self.failed.emit, error)

        with self._wake:
            self._waiting[topic] = attempt
            self._wake.notify()

    def close(self) -> None:
        """Drop what is waiting. Work under way is not waited for long, and gets no answer."""
        with self._wake:
            self._closed = True
            self._wake.notify()
        self._thread.join(timeout=1)

    def _serve(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._waiting or self._closed)
                if self._closed:
                    return
                attempt = self._waiting.pop(next(iter(self._waiting)))
            answer = attempt()
            if not self._closed:
                self._answered.emit(answer)

    def _deliver(self, answer: Callable[[], object]) -> None:
        if not self._closed:
            answer()
