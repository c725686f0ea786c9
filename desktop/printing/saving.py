"""Putting a printout into files. Qt is imported only to draw."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ganttry.engine._calendar_id import calendar_id
from ganttry.engine._files.saving import write_files
from ganttry.engine.charts import Listing

from .printout import CALENDAR, WORKBOOK, Printout


def save_printout(
    printout: Printout,
    path: Path,
    may_replace: Callable[[list[Path]], bool] | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[Path]:
    """As the suffix says, whole or not at all. Gives the files written. Raises InputError."""
    write = {WORKBOOK: _write_workbook, CALENDAR: _write_calendars}.get(path.suffix.lower(), _draw)
    return write_files(path, partial(write, printout), may_replace, warn)


def _draw(printout: Printout, path: Path) -> None:
    from .composing import compose
    from .devices import write_pages

    write_pages(compose(printout), path)


def _write_workbook(printout: Printout, path: Path) -> None:
    from ganttry.engine._storage.report_book import write_report

    listing = printout.content
    assert isinstance(listing, Listing)
    write_report(listing, path, printout.warning or printout.title, printout.paper or "A4")


def _write_calendars(printout: Printout, path: Path) -> None:
    from ganttry.engine._storage.calendars import write_calendars

    study = printout.study
    plan_id = calendar_id(study.document, printout.source) or printout.title
    write_calendars(study.desk.calendars(), path, printout.stated_name, plan_id)
