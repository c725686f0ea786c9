"""Keeping a backup of the open plan for as long as it has unsaved changes."""

from itertools import count

from PySide6.QtCore import QObject, QTimer, Signal

from ..system.log import record
from .background import Background
from .backups import Backup, Origin
from .file_watch import FileWatch
from .open_plan import OpenPlan

_AFTER_A_CHANGE_MS = 1000
_WHILE_SOLVING_MS = 3000


class Autosave(QObject):
    """It has a thread of its own, so that it never waits for a repair, nor a drag for it."""

    failed = Signal(object)
    """The exception. It comes once, and not again until an autosave has worked."""

    def __init__(self, plan: OpenPlan, watch: FileWatch, parent: QObject) -> None:
        super().__init__(parent)
        self._plan, self._watch = plan, watch
        self._backup: Backup | None = None
        self._is_failing = self._is_closed = False
        self._turns = count()
        self._background = Background(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.write_soon)
        plan.opened.connect(self._discard)
        plan.saved.connect(self._discard)
        plan.edited.connect(self._follow)
        plan.status_changed.connect(self._follow)

    def take_over(self, backup: Backup) -> None:
        """Go on with the backup from which the open plan has just been recovered."""
        self._discard()
        self._backup = backup

    def write_soon(self) -> None:
        """Write in the background, without the usual pause."""
        self._timer.stop()
        if backup := self._needed():
            study, turn = self._plan.snapshot(), next(self._turns)
            self._background.submit(
                "autosave", lambda: backup.write(study(), turn), self._worked, self._failed
            )

    def write_now(self) -> None:
        """Write and wait, since the process may be about to end. It never raises."""
        if backup := self._needed():
            try:
                backup.write(self._plan.study, next(self._turns))
            except Exception as error:
                record(error)
                self._failed(error)

    def close(self, *, keep: bool) -> None:
        """With `keep`, any unsaved changes are left to be recovered at the next start."""
        if keep:
            self.write_now()
            if self._backup:
                self._backup.release()
                self._backup = None
        self._discard()
        self._is_closed = True
        self._background.close()

    def _needed(self) -> Backup | None:
        plan = self._plan
        if self._is_closed or not plan.modified:
            return None
        if self._backup is None:
            path = plan.path.absolute() if plan.path else None
            self._backup = Backup(Origin(plan.name, path, self._watch.digest))
        return self._backup

    def _follow(self) -> None:
        if not self._plan.modified:
            self._discard()
        elif not self._timer.isActive():  # a stream of changes must not put it off for ever
            self._timer.start(_WHILE_SOLVING_MS if self._plan.locked else _AFTER_A_CHANGE_MS)

    def _discard(self) -> None:
        self._timer.stop()
        if self._backup:
            self._backup.discard()
            self._backup = None

    def _worked(self, _nothing: None) -> None:
        self._is_failing = False

    def _failed(self, error: Exception) -> None:
        if not self._is_failing:
            self._is_failing = True
            self.failed.emit(error)
