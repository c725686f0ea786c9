"""The points in an open plan's history, and the steps between them."""

from collections.abc import Callable, Sequence
from threading import Lock

from PySide6.QtGui import QUndoCommand

from ganttry.engine import Change, Study
from ganttry.engine._study import unreadable
from ganttry.engine.tables import Document


class State:
    """One point in the history. Edited tables are read into a study only when it is asked for."""

    def __init__(
        self,
        study: Study,
        edited: Document | None = None,
        summary: str = "",
        changes: Sequence[Change] = (),
    ) -> None:
        self.last_read = study
        self.unread = edited
        self.summary = summary
        self.changes = changes
        self._reading = Lock()

    def study(self) -> Study:
        with self._reading:
            if self.unread is not None:
                try:
                    self.last_read = self.last_read.with_document(self.unread)
                except Exception:
                    self.last_read = unreadable(self.last_read, self.unread)
                    raise
                finally:
                    self.unread = None
            return self.last_read


class Step(QUndoCommand):
    def __init__(self, title: str, go: Callable[[State], None], old: State, new: State) -> None:
        super().__init__(title)
        self._go, self._old, self._new = go, old, new

    def redo(self) -> None:
        self._go(self._new)

    def undo(self) -> None:
        self._go(self._old)
