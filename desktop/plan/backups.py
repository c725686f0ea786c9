"""Autosaved work in the user's state folder. Each plan has a folder, locked while it is in use."""

import json
import shutil
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from platformdirs import user_state_path
from PySide6.QtCore import QLockFile

from ganttry.engine import InputError, Study
from ganttry.engine._files.drafts import draft_of, put_in_place
from ganttry.engine._files.saving import save_over


class Origin(NamedTuple):
    """Which plan it is: its name, its file if any, and the digest of that file as last seen."""

    name: str
    path: Path | None = None
    digest: str | None = None


def autosave_folder() -> Path:
    return user_state_path("ganttry", appauthor=False) / "autosave"


class Backup:
    """One plan's autosave. It may be written on one thread and discarded on another."""

    def __init__(self, origin: Origin, folder: Path | None = None) -> None:
        self.origin = origin
        self._folder = folder or autosave_folder() / uuid.uuid4().hex
        self.document = self._folder / "plan.ganttry"
        self._owner = QLockFile(str(self._folder.with_suffix(".lock")))
        self._owner.setStaleLockTime(0)  # a lock is stale when its process is gone, not with age
        self._writing = Lock()
        self._written: Study | None = None
        self._turn = 0
        self._is_over = False

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.document.stat().st_mtime)

    def claim(self) -> bool:
        """Whether it is this process's now, since no living one holds it."""
        return self._owner.isLocked() or self._owner.tryLock(0)

    def write(self, study: Study, turn: int) -> None:
        """A study whose turn has passed is dropped. Raises InputError."""
        with self._writing:
            if self._is_over or turn < self._turn:
                return
            self._turn = turn
            if study is self._written and self.document.exists():
                return
            try:
                self._prepare()
            except OSError as error:
                raise InputError(f"{self._folder.parent}: {error.strerror}.") from error
            save_over(study, self.document)
            self._written = study

    def release(self) -> None:
        """Leave it on the disk, to be offered for recovery."""
        with self._writing:
            self._is_over = True
            self._owner.unlock()

    def discard(self) -> None:
        with self._writing:
            self._is_over = True
            shutil.rmtree(self._folder, ignore_errors=True)
            self._owner.unlock()

    def _prepare(self) -> None:
        self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.claim():
            raise InputError(f"{self._folder.parent} cannot be written to.")
        if not (note := self._folder / "origin.json").exists():
            with draft_of(note) as draft:
                draft.write_text(json.dumps(self.origin._asdict(), default=str))
                put_in_place([draft], self._folder)


def left_behind() -> list[Backup]:
    """The work of processes that have ended, the latest first. Release or discard each."""
    return sorted(_claimed(), key=lambda backup: backup.time, reverse=True)


def _claimed() -> Iterator[Backup]:
    for folder in {entry.with_suffix("") for entry in autosave_folder().glob("[0-9a-f]*")}:
        backup = Backup(_origin_in(folder), folder)
        if not backup.claim():
            continue
        if backup.document.exists():
            yield backup
        else:
            backup.discard()  # its process died before the first autosave was whole


def _origin_in(folder: Path) -> Origin:
    with suppress(OSError, ValueError):
        match json.loads((folder / "origin.json").read_bytes()):
            case {"name": str(name), "path": str(path), "digest": str() | None as digest}:
                return Origin(name, Path(path), digest)
            case {"name": str(name)}:
                return Origin(name)
    return Origin("Recovered plan")
