"""Saving plans, and any other files, whole or not at all."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._formats import Format
from .._garbage import without_collecting
from .._plugins.guards import blaming
from .._plugins.registry import installed
from .._problems import InputError, in_plain_words
from .._study import Study
from .drafts import draft_of, put_in_place
from .intake import check_document
from .protected import refuse_if_protected


def writer_for(path: str | os.PathLike[str]) -> Format:
    """The format that the path's suffix picks.

    Raises InputError if there is none, or if the path is a file that may not be replaced.
    """
    target = Path(path)
    refuse_if_protected(target)
    suffix = "" if target.is_dir() else target.suffix.lower()
    formats = installed().formats
    for format_ in formats:
        if suffix in format_._writes:
            return format_
    known = ", ".join(filter(None, (each for format_ in formats for each in format_._writes)))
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


def save(study: Study, path: str | os.PathLike[str]) -> None:
    """Save in the format that the suffix picks. A failed save leaves the old file as it was."""
    format_ = writer_of(study, path)
    target = Path(path).resolve()
    check_document(f"{path} was not saved", study.document)
    with _drafting(path, target) as draft:
        with blaming(format_, f"write {target.name}"), without_collecting():
            format_.write(study, draft)
        if draft.is_dir():
            _replace_folder(draft, target, study)
        else:
            put_in_place([draft], target.parent)


def write_files(
    path: Path,
    write: Callable[[Path], None],
    may_replace: Callable[[list[Path]], bool] | None = None,
) -> list[Path]:
    """As safely as `save`. `write` is given a path, and may write that or others beside it.

    `may_replace` is asked about those others that exist already. Gives the files written.
    """
    target = path.resolve()
    with _drafting(path, target) as draft:
        write(draft)
        drafts = sorted(draft.parent.iterdir(), key=lambda file: (file != draft, file))
        files = [target.with_name(file.name) for file in drafts]
        others = [file for file in files if file != target and file.exists()]
        if others and may_replace and not may_replace(others):
            return []
        for file in files:
            refuse_if_protected(file)
        put_in_place(drafts, target.parent)
    return files


@contextmanager
def _drafting(path: str | os.PathLike[str], target: Path) -> Iterator[Path]:
    """A draft of the target. A failure of the disk becomes an InputError that names the path."""
    try:
        with draft_of(target) as draft:
            yield draft
    except OSError as error:
        raise InputError(f"{path} was not saved: {in_plain_words(error)}") from error


def _replace_folder(draft: Path, target: Path, study: Study) -> None:
    """Tables left by a plan of any kind would join this one, so they are set aside as `.bak`."""
    written = sorted(draft.iterdir())
    for file in written:
        refuse_if_protected(target / file.name)
    put_in_place(written, target)
    specs = (*study.kind.tables, *installed().tables)
    for old in target.iterdir():
        is_table = old.suffix.lower() == ".csv" and any(spec.is_called(old.stem) for spec in specs)
        if is_table and old.name not in {file.name for file in written}:
            old.replace(old.with_name(f"{old.name}.bak"))
