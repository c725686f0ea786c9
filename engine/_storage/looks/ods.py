"""The look of an `.ods` workbook's sheets."""

import re
import zipfile
from collections.abc import Mapping
from datetime import timedelta
from itertools import product

from ..._limits import Limits
from ...tables._errors import NO_RESULT, is_error
from ..cell_text import cell_text
from .look import DATE_AND_TIME, Attributes, Block, Look, unit_in_text, walk

_CELLS = ("table-cell", "covered-table-cell")
_TIME = re.compile(r"(-?)P(?:(\d{1,6})D)?T?(?:(\d{1,8})H)?(?:(\d{1,9})M)?(?:([\d.]{1,12})\d*S)?")


def look_through(archive: zipfile.ZipFile, looks: Mapping[str, Look]) -> None:
    cells = _Cells(looks)
    walk(archive, "content.xml", cells.start, cells.end, cells.text)


class _Cells:
    """Rows, columns and cells say how often they are repeated, often to the end of the sheet."""

    def __init__(self, looks: Mapping[str, Look]) -> None:
        self._looks, self._look = looks, Look(0, 0)
        self._rows = self._columns = range(0)
        self._cell: Attributes = {}
        self._shown: str | None = None
        self._in_comment = False
        self._marked = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        is_hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag in _CELLS:
            self._columns = _following(self._columns, attributes, "columns")
            self._cell, self._shown = attributes, None
        elif tag == "p" and not self._in_comment:
            self._shown = self._shown or ""
        elif tag == "annotation":
            self._in_comment = True
        elif tag == "table-row":
            self._rows, self._columns = _following(self._rows, attributes, "rows"), range(0)
            self._look.hidden_rows.update(_within(self._rows, self._look.height * is_hidden))
        elif tag == "table-column":
            self._columns = _following(self._columns, attributes, "columns")
            self._look.hidden_columns.update(_within(self._columns, self._look.width * is_hidden))
        elif tag == "table":
            self._look = self._looks.get(attributes.get("table:name", ""), Look(0, 0))
            self._rows = self._columns = range(0)

    def text(self, text: str) -> None:
        if self._shown is not None and not self._in_comment:
            self._shown = (self._shown + text)[:80]

    def end(self, tag: str) -> None:
        if tag == "annotation":
            self._in_comment = False
        elif tag in _CELLS:
            self._end_cell(self._cell, (self._shown or "").strip())

    def _end_cell(self, cell: Attributes, shown: str) -> None:
        height = int(cell.get("table:number-rows-spanned", 1))
        width = int(cell.get("table:number-columns-spanned", 1))
        if height * width > 1:
            top, left = self._rows.start, self._columns.start
            self._look.merged.append(Block(top, left, top + height - 1, left + width - 1))
        type_ = cell.get("office:value-type")
        if is_error(shown):
            self._mark(self._look.texts, shown)
        elif "table:formula" in cell and type_ is None and self._shown is None:
            self._mark(self._look.texts, NO_RESULT)
        elif time := _TIME.fullmatch(cell.get("office:time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
            length = timedelta(days, seconds, hours=hours, minutes=minutes)
            self._mark(self._look.texts, cell_text(-length if time[1] else length))
        elif type_ == "date" and ":" in shown:
            self._mark(self._look.units, DATE_AND_TIME)
        elif type_ == "percentage":
            self._mark(self._look.units, "%")
        elif type_ == "float" and (unit := unit_in_text(shown.lstrip("-0123456789.,' \xa0"))):
            self._mark(self._look.units, unit)

    def _mark(self, marks: dict[tuple[int, int], str], text: str) -> None:
        self._marked += len(self._rows) * len(self._columns)
        if self._marked > Limits.cells:
            raise ValueError(f"it repeats cells past the limit of {Limits.cells:,}")
        marks.update(dict.fromkeys(product(self._rows, self._columns), text))


def _following(last: range, attributes: Attributes, what: str) -> range:
    repeats = int(attributes.get(f"table:number-{what}-repeated", 1))
    return range(last.stop, last.stop + max(1, repeats))


def _within(some: range, stop: int) -> range:
    return range(some.start, min(some.stop, stop))
