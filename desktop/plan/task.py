"""A piece of slow work that runs off the window's thread, shows progress and can be cancelled."""

import logging
from collections.abc import Callable
from threading import Event
from typing import ClassVar, Generic, TypeVar

from ganttry.engine._progress import Cancelled, listening

T = TypeVar("T")
_log = logging.getLogger("ganttry.desktop")


class Task(Generic[T]):
    """`share` and `doing` are what the work last gave to `report_progress`."""

    awaited: ClassVar[list[object]] = []
    """The tasks that the window's thread is waiting for in the middle of an action. Its event loop
    runs meanwhile, so whatever would change the plan by itself must hold back."""

    def __init__(self, title: str, work: Callable[[], T]) -> None:
        self.title = title
        self.share: float | None = None
        self.doing = ""
        self.cancelled = False
        self.finished = Event()
        self._work = work
        self._value: T
        self._error: BaseException | None = None

    def run(self) -> None:
        """Do the work on this thread. It never raises."""
        try:
            with listening(self._hear):
                self._hear(None, "")
                self._value = self._work()
        except Cancelled as cancelled:
            self._error = cancelled
        except BaseException as error:
            _log.info("A task failed: %s", self.title, exc_info=True)
            self._error = error
        finally:
            self.finished.set()

    def cancel(self) -> None:
        """The work ends when it next reports its progress."""
        self.cancelled = True

    def result(self) -> T:
        """What the work gave. Raises what it raised, or `Cancelled` if it has not finished."""
        if not self.finished.is_set():
            raise Cancelled
        if self._error:
            raise self._error
        return self._value

    def _hear(self, share: float | None, doing: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.share, self.doing = share, doing
