"""Saving plans, and any other files, whole or not at all."""

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress
from pathlib import Path

from .._formats import Format, saving_suffixes
from .._garbage import without_collecting
from .._plugins.guards import answer, blaming
from .._plugins.registry import installed
from .._problems import InputError
from .._progress import report_progress
from .._storage.csv_text import is_table_file
from .._study import Study
from ..tables import TableSpec
from ..tables._table import fold
from . import journal
from .copies import keeping, would_be_lost
from .drafts import draft_of, flush, put_in_place, sync
from .intake import check_document
from .locks import cause_of, warning_if_open
from .protected import refuse_if_protected

_LOG = logging.getLogger("ganttry")


def writer_for(path: str | os.PathLike[str]) -> Format:
    """The format that the path's suffix picks.

    Raises InputError if there is none, or if the path is a file that may not be replaced.
    """
    target = Path(path)
    refuse_if_protected(target)
    suffix = "" if target.is_dir() else target.suffix.lower()
    formats = installed().formats
    for format_ in formats:
        if suffix in saving_suffixes(format_):
            return format_
    known = ", ".join(
        filter(None, (each for format_ in formats for each in saving_suffixes(format_)))
    )
    raise InputError(
        f'{target.name}: "{suffix}" files cannot be written. Use {known}, '
        "or no suffix for a folder of CSV tables."
    )


def writer_of(study: Study, path: str | os.PathLike[str]) -> Format:
    """The same, but it also raises InputError if that format cannot hold the plan."""
    format_, name = writer_for(path), Path(path).name
    with blaming(format_, f"write {name}"):
        if objection := format_.objection(study):
            raise InputError(f"{name}: {objection}")
    return format_


def save(study: Study, path: str | os.PathLike[str]) -> list[str]:
    """Save in the format that the suffix picks. A failed save leaves the old file as it was.

    Whatever would be lost is kept in a dated copy. Gives warnings, which say where those are,
    and what the format leaves out.
    """
    format_ = writer_for(path)
    with _written(study, path) as (draft, target):
        if draft.is_dir():
            kept = _replace_folder(draft, target, study)
        else:
            with keeping([target] * would_be_lost(target, draft, study), draft.parent) as kept:
                put_in_place([draft], target.parent)
    omissions: list[str] = answer(
        format_, "say what it leaves out", lambda: [*format_.omissions(study)], []
    )
    return [*kept, *warning_if_open(target), *omissions]


def save_over(study: Study, path: Path) -> None:
    """Save a document over the one that it was edited from, of which no copy is wanted."""
    with _written(study, path) as (draft, target):
        put_in_place([draft], target.parent)


def write_files(
    path: Path,
    write: Callable[[Path], None],
    may_replace: Callable[[list[Path]], bool] | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[Path]:
    """As safely as `save`. `write` is given a path, and may write that or others beside it.

    `may_replace` is asked about those others that exist already, and `warn` is told where their
    dated copies are. Gives the files written.
    """
    target = path.resolve()
    with _drafting(path, target) as draft:
        write(draft)
        report_progress(1)
        drafts = sorted(draft.parent.iterdir(), key=lambda file: (file != draft, file))
        files = [target.with_name(file.name) for file in drafts]
        others = [file for file in files if file != target and file.exists()]
        if others and may_replace and not may_replace(others):
            return []
        for file in files:
            refuse_if_protected(file)
        with keeping(compress(files, map(would_be_lost, files, drafts)), draft.parent) as kept:
            put_in_place(drafts, target.parent)
    for warning in kept:
        (warn or _LOG.warning)(warning)
    return files


@contextmanager
def _written(study: Study, path: str | os.PathLike[str]) -> Iterator[tuple[Path, Path]]:
    """The finished draft, and its target."""
    format_ = writer_of(study, path)
    target = Path(path).resolve()
    check_document(f"{path} was not saved", study.document)
    with _drafting(path, target) as draft:
        with blaming(format_, f"write {target.name}"), without_collecting():
            format_.write(study, draft)
        report_progress(1)  # the last moment at which Cancel leaves the old file
        yield draft, target


@contextmanager
def _drafting(path: str | os.PathLike[str], target: Path) -> Iterator[Path]:
    """A draft of the target. A failure of the disk becomes an InputError that names the path."""
    try:
        with draft_of(target) as draft:
            yield draft
    except OSError as error:
        is_partial = (target / journal.JOURNAL).exists()
        outcome = "is saved, but its tables are not all in place" if is_partial else "was not saved"
        raise InputError(f"{path} {outcome}: {cause_of(error)}") from error


def _replace_folder(draft: Path, target: Path, study: Study) -> list[str]:
    """Tables left by a plan of any kind would join this one, so they are set aside as `.bak`."""
    written = sorted(draft.iterdir())
    if not target.exists():
        flush(written, target)
        sync(draft)
        draft.rename(target)
        sync(target.parent)
        return []
    warnings = _finish_last_save(target, draft.parent)
    stale = _stale_tables(target, written, (*study.kind.tables, *installed().tables))
    replaced = [old for old in target.iterdir() if old.name in {file.name for file in written}]
    for file in replaced:
        refuse_if_protected(file)
        file.open("rb+").close()  # on Windows, this fails while Excel has it open
    lost = [old for old in replaced if would_be_lost(old, draft / old.name)]
    results = [spec for spec in study.kind.tables if spec.result]
    if not stale and all(any(spec.is_called(old.stem) for spec in results) for old in lost):
        lost = [old for old in lost if _header(old) != _header(draft / old.name)]
    lost += (bak for old in stale if would_be_lost(bak := journal.set_aside(old), old))
    with keeping(lost, draft.parent) as kept:
        journal.commit(draft, stale, target)
    journal.finish(target)
    aside = (f"{old.name} is no table of this plan, and is kept as {old}.bak" for old in stale)
    return [*warnings, *kept, *aside]


def _finish_last_save(folder: Path, scratch: Path) -> list[str]:
    """If it was cut short. Its old tables may have been edited since, so they are all kept."""
    if not (folder / journal.JOURNAL).is_dir():
        return []
    pairs = [(folder / new.name, new) for new in journal.waiting_in(folder)]
    pairs += ((journal.set_aside(old), old) for old in journal.stale_in(folder))
    with keeping((old for old, new in pairs if would_be_lost(old, new)), scratch) as kept:
        journal.finish(folder)
    return kept


def _stale_tables(folder: Path, written: list[Path], specs: Sequence[TableSpec]) -> list[Path]:
    names, stems = {file.name for file in written}, {fold(file.stem) for file in written}
    return [
        old
        for old in sorted(folder.iterdir())
        if is_table_file(old) and old.name not in names
        if fold(old.stem) in stems or any(spec.is_called(old.stem) for spec in specs)
    ]


def _header(table: Path) -> bytes:
    with table.open("rb") as file:
        return file.readline(10_000)
