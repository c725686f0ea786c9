"""Putting a file in place whole or not at all: it is written as a draft, and then renamed."""

import os
import re
import secrets
import shutil
import socket
import sys
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = ".ganttry-draft-"
_NAME = re.compile(rf"{re.escape(_PREFIX)}(?P<machine>[0-9a-f]{{8}})-(?P<process>\d{{1,9}})-\w+")
_STALE_SECONDS = 24 * 3600


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """A path of the same name, in a folder beside it. What killed saves left there is removed.

    That folder inherits its permissions, as the target would. One from `tempfile` is for its
    owner alone on Windows, and a file keeps that when it is renamed: colleagues would lose it.
    """
    target.parent.mkdir(parents=True, exist_ok=True)
    _sweep(target.parent)
    scratch = target.parent / f"{_PREFIX}{_machine()}-{os.getpid()}-{secrets.token_hex(4)}"
    is_private = os.name == "posix" and target.exists() and not target.stat().st_mode & 0o004
    scratch.mkdir(0o700 if is_private else 0o777)
    try:
        yield scratch / target.name
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def put_in_place(drafts: Sequence[Path], folder: Path) -> None:
    """Every draft is on the disk before the first is renamed, and so are the new names after."""
    flush(drafts, folder)
    folder.mkdir(exist_ok=True)
    for draft in drafts:
        draft.replace(folder / draft.name)
    sync(folder)
    sync(folder.parent)  # the folder may be new


def flush(drafts: Sequence[Path], folder: Path) -> None:
    """To the disk, each with the mode of the file in the folder that it is to replace."""
    for draft in drafts:
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if (folder / draft.name).is_file():
            shutil.copymode(folder / draft.name, draft)


def sync(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _sweep(folder: Path) -> None:
    for scratch in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if _is_abandoned(scratch):
                shutil.rmtree(scratch)


def _is_abandoned(scratch: Path) -> bool:
    """Another machine may be saving to a shared folder, and only age tells about its drafts."""
    if not (name := _NAME.fullmatch(scratch.name)):
        return False
    if name["machine"] == _machine() and _has_ended(int(name["process"])):
        return True
    return time.time() - scratch.stat().st_mtime > _STALE_SECONDS


def _has_ended(process: int) -> bool:
    if sys.platform == "win32":  # where any signal would end the process
        from .._process.windows import has_ended

        return has_ended(process)
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _machine() -> str:
    return f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"
