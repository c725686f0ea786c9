"""Opening plans in whatever format the plugins offer."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from .._formats import Format, Source
from .._garbage import without_collecting
from .._plugins.claims import kind_of
from .._plugins.guards import answer, blaming
from .._plugins.registry import installed
from .._problems import InputError
from .._storage.delimited import CsvFile
from .._storage.unread import unread_format
from .._storage.workbook import Workbook
from .._study import Study, errors_in
from ..tables import Document, Table, TableSpec
from ..tables._table import fold
from .intake import check_document
from .locks import cause_of


class Opening:
    """A file or folder whose format is known, and whose `questions` may now be answered."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._source = Source(Path(path), _specs=installed().tables)
        with self._reading():
            self.format = _format_of(self._source)
        with self._blaming(), self._reading():
            self.questions = self.format.questions(self._source)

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
            document = self.format.read(self._source)
            if not isinstance(document, Document):
                raise TypeError(f"it gave {type(document).__name__} in place of a Document")
        check_document(self._source.path.name, document)
        return document

    def _blaming(self) -> AbstractContextManager[None]:
        return blaming(self.format, f"read {self._source.path.name}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{error.filename or self._source.path}: {cause_of(error)}") from error


def _format_of(source: Source) -> Format:
    formats = installed().formats
    if not source.path.is_dir() and not source.data.strip():
        raise InputError(f"{source.path.name}: the file is empty.")
    if unread := unread_format(source):  # unless a plugin reads it
        formats = [f for f in formats if not isinstance(f, Workbook | CsvFile)]
    for format_ in sorted(formats, key=lambda format_: format_.fallback):
        if answer(format_, "look at a file", partial(format_.recognises, source), False):
            return format_
    if unread:
        raise InputError(f"{source.path.name}: this is {unread}")
    if source.path.suffix.lower() in CsvFile.suffixes and source.data and not source.text:
        raise InputError(f"{source.path.name}: it is not text, as it has zero bytes in it.")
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

    def study_of(adopted: Document) -> Study:
        adopted = replace(adopted, _scenarios=document._scenarios)
        return Study.of(_with_whole_notes(adopted, document._uncut, kind.tables), kind)

    with blaming(kind, "read the tables"):
        likely = kind._adopt_if_sound(document)
    study = None if likely is None else study_of(likely)
    if study and study.plan is not None:
        return study
    with blaming(kind, "read the tables"):
        adopted = kind.adopt(document)
    return study if study and adopted == likely else study_of(adopted)


def _with_whole_notes(
    document: Document, uncut: Mapping[str, Table], specs: Sequence[TableSpec]
) -> Document:
    """A table that is only kept loses none of its lines, and needs no warning about them."""
    used = {fold(spec.name) for spec in specs}
    unused = [table.name for table in document if fold(table.name) not in used]
    places = tuple(place for name in unused for place in (f"{name}, ", f"{name}: "))
    notes = tuple(note for note in document.notes if not note.startswith(places))
    whole = (uncut[name] for name in unused if name in uncut)
    return replace(document.with_tables(*whole), notes=notes, _uncut={})


def load(path: str | os.PathLike[str], *, answers: Mapping[str, str] | None = None) -> Study:
    """Open a plan. Raises InputError with every error in it; warnings stay in `faults`."""
    study = adopt(read(path, answers=answers))
    if errors := errors_in(study):
        raise InputError(*errors)
    return study
