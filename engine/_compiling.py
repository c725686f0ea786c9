"""What can be known of the kernels' compilation without importing numba, which is slow."""

import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from functools import cache
from pathlib import Path

FOLDER_VARIABLE = "GANTTRY_KERNEL_CACHE"


class Stage(StrEnum):
    """Of a kernel that is not in the cache. Loading one from there is no stage of compiling."""

    WAITING = "waiting"
    """Another process is compiling it."""
    COMPILING = "compiling"
    OVER = "over"


listeners: list[Callable[[Stage], None]] = []
"""They hear of one kernel at a time, since a process compiles no two at once."""


def announce(stage: Stage) -> None:
    for listener in listeners:
        listener(stage)


@cache
def cache_folder(source: Path) -> Path:
    """Beside the source, unless the environment names a folder or that one cannot be written."""
    if named := os.environ.get(FOLDER_VARIABLE):
        return Path(named)
    beside = source / "__pycache__"
    # On Windows, `tempfile` takes a refusal for a name that is taken, and tries others for hours.
    probe = beside / secrets.token_hex(8)
    try:
        beside.mkdir(exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        from platformdirs import user_cache_path

        return user_cache_path("ganttry", appauthor=False) / "kernels"
    return beside


def is_cache_empty() -> bool:
    return not _sign_of_use().exists()


def note_cache_use() -> None:
    with suppress(OSError):
        _sign_of_use().touch()


def _sign_of_use() -> Path:
    return cache_folder(Path(__file__).parent) / "kernels.used"
