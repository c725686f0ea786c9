"""File formats: each turns a file into tables, tables into a file, or both."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ._excerpt import Excerpt
from ._files.intake import check_size, check_text
from ._problems import InputError
from .tables import Column, Document, TableSpec
from .tables._text import decode

if TYPE_CHECKING:
    from ._study import Study


class Source:
    """A file or folder being opened. Its content is read once, however many formats look."""

    def __init__(self, path: Path, *, _specs: tuple[TableSpec, ...] = ()) -> None:
        self.path = path
        self._specs = _specs
        """The tables that the installed kinds know, which tell a header from a title."""
        self.answers: Mapping[str, str] = {}
        """To the format's `questions`, by name. Any of them may be missing."""

    @cached_property
    def data(self) -> bytes:
        """The file's bytes; empty for a folder. Raises InputError past the `Limits`."""
        if self.path.is_dir():
            return b""
        check_size(self.path.name, [self.path])
        return self.path.read_bytes()

    @cached_property
    def text(self) -> str:
        """The content in whatever encoding it was saved, with `\\n` line ends; empty if binary."""
        text = decode(self.data).text
        check_text(self.path.name, text)
        return text

    def lines(self, *, comment: str = "") -> Iterator[Excerpt]:
        """Those that are not blank, trimmed, and without what follows a `comment` sign."""
        name = self.path.name
        for number, whole in enumerate(self.text.split("\n"), start=1):
            if text := (whole.partition(comment)[0] if comment else whole).strip():
                yield Excerpt(name, number, text)


class Format:
    """Override `recognises` and `read` to open files, and `write` to save them."""

    name: str
    """As a file dialog shows it, such as `Excel workbook`."""
    suffixes: tuple[str, ...] = ()
    """With the dot. They pick the format to write; in reading, the content decides."""
    written_suffixes: tuple[str, ...] = ()
    """Those that it writes, if it reads more than that."""
    fallback: bool = False
    """Whether it accepts nearly anything, and so is asked after every other format."""

    def recognises(self, source: Source) -> bool:
        """Whether the content is meant to be in this format, even if it is damaged."""
        return False

    def questions(self, source: Source) -> Sequence[tuple[Column, str]]:
        """What to ask before reading, such as which day of many, each with its default text."""
        return ()

    def read(self, source: Source) -> Document:
        """The file as tables. Raises InputError with the place and the cause."""
        raise InputError(f"{source.path.name}: {self.name} files cannot be read.")

    def objection(self, study: "Study") -> str | None:
        """Why it cannot hold this plan, whatever the schedule. It is asked before any solving."""
        return None

    def omissions(self, study: "Study") -> Sequence[str]:
        """Sentences on what the file will lack of this plan. They follow a save as warnings."""
        return ()

    def write(self, study: "Study", path: Path) -> None:
        """Write to a temporary path, which the engine moves into place once it is whole."""
        raise InputError(f"{path.name}: {self.name} files cannot be written.")


def saving_suffixes(format_: Format) -> tuple[str, ...]:
    """The suffixes that pick a format for saving."""
    is_writer = type(format_).write is not Format.write
    return (format_.written_suffixes or format_.suffixes) if is_writer else ()
