"""Spreadsheets: xlsx, xls and ods are read, and xlsx is written."""

from pathlib import Path

from .._formats import Format, Source
from .._problems import InputError
from .._study import Study
from ..tables import Document
from .grid import document_from, filled, table_from, without_totals
from .raw import WORKBOOK_SUFFIXES, is_workbook, workbook_sheets

HELP_SHEET = "About these tables"


class Workbook(Format):
    name = "Workbook"
    suffixes = WORKBOOK_SUFFIXES
    written_suffixes = (".xlsx",)

    def recognises(self, source: Source) -> bool:
        return is_workbook(source)

    def read(self, source: Source) -> Document:
        tables = []
        for sheet in workbook_sheets(source.path.name, source.data):
            if (lines := filled(enumerate(sheet.rows, 1))) and sheet.name != HELP_SHEET:
                tables.append(table_from(sheet.name, lines, source._specs))
        if not tables:
            raise InputError(f"{source.path.name}: the workbook is empty.")
        return without_totals(document_from(tables))

    def write(self, study: Study, path: Path) -> None:
        from .xlsx import write_workbook

        write_workbook(study, path, HELP_SHEET)
