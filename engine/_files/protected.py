"""The files that a save never replaces: read-only ones, and documents of a newer Ganttry."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path

from .._formats import Source
from .._problems import InputError
from .._storage.native import VERSION

_HEAD_BYTES = 4096
_USUAL_HEAD = re.compile(rb'\{\s*"format"\s*:\s*"ganttry"\s*,\s*"version"\s*:\s*(\d{1,18})')


def refuse_if_protected(target: Path) -> None:
    """Raises InputError."""
    if is_newer(target):
        raise InputError(
            f"{target.name} was saved by a newer Ganttry, and is left as it is. "
            "Choose another name, or upgrade."
        )
    if _is_read_only(target):
        raise InputError(f"{target.name} is read-only, and is left as it is. Choose another name.")


def is_newer(path: Path) -> bool:
    """Whether the file, whatever its suffix, is a document in a later format than this one's."""
    with suppress(OSError, ValueError, RecursionError, InputError):
        return path.is_file() and _version(path) > VERSION
    return False


def _version(path: Path) -> int:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES).lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n")  # byte-order marks
    if usual := _USUAL_HEAD.match(head):
        return int(usual[1])
    if head.startswith(b"{"):
        match json.loads(Source(path).text):
            case {"format": "ganttry", "version": int(version)}:
                return version
            case {"version": int(version)} if path.suffix.lower() == ".ganttry":
                return version
    return 0


def _is_read_only(path: Path) -> bool:
    """The mode counts too, since an administrator has access to everything."""
    with suppress(OSError):
        return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    return False
