"""The log file: what solvers print, tracebacks, and where a native crash happened."""

import faulthandler
import logging
import platform
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from io import TextIOWrapper
from logging.handlers import RotatingFileHandler
from pathlib import Path

from platformdirs import user_log_path

from ganttry.engine._plugins.guards import outside_failure

_BYTES, _OLD_FILES = 1_000_000, 3
_log = logging.getLogger("ganttry")
_log.addHandler(logging.NullHandler())


class _LogFile(RotatingFileHandler):
    def _open(self) -> TextIOWrapper:
        stream = super()._open()
        faulthandler.enable(stream)  # it follows each rotation
        return stream

    def close(self) -> None:
        faulthandler.disable()
        super().close()

    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk is reported by the save that it stops, and not by each line of the log."""


def log_file() -> Path:
    return user_log_path("ganttry", appauthor=False) / "ganttry.log"


def start_log() -> None:
    """Ganttry works without a log if it cannot have one."""
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = _LogFile(
            log_file(), "a", _BYTES, _OLD_FILES, encoding="utf-8", errors="backslashreplace"
        )
        handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(message)s"))
        _log.addHandler(handler)
        _log.setLevel(logging.INFO)
        _log.info("Started on Python %s, %s: %s", platform.python_version(), sys.platform, sys.argv)


def catch_on_threads(report: Callable[[Exception], object]) -> None:
    """`report` is called on the thread that has failed."""

    def hook(failure: threading.ExceptHookArgs) -> None:
        if isinstance(failure.exc_value, Exception):
            report(failure.exc_value)

    threading.excepthook = hook


def record(error: BaseException) -> None:
    _log.error("Unexpected error", exc_info=error)


def in_a_line(error: BaseException) -> str:
    """The error, with the outside plugin that it came from, if any."""
    with suppress(Exception):  # listing the plugins may be just what failed
        if failure := outside_failure(error):
            return str(failure)
    return " ".join(f"{type(error).__name__}: {error}".split())[:300].rstrip(".:") + "."


def where_to_look() -> str:
    if any(isinstance(handler, _LogFile) for handler in _log.handlers):
        return f"The details are in the log: {log_file()}"
    return f"The log cannot be written: {log_file()}"
