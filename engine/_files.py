"""Opening and saving plans in whatever format the plugins offer."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from ._claims import kind_of
from ._drafts import draft_of, put_in_place
from ._formats import Format, Source
from ._garbage import without_collecting
from ._guards import answer, blaming
from ._intake import check_document
from ._problems import InputError
from ._protected import refuse_if_protected
from ._registry import installed
from ._study import Study
from .tables import Document


class Opening:
    """A file or folder whose format is known, and whose `questions` may now be answered."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        specs = tuple(spec for kind in installed().kinds for spec in kind.tables)
        self._source = Source(Path(path), specs)
        with self._reading():
            self._format = _format_of(self._source)
        with self._blaming(), self._reading():
            self.questions = self._format.questions(self._source)

    def question(self, name: str) -> str | None:
        """The question that a name stands for, whatever its case and spacing."""
        return next((column.name for column, _ in self.questions if column.is_called(name)), None)

    def read(self, answers: Mapping[str, str]) -> Document:
        for name in answers:
            if self.question(name) is None:
                asked = ", ".join(column.name for column, _ in self.questions) or "nothing"
                raise InputError(f'{self._source.path.name}: it asks for {asked}, not "{name}".')
        given = {name: text.strip() for name, text in answers.items() if text.strip()}
        self._source.answers = {self.question(name) or name: given[name] for name in given}
        with self._blaming(), self._reading(), without_collecting():
            document = self._format.read(self._source)
            if not isinstance(document, Document):
                raise TypeError(f"it gave {type(document).__name__} in place of a Document")
        check_document(self._source.path.name, document)
        return document

    def _blaming(self) -> AbstractContextManager[None]:
        return blaming(self._format, f"read {self._source.path.name}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{error.filename or self._source.path}: {_cause(error)}") from error


def _format_of(source: Source) -> Format:
    formats = installed().formats
    if not source.path.is_dir() and not source.data.strip():
        raise InputError(f"{source.path.name}: the file is empty.")
    for format_ in sorted(formats, key=lambda format_: format_.fallback):
        if answer(format_, "look at a file", partial(format_.recognises, source), False):
            return format_
    names = ", ".join(format_.name for format_ in formats)
    raise InputError(f"{source.path.name}: this is in none of the formats known: {names}.")


def read(path: str | os.PathLike[str], *, answers: Mapping[str, str] | None = None) -> Document:
    """The tables in a file or folder, as they are. The content decides the format.

    `answers` are to that format's questions, such as the `date` to take from a GTFS feed.
    """
    return Opening(path).read(answers or {})


def adopt(document: Document) -> Study:
    """A study of freshly read tables, faults and all. Raises InputError if they hold no plan."""
    kind = kind_of(document)
    with blaming(kind, "read the tables"):
        document = replace(kind.adopt(document), _scenarios=document._scenarios)
    return Study.of(document, kind)


def load(path: str | os.PathLike[str], *, answers: Mapping[str, str] | None = None) -> Study:
    """Open a plan. Raises InputError with every error in it; warnings stay in `faults`."""
    study = adopt(read(path, answers=answers))
    if errors := [fault for fault in study.faults if not fault.warning]:
        raise InputError(*errors)
    return study


def writer_for(path: str | os.PathLike[str]) -> Format:
    """The format that the path's suffix picks.

    Raises InputError if there is none, or if the path is a file that may not be replaced.
    """
    target = Path(path)
    refuse_if_protected(target)
    suffix = "" if target.is_dir() else target.suffix.lower()
    writers = [format_ for format_ in installed().formats if format_.writable]
    for format_ in writers:
        if suffix in (format_.written_suffixes or format_.suffixes):
            return format_
    known = ", ".join(s for f in writers for s in f.written_suffixes or f.suffixes if s)
    raise InputError(
        f'{target.name}: "{suffix}" files cannot be written. Use {known}, '
        "or no suffix for a folder of CSV tables."
    )


def save(study: Study, path: str | os.PathLike[str]) -> None:
    """Save in the format that the suffix picks. A failed save leaves the old file as it was."""
    format_ = writer_for(path)
    target = Path(path).resolve()
    check_document(f"{path} was not saved", study.document)
    try:
        with draft_of(target) as draft:
            with blaming(format_, f"write {target.name}"), without_collecting():
                format_.write(study, draft)
            if draft.is_dir():
                _replace_folder(draft, target, study)
            else:
                put_in_place([draft], target.parent)
    except OSError as error:
        raise InputError(f"{path} was not saved: {_cause(error)}") from error


def write_files(
    path: Path,
    write: Callable[[Path], None],
    may_replace: Callable[[list[Path]], bool] | None = None,
) -> list[Path]:
    """As safely as `save`. `write` is given a path, and may write that or others beside it.

    `may_replace` is asked about those others that exist already. Gives the files written.
    """
    target = path.resolve()
    try:
        with draft_of(target) as draft:
            write(draft)
            drafts = sorted(draft.parent.iterdir(), key=lambda file: (file != draft, file))
            files = [target.with_name(file.name) for file in drafts]
            others = [file for file in files if file != target and file.exists()]
            if others and may_replace and not may_replace(others):
                return []
            for file in files:
                refuse_if_protected(file)
            put_in_place(drafts, target.parent)
    except OSError as error:
        raise InputError(f"{path} was not saved: {_cause(error)}") from error
    return files


def _replace_folder(draft: Path, target: Path, study: Study) -> None:
    """Tables left by another plan would join this one, so they are set aside as `.bak`."""
    written = sorted(draft.iterdir())
    for file in written:
        refuse_if_protected(target / file.name)
    put_in_place(written, target)
    for old in target.iterdir():
        is_table = old.suffix.lower() == ".csv" and any(
            spec.is_called(old.stem) for spec in study.kind.tables
        )
        if is_table and old.name not in {file.name for file in written}:
            old.replace(old.with_name(f"{old.name}.bak"))


def _cause(error: OSError) -> str:
    return f"{(error.strerror or str(error)).lower()}."
