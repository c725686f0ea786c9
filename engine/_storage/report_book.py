"""Writing a listing as an Excel workbook that is ready to print. Text always stays text."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

from .._listings import Value, in_words, is_under_its_day, split
from .._problems import InputError
from ..charts import Listing
from .names import distinct_names
from .xlsx import new_workbook

DONE, BOX = "Done", "☐"
_PAPERS = {"A4": 9, "A3": 8, "Letter": 1, "Tabloid": 3}
_LONGEST_SHEET_NAME, _LONGEST_HEADER = 31, 55
_RESERVED = ("History",)
_WIDEST_COLUMN, _PORTRAIT_WIDTH = 90, 95
_TO_FILL_IN = {"bg_color": "#FFF9E5", "left": 1, "left_color": "#BCC5D0", "align": "left"}
_RULED = {"bottom": 1, "bottom_color": "#BCC5D0", "valign": "top"}


def write_report(listing: Listing, path: Path, title: str, paper: str) -> None:
    """A sheet for each of its pages."""
    names = sheet_names(listing.pages)
    with new_workbook(path, remove_timezone=True) as book:
        style = cache(lambda **traits: book.add_format(_RULED | traits))
        for page, name in zip(listing.pages, names, strict=True):
            sheet = _Sheet(book.add_worksheet(name), style, listing, page)
            sheet.write()
            sheet.set_up_printing(title, _PAPERS[paper])


def sheet_names(pages: Sequence[str]) -> list[str]:
    return distinct_names(pages, _LONGEST_SHEET_NAME, _RESERVED)


class _Sheet:
    def __init__(self, sheet: Any, style: Any, listing: Listing, page: str) -> None:
        self._sheet, self._style, self._listing, self._page = sheet, style, listing, page
        given = listing.columns[listing.grouped :]
        self._columns = [*given, *listing._blanks, *[DONE] * listing.checklist]
        self._widths = [len(name) + 2 for name in self._columns]
        self._row = 0

    def write(self) -> None:
        sheet, listing, last = self._sheet, self._listing, None
        for at, name in enumerate(self._columns):
            sheet.write_string(0, at, name, self._style(bold=True, bg_color="#DDE6F0"))
        for _, line in listing.lines(self._page):
            heading, cells = split(listing, line)
            if heading is not None and heading != last:
                self._write_heading(last := heading)
            self._write_line(
                [*cells, *[""] * len(listing._blanks), *[BOX] * listing.checklist], heading
            )
            for at in range(len(cells), len(cells) + len(listing._blanks)):
                sheet.write_blank(self._row, at, None, self._style(**_TO_FILL_IN))
        for at, width in enumerate(self._widths):
            sheet.set_column(at, at, width + 2)
        sheet.freeze_panes(1, 0)
        if not listing.grouped:
            sheet.autofilter(0, 0, self._row, len(self._columns) - 1)

    def set_up_printing(self, title: str, paper: int) -> None:
        sheet, subject = self._sheet, ": ".join(filter(None, (self._listing.subject, self._page)))
        left, right = (words[:_LONGEST_HEADER].replace("&", "&&") for words in (subject, title))
        sheet.set_header(f'&L&"-,Bold"{left}&R{right}')
        sheet.set_footer("&L&D &T&RPage &P of &N")
        sheet.set_paper(paper)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        if sum(self._widths) + 2 * len(self._widths) > _PORTRAIT_WIDTH:
            sheet.set_landscape()

    def _write_heading(self, heading: Value) -> None:
        self._row += 1
        style = self._style(
            bold=True, bg_color="#F0F3F7", align="left", num_format="dddd d mmm yyyy"
        )
        if len(self._columns) > 1:
            self._sheet.merge_range(self._row, 0, self._row, len(self._columns) - 1, "", style)
        self._put(0, heading if isinstance(heading, date) else in_words(heading), style)

    def _write_line(self, cells: Sequence[Value], heading: Value | None) -> None:
        self._row += 1
        for at, value in enumerate(cells):
            longest = max(map(len, in_words(value, heading).split("\n")))
            self._widths[at] = max(self._widths[at], min(longest, _WIDEST_COLUMN))
            self._put(at, value, self._style_of(value, heading))

    def _style_of(self, value: Value, heading: Value | None) -> Any:
        if isinstance(value, datetime):
            day = "" if is_under_its_day(value, heading) else "ddd d mmm "
            return self._style(align="left", num_format=f"{day}hh:mm{':ss' * bool(value.second)}")
        if isinstance(value, date):
            return self._style(align="left", num_format="ddd d mmm yyyy")
        return self._style(text_wrap=True) if isinstance(value, str) else self._style(align="left")

    def _put(self, at: int, value: Value, style: Any) -> None:
        is_text = isinstance(value, str) and value
        if (self._sheet.write_string if is_text else self._sheet.write)(
            self._row, at, value, style
        ):
            where = f"{self._page}, line {self._row}, {self._columns[at]}"
            raise InputError(f"{where}: this is more than a workbook can hold. Use .pdf.")
