"""Noticing that something else has changed the open plan's file.

The file is polled, since network drives send no word of changes, and its content decides.
"""

import hashlib
import sys
import time
from enum import Enum
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from ganttry.engine._files.protected import is_newer

from .background import Background
from .open_plan import OpenPlan

_POLL_MS = 2000
_REREAD_SECONDS = 10
_Stamp = tuple[int, ...]
_Sight = tuple[_Stamp, str | None, "OnDisk"]
"""With the digest that was found."""


class OnDisk(Enum):
    """What has become of the file, in words that follow its name."""

    SAME = "is unchanged"
    CHANGED = "has changed on disk"
    GONE = "has been moved or deleted"
    NEWER = "has been saved by a newer Ganttry"


def digest_of(path: Path) -> str | None:
    """None if the file cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


class FileWatch(QObject):
    """`digest` is that of the file as it was opened or last saved."""

    differs = Signal(object)
    """With an `OnDisk`, once for each change."""

    def __init__(self, plan: OpenPlan, parent: QObject) -> None:
        super().__init__(parent)
        self.digest: str | None = None
        self._plan = plan
        self._stamp: _Stamp | None = None
        self._found: str | None = ""
        self._background = Background(self)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.poll)
        self._timer.start()

    def expect(self, digest: str | None) -> None:
        self.digest, self._stamp, self._found = digest, None, ""

    def state(self) -> OnDisk:
        """As of now, whatever the file's time says."""
        path = self._plan.path
        return _compared(path, digest_of(path), self.digest) if path else OnDisk.SAME

    def poll(self) -> None:
        if path := self._plan.path:
            look = partial(_look, path, self.digest, self._stamp)
            self._background.submit("look", look, partial(self._seen, path, self.digest))

    def close(self) -> None:
        self._timer.stop()
        self._background.close()

    def _seen(self, path: Path, digest: str | None, sight: _Sight | None) -> None:
        if sight and (path, digest) == (self._plan.path, self.digest):
            was, (self._stamp, self._found, state) = self._found, sight
            if state is not OnDisk.SAME and self._found != was:
                self.differs.emit(state)


def _look(path: Path, digest: str | None, last: _Stamp | None) -> _Sight | None:
    """None if the file has not been touched since the last look."""
    try:
        facts = path.stat()
        stamp: _Stamp = facts.st_mtime_ns, facts.st_ctime_ns, facts.st_size, facts.st_ino
    except OSError:
        stamp = ()
    if sys.platform == "win32":  # its ctime is that of creation, so a stamp can hide a change
        stamp += (int(time.monotonic() // _REREAD_SECONDS),)
    if stamp == last:
        return None
    return stamp, (found := digest_of(path)), _compared(path, found, digest)


def _compared(path: Path, found: str | None, digest: str | None) -> OnDisk:
    if found is None:
        return OnDisk.GONE
    if found == digest:
        return OnDisk.SAME
    return OnDisk.NEWER if is_newer(path) else OnDisk.CHANGED
