"""The look of an old `.xls` workbook's sheets."""

import io
from collections.abc import Mapping
from typing import Any

from .look import Look, unit_in_format


def look_through(data: bytes, looks: Mapping[str, Look]) -> None:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )
        for sheet in book.sheets():
            if sheet.name in looks:
                _look_at(book, sheet, looks[sheet.name])
    except Exception as error:  # xlrd fails in many ways on a damaged file
        raise ValueError(str(error)) from error


def _look_at(book: Any, sheet: Any, look: Look) -> None:
    import xlrd

    codes = (book.format_map.get(style.format_key) for style in book.xf_list)
    units = [unit_in_format(code.format_str or "") if code else "" for code in codes]
    look.hidden_rows.update(at for at, row in sheet.rowinfo_map.items() if row.hidden)
    look.hidden_columns.update(at for at, column in sheet.colinfo_map.items() if column.hidden)
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                look.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) and units[cell.xf_index]:
                look.units[row, column] = units[cell.xf_index]
