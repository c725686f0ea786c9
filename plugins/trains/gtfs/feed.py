"""The files of a feed, zipped or in a folder, read row by row."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Container, Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache, partial
from pathlib import PurePosixPath
from typing import IO

from ganttry.engine import InputError, Limits, Source, report_progress

PLACEHOLDER = "The position is a placeholder."

_MARKS = ("stop_times.txt", "trips.txt")
_STREAMED = "stop_times.txt"
"""Only the chosen trips' rows of it are kept, so it may be longer than any other table."""
_LINES_PER_REPORT = 2**13
_WHOLE = re.compile(r"[0-9]{1,18}")
_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError)


def is_feed(source: Source) -> bool:
    if source.path.is_dir():
        return any((source.path / name).is_file() for name in _MARKS)
    return source.data.startswith(b"PK") and any(name.encode() in source.data for name in _MARKS)


def day_begins(day: date, zone: tzinfo) -> int:
    """The Unix time that a day's times count from: 12 hours before noon, however clocks change."""
    return int(datetime.combine(day, time(12), zone).timestamp() - timedelta(hours=12).seconds)


def as_name(text: str) -> str:
    """As a plan's tables can hold it, where `;` separates names."""
    return " ".join(text.replace(";", ",").split())


@lru_cache(maxsize=2**17)
def seconds_of(time: str) -> int | None:
    match = _TIME.fullmatch(time)
    return match and (int(match[1]) * 60 + int(match[2])) * 60 + int(match[3] or 0)


class Row:
    """It has a cell for each column."""

    __slots__ = ("_file", "_line", "cells", "columns")

    def __init__(self, file: str, line: int, columns: dict[str, int], cells: list[str]) -> None:
        self._file, self._line, self.columns, self.cells = file, line, columns, cells

    def __getitem__(self, column: str) -> str:
        at = self.columns.get(column)
        return "" if at is None else self.cells[at].strip()

    def fault(self, column: str, cause: str) -> InputError:
        return InputError(f'{self._file}, line {self._line}, {column}: "{self[column]}" {cause}.')

    def whole(self, column: str) -> int:
        if not _WHOLE.fullmatch(text := self[column]):
            raise self.fault(column, "is not a whole number")
        return int(text)

    def number(self, column: str, most: float = 1e12) -> float | None:
        if not (text := self[column]):
            return None
        try:
            if abs(number := float(text)) <= most:
                return number
        except ValueError:
            raise self.fault(column, "is not a number") from None
        raise self.fault(column, "is out of range")

    def seconds(self, column: str) -> int:
        if (seconds := seconds_of(self[column])) is None:
            raise self.fault(column, "is not a time, such as 09:05:00")
        return seconds

    def date(self, column: str) -> date:
        try:
            return date.fromisoformat(self[column])
        except ValueError:
            raise self.fault(column, "is not a date, such as 20270503") from None


class Feed:
    def __init__(self, source: Source) -> None:
        self.name = source.path.resolve().name
        self._folder = source.path
        self._zip: zipfile.ZipFile | None = None
        self._members: dict[str, zipfile.ZipInfo] = {}
        if not source.path.is_dir():
            self._list_zip(source.data)

    def has(self, file: str) -> bool:
        return file in self._members if self._zip else (self._folder / file).is_file()

    def files(self) -> list[str]:
        names = self._members if self._zip else (path.name for path in self._folder.iterdir())
        return sorted(name for name in names if name.endswith(".txt") and self.has(name))

    def rows(
        self,
        file: str,
        *required: str,
        optional: bool = False,
        only: Container[str] | None = None,
        report: Callable[[float], None] = lambda share: report_progress(),
    ) -> Iterator[Row]:
        """`only` has the values wanted in the first required column. `report` is told the share
        of the file that has been read."""
        place = f"{self.name}, {file}"
        if not self.has(file):
            if optional:
                return
            raise InputError(f"{self.name}: the feed has no {file}.")
        try:
            with io.TextIOWrapper(self._open(file), "utf-8-sig", newline="") as text:
                lines = csv.reader(_lines(place, text, file == _STREAMED), skipinitialspace=True)
                columns = {name.strip(): at for at, name in enumerate(next(lines, ()))}
                missing = [name for name in required if name not in columns]
                if missing and (columns or not optional):
                    raise InputError(f"{place}: a column is missing: {', '.join(missing)}.")
                width = max(columns.values(), default=0) + 1
                key, size = columns.get(required[0], 0) if required else 0, self._size(file)
                for number, cells in enumerate(filter(any, lines)):
                    if number % _LINES_PER_REPORT == 0:
                        report(text.buffer.tell() / size)
                    if len(cells) != width:
                        cells[:] = (cells + [""] * width)[:width]
                    if only is None or cells[key].strip() in only:
                        yield Row(place, lines.line_num, columns, cells)
        except UnicodeDecodeError as error:
            raise InputError(f"{place}: the text is not UTF-8, as GTFS requires.") from error
        except (csv.Error, *_DAMAGE) as error:
            raise InputError(f"{place}: the file is damaged or locked ({error}).") from error

    def _size(self, file: str) -> int:
        return self._members[file].file_size if self._zip else (self._folder / file).stat().st_size

    def _list_zip(self, data: bytes) -> None:
        """The feed may lie in a folder within the zip."""
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE as error:
            raise InputError(f"{self.name}: the zip file is damaged or cut short.") from error
        members = {PurePosixPath(member.filename): member for member in self._zip.infolist()}
        folders = {path.parent for path in members if path.name in _MARKS}
        if len(folders) > 1:
            raise InputError(f"{self.name}: it holds several feeds. Unpack it, and open one.")
        self._members = {path.name: m for path, m in members.items() if path.parent in folders}

    def _open(self, file: str) -> IO[bytes]:
        """A zip's member is never read past the size that it declares."""
        if self._zip is None:
            return (self._folder / file).open("rb")
        if self._members[file].file_size > Limits.unpacked_bytes:
            raise InputError(
                f"{self.name}, {file}: it unpacks to more than the limit of "
                f"{Limits.unpacked_bytes:,} bytes. "
                "If you trust it, unpack it and open the folder."
            )
        if self._members[file].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                f"{self.name}, {file}: it is packed unusually. Unpack it, and open the folder."
            )
        return self._zip.open(self._members[file])


def _lines(place: str, text: IO[str], is_streamed: bool) -> Iterator[str]:
    most_lines = Limits.cells if is_streamed else Limits.rows
    commas = 0
    for number, line in enumerate(iter(partial(text.readline, Limits.cell_letters), ""), 1):
        commas += 0 if is_streamed else line.count(",")
        if len(line) == Limits.cell_letters:
            raise InputError(f"{place}, line {number}: the limit is {len(line):,} letters.")
        if number > most_lines or commas > Limits.cells:
            limit = f"{most_lines:,} lines" if number > most_lines else f"{Limits.cells:,} cells"
            raise InputError(f"{place}: it is longer than the limit of {limit}.")
        yield line
