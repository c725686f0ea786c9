"""Collecting garbage on the window's thread, in steps too short to be felt."""

import gc
import time

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QCursor

from ..plan.background import Background
from ..plan.task import Task

_MOST_AT_ONCE = 20_000
"""New objects. So many mean that a plan is being read or drawn, and hardly any are garbage."""
_AWAY_SECONDS = 30


class GarbageCollector(QObject):
    """Qt objects must die on the window's thread, and any thread may set off Python's collector.

    A collection stops every thread, for as long as there are objects to go through. So only new
    ones are gone through at once, and the others while the planner is away.

    Its timer also lets Python run its signal handlers while the window is idle.
    """

    def __init__(self, background: Background, parent: QObject) -> None:
        super().__init__(parent)
        self._background = background
        self._pointer, self._active = QCursor.pos(), time.monotonic()
        self._put_off = 0
        gc.freeze()
        gc.disable()
        timer = QTimer(self, interval=250)
        timer.timeout.connect(self._collect)
        timer.start()

    def note_activity(self) -> None:
        self._active = time.monotonic()

    def _collect(self) -> None:
        if (pointer := QCursor.pos()) != self._pointer or Task.awaited:
            self._pointer = pointer
            self.note_activity()
        new = gc.get_count()[0]
        self._put_off += new
        is_away = time.monotonic() - self._active > _AWAY_SECONDS and self._background.is_idle
        if is_away and self._put_off > _MOST_AT_ONCE:
            gc.unfreeze()
            gc.collect()
            self._put_off = 0
            self.note_activity()
        elif new > _MOST_AT_ONCE:
            gc.freeze()
        else:
            gc.collect(1)
