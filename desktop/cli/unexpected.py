"""An error that nobody foresaw: one line on the terminal, and the traceback in the log."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ganttry.engine import Problem

from ..system.log import catch_on_threads, in_a_line, record, start_log, where_to_look
from .report import Report

UNEXPECTED = 3


@contextmanager
def logging_errors(as_json: bool) -> Iterator[None]:
    start_log()
    catch_on_threads(_tell)
    try:
        yield
    except Exception as error:
        line = _tell(error)
        if as_json and not Report.has_answered:
            Report(problems=[Problem(line)]).print(as_json=True)
        sys.exit(UNEXPECTED)


def _tell(error: BaseException) -> str:
    record(error)
    line = f"Something went wrong. {in_a_line(error)} {where_to_look()}"
    print(line, file=sys.stderr)
    return line
