"""Dated copies of the files that a save would otherwise destroy."""

import filecmp
import os
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from .._formats import Source
from .._problems import InputError
from .._scenarios import named, scenarios_of
from .._storage.native import GanttryDocument
from .._storage.workbook import Workbook, is_own_workbook
from .._study import Study
from ..tables import Document
from .drafts import put_in_place

COPIES = "ganttry-copies"
"""A folder beside the file. Right beside it, a copy of a table would be read as one more table."""
_OWN_PRINTOUTS = (b"PRODID:-//Ganttry//", b"/Creator (\xfe\xff" + "Ganttry".encode("utf-16-be"))


@contextmanager
def keeping(files: Iterable[Path], scratch: Path) -> Iterator[list[str]]:
    """Copy the files before they are replaced, and give a sentence on where each one is.

    `scratch` is the folder of the drafts. If the replacing fails, the copies are taken back.
    """
    copies: dict[Path, Path] = {}
    try:
        for file in files:
            copies[file] = _copy(file, scratch)
        yield [f"What {file.name} held is kept as {copy}" for file, copy in copies.items()]
    except OSError:
        for file, copy in copies.items():
            with suppress(OSError):
                if is_same(file, copy):
                    copy.unlink()
                    copy.parent.rmdir()
        raise


def is_same(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # it trusts sizes and times
    return filecmp.cmp(one, other, shallow=False)


def would_be_lost(old: Path, draft: Path, study: Study | None = None) -> bool:
    """Whether a file holds anything that its draft does not. `study` is what the draft holds.

    Ganttry's own earlier result for the same tables is no loss, and nor is a PDF or calendar of
    its own: to replace those is what the save is for.
    """
    if not old.is_file() or not old.stat().st_size:
        return False
    with suppress(InputError, zipfile.BadZipFile):
        if is_same(old, draft) or (study and _is_earlier_result(old, study)):
            return False
        if draft.suffix.lower() in (".pdf", ".ics"):
            with old.open("rb") as file:
                head = file.read(2000)
            return not any(mark in head for mark in _OWN_PRINTOUTS)
        return _parts(old) != _parts(draft)
    return True


def _parts(workbook: Path) -> dict[str, int]:
    """Checksums of all but the time at which it was written."""
    with zipfile.ZipFile(workbook) as archive:
        return {p.filename: p.CRC for p in archive.infolist() if p.filename != "docProps/core.xml"}


def _is_earlier_result(old: Path, study: Study) -> bool:
    source, document = Source(old, _specs=study.kind.tables), study.document
    if old.suffix.lower() == ".ganttry" and GanttryDocument().recognises(source):
        before, after = _scenarios(GanttryDocument().read(source)), _scenarios(document)
    elif is_own_workbook(source.data):
        before, after = [Workbook().read(source)], [document]
    else:
        return False

    def holds(new: Document, earlier: Document) -> bool:
        results = [s.name for s in study.kind.tables if s.result and s.table(new).rows]
        return all(new.get(table.name) == table for table in earlier.without(*results))

    return len(before) <= len(after) and all(any(holds(a, b) for a in after) for b in before)


def _scenarios(document: Document) -> list[Document]:
    return [Document(named(document, name).tables) for name in scenarios_of(document).names]


def _copy(file: Path, scratch: Path) -> Path:
    folder, stamp = file.parent / COPIES, f"{datetime.now():%Y-%m-%d-%H%M%S}"
    stem = os.fsencode(file.stem)[:200].decode(errors="ignore")  # a name has at most 255 bytes
    names = (f"{stem}-{stamp}{f'-{n}' * (n > 1)}{file.suffix}" for n in count(1))
    name = next(name for name in names if not (folder / name).exists())
    put_in_place([shutil.copyfile(file, scratch / name)], folder)
    with suppress(OSError):  # some network drives cannot
        shutil.copystat(file, folder / name)
    return folder / name
