"""Collecting garbage on the window's thread, in steps too short to be felt."""

import gc
import time

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QCursor

from ..plan.open_plan import OpenPlan
from ..plan.task import Task

_MOST_AT_ONCE = 20_000
"""New objects. So many mean that a plan is being read or drawn, and hardly any are garbage."""
_AWAY_SECONDS, _LONGEST_AWAY_SECONDS = 30, 300
_AWAY_SECONDS_PER_OBJECT = 7e-5
"""A hundred times what a collection takes, so that the planner seldom comes back during one."""


class GarbageCollector(QObject):
    """Qt objects must die on the window's thread, and any thread may set off Python's collector.

    A collection stops every thread, for as long as there are objects to go through. So only new
    ones are gone through at once, and the others while the planner is away.

    Its timer also lets Python run its signal handlers while the window is idle.
    """

    def __init__(self, plan: OpenPlan, parent: QObject) -> None:
        super().__init__(parent)
        self._plan = plan
        self._pointer, self._active = QCursor.pos(), time.monotonic()
        self._put_off = self._kept = 0
        plan.selected.connect(self._note_activity)
        plan.history.indexChanged.connect(self._note_activity)
        gc.freeze()
        gc.disable()
        timer = QTimer(self, interval=250)
        timer.timeout.connect(self._collect)
        timer.start()

    def _note_activity(self) -> None:
        self._active = time.monotonic()

    def _is_time_for_all(self) -> bool:
        wait = min(_LONGEST_AWAY_SECONDS, (self._kept + self._put_off) * _AWAY_SECONDS_PER_OBJECT)
        is_away = time.monotonic() - self._active > max(_AWAY_SECONDS, wait)
        return is_away and self._put_off > max(_MOST_AT_ONCE, self._kept // 4)

    def _collect(self) -> None:
        is_idle = self._plan.background.is_idle
        is_waiting = Task.awaited or not (is_idle or self._plan.locked)
        if (pointer := QCursor.pos()) != self._pointer or is_waiting:
            self._pointer = pointer
            self._note_activity()
        new = gc.get_count()[0]
        self._put_off += new
        if is_idle and self._is_time_for_all():
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._put_off, self._kept = 0, gc.get_freeze_count()
            self._note_activity()
        elif new > _MOST_AT_ONCE:
            gc.freeze()
        else:
            gc.collect(1)
