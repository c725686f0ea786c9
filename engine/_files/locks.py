"""Files that are open in a spreadsheet, which on Windows lets nobody else replace them."""

import os
from pathlib import Path

from .._problems import in_plain_words

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv")
_SHARING_VIOLATIONS = (32, 33)


def cause_of(error: OSError) -> str:
    """The end of a sentence on why a file could not be read or replaced."""
    name = error.filename2 or error.filename
    if not isinstance(error, PermissionError) or not isinstance(name, str | os.PathLike):
        return in_plain_words(error)
    file = Path(name)
    if getattr(error, "winerror", None) in _SHARING_VIOLATIONS or _has_lock_file(file):
        return f"{file.name} is open in Excel or another program. Close it there, and try again."
    if file.suffix.lower() in _SPREADSHEETS and (error.filename2 or os.name == "nt"):
        return f"{in_plain_words(error)} If {file.name} is open in Excel, close it, and try again."
    return in_plain_words(error)


def warning_if_open(file: Path) -> list[str]:
    """For systems that let it be replaced all the same."""
    warning = (
        f"{file.name} seems to be open in Excel or LibreOffice. "
        "Close it there without saving, or that will undo this save."
    )
    return [warning] * _has_lock_file(file)


def _has_lock_file(file: Path) -> bool:
    locks = (f"~${file.name}", f".~lock.{file.name}#")
    return any(os.path.lexists(file.parent / lock) for lock in locks)
