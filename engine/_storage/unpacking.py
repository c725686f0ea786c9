"""The values in a workbook's sheets, read within the limits whatever the file claims."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple

from .._files.intake import refuse_over
from .._limits import Limits
from .._problems import InputError
from . import sheet_reader
from .looks import Block, Look, looks_of

_CHUNK = 1 << 22
_PATIENCE_SECONDS = 120
_SHEET_PART = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError)
_NO_LOOK = (
    "in this format, error values read as blanks, and units in number formats are not seen. "
    "Save it as .xlsx to be sure."
)
_STRAY_CELLS = "Blank cells count too: delete any stray ones far below or beside the table."


class Unpacked(NamedTuple):
    name: str
    values: list[list[Any]]
    is_hidden: bool
    look: Look
    notes: tuple[str, ...]


def unpack(file: str, data: bytes) -> Iterator[Unpacked]:
    sheets = dict(_read_values(file, data))
    shapes = {name: (len(rows), len(rows[0]) if rows else 0) for name, (rows, *_) in sheets.items()}
    try:
        looks = looks_of(data, shapes)
    except DAMAGE as error:
        raise _damaged(file, error) from error
    cells = 0
    for name, (rows, merged, is_hidden) in sheets.items():
        look = looks[name] if looks else Look(*shapes[name])
        look.merged += (Block(*block) for block in merged)
        for row, column in look.texts:  # a formula without a result may lie beyond all values
            look.height, look.width = max(look.height, row + 1), max(look.width, column + 1)
        cells += look.height * look.width
        if cells > Limits.cells:
            raise _too_large(f"{file}, {name}", look.height, look.width)
        yield Unpacked(name, rows, is_hidden, look, () if looks else (f"{file}: {_NO_LOOK}",))


def _read_values(file: str, data: bytes) -> Iterator[tuple[str, Any]]:
    if data.startswith(b"PK"):
        _check_zip(file, data)
    output, has_ended_well = _run_reader(file, data)
    name = ""
    for about, content in _messages(output):
        match about:
            case sheet_reader.SHEET:
                name = content
            case sheet_reader.ROWS:
                yield name, content
            case sheet_reader.TOO_LARGE:
                raise _too_large(f"{file}, {name}", *content)
            case _:
                limit = f"Or it is over the limit of {Limits.cells:,} cells."
                raise InputError(f"{_damaged(file, content)} {limit}")
    if not has_ended_well:
        raise InputError(
            f"{', '.join(filter(None, (file, name)))}: it is damaged, or takes more memory than a "
            f"workbook at the limit of {Limits.cells:,} cells. {_STRAY_CELLS}"
        )


def _run_reader(file: str, data: bytes) -> tuple[bytes, bool]:
    command = [sys.executable, "-P", sheet_reader.__file__, str(Limits.cells)]
    try:
        ended = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=_PATIENCE_SECONDS,
            check=False,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired as error:
        raise _damaged(file, f"it was not read within {_PATIENCE_SECONDS} s") from error
    return ended.stdout, ended.returncode == 0


def _messages(output: bytes) -> Iterator[tuple[int, Any]]:
    stream = io.BytesIO(output)
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(stream)


def _check_zip(file: str, data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_unpacked_size(file, archive)
            for part in archive.infolist():
                if sheet := _SHEET_PART.fullmatch(part.filename):
                    _check_reach(f"{file}, sheet {sheet[1]}", _chunks(archive, part))
    except DAMAGE as error:
        raise _damaged(file, error) from error


def _check_unpacked_size(file: str, archive: zipfile.ZipFile) -> None:
    """By the sizes stated, which is quick, and then by those that are true."""
    stated = sum(part.file_size for part in archive.infolist())
    refuse_over(Limits.unpacked_bytes, stated, file, "bytes when unpacked")
    for part in archive.infolist():
        size = 0
        for chunk in _chunks(archive, part):
            size += len(chunk)
            if size > part.file_size:
                raise _damaged(file, f"{part.filename} unpacks to more than it states")


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    """All that a part unpacks to, where `zipfile` would stop at its stated size."""
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(f"{part.filename} is packed as no spreadsheet packs")
    endless = copy(part)
    endless.file_size = sys.maxsize
    with archive.open(endless) as stream:
        while chunk := stream.read(_CHUNK):
            yield chunk


def _check_reach(place: str, chunks: Iterator[bytes]) -> None:
    """A sheet is read as one rectangle, from A1 to its last row and its last column."""
    height = width = 0
    for chunk in chunks:
        if cells := _FILLED_CELL.findall(chunk):
            height = max(height, int(cells[-1][1]))
            width = max(width, *map(_column_number, {letters for letters, _ in cells}))
        if height * width > Limits.cells:
            raise _too_large(place, height, width)


def _column_number(letters: bytes) -> int:
    return sum(26**at * (letter - ord("A") + 1) for at, letter in enumerate(reversed(letters)))


def _too_large(place: str, height: int, width: int) -> InputError:
    return InputError(
        f"{place}: it reaches to row {height:,} and column {width:,}, and the limit is "
        f"{Limits.cells:,} cells in all sheets. {_STRAY_CELLS}"
    )


def _damaged(file: str, cause: object) -> InputError:
    return InputError(f"{file}: the workbook is damaged, cut short or locked ({cause}).")
