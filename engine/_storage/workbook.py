"""Spreadsheets: xlsx, xls and ods are read, and xlsx is written."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from pathlib import Path

from .._formats import Format, Source
from .._problems import InputError
from .._study import Study
from ..tables import Document
from .grid import document_from, filled, table_from, without_totals
from .sheets import read_sheets

HELP_SHEET = "About these tables"

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


class Workbook(Format):
    name = "Workbook"
    suffixes = (".xlsx", ".xlsm", ".xls", ".ods")
    written_suffixes = (".xlsx",)

    def recognises(self, source: Source) -> bool:
        data = source.data
        is_sheet = b"xl/work" in data or b"opendocument.spreadsheet" in data
        named = source.path.suffix.lower() in self.suffixes
        return data.startswith(_OLD_EXCEL) or (data.startswith(b"PK\x03") and (is_sheet or named))

    def read(self, source: Source) -> Document:
        tables = []
        for name, rows in read_sheets(source.path.name, source.data):
            lines = filled((n, list(map(_text, row))) for n, row in enumerate(rows, 1))
            if lines and name != HELP_SHEET:
                tables.append(table_from(name, lines, source._specs))
        if not tables:
            raise InputError(f"{source.path.name}: the workbook is empty.")
        return without_totals(document_from(tables))

    def write(self, study: Study, path: Path) -> None:
        from .xlsx import write_workbook

        write_workbook(study, path, HELP_SHEET)


@lru_cache(maxsize=1 << 14, typed=True)
def _text(cell: object) -> str:
    """A spreadsheet's value as a planner would type it."""
    if isinstance(cell, date) and not isinstance(cell, datetime):
        cell = datetime.combine(cell, time())
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime) and cell.year <= 1900:  # a duration in the format of a time
        cell = cell - _EXCEL_DAY_ZERO
    match cell:
        case bool():
            return "yes" if cell else "no"
        case float():
            return _number(cell)
        case datetime() if cell.year < date.max.year:
            moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment.isoformat(" ", "seconds" if moment.second else "minutes")
        case timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            text = f"{'-' * (cell < timedelta())}{minutes // 60:02}:{minutes % 60:02}"
            return f"{text}:{seconds:02}" if seconds else text
    return str(cell)


def _number(value: float) -> str:
    return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
