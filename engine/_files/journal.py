"""Replacing a folder's tables as one, although files are renamed one at a time.

One rename moves all the new tables into the folder, as its journal. From then on they are the
plan: whoever reads the folder takes them from the journal until they have been moved out of it.
"""

import json
from contextlib import suppress
from pathlib import Path

from .drafts import flush, put_in_place, sync

JOURNAL = ".ganttry-saving"
_STALE = "stale.json"
"""The names of the old tables that leave the plan. It is there until they all have."""


def commit(draft: Path, stale: list[Path], folder: Path) -> None:
    """Make a folder of new tables the journal. There must be none yet."""
    (draft / _STALE).write_text(json.dumps([file.name for file in stale]))
    flush(list(draft.iterdir()), folder)
    sync(draft)
    draft.rename(folder / JOURNAL)
    sync(folder)


def finish(folder: Path) -> None:
    """Old tables go first, since `Routes.csv` and `routes.csv` are one file on many disks."""
    for file in stale_in(folder):
        file.replace(set_aside(file))
    sync(folder)
    (folder / JOURNAL / _STALE).unlink(missing_ok=True)
    put_in_place(waiting_in(folder), folder)
    (folder / JOURNAL).rmdir()


def set_aside(file: Path) -> Path:
    return file.with_name(f"{file.name}.bak")


def waiting_in(folder: Path) -> list[Path]:
    """The tables of a save that was cut short, which are not in their places yet."""
    journal = folder / JOURNAL
    return sorted(f for f in journal.iterdir() if f.name != _STALE) if journal.is_dir() else []


def stale_in(folder: Path) -> list[Path]:
    with suppress(FileNotFoundError, NotADirectoryError, ValueError, TypeError):
        names = set(json.loads((folder / JOURNAL / _STALE).read_bytes()))
        return [file for file in folder.iterdir() if file.name in names]
    return []


def files_in(folder: Path) -> list[Path]:
    """As they will be once the last save is finished."""
    stale = set(stale_in(folder))
    files = {file.name: file for file in (*folder.iterdir(), *waiting_in(folder))}
    return [files[name] for name in sorted(files) if files[name] not in stale]
