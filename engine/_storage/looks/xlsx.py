"""The look of an `.xlsx` workbook's sheets."""

import re
import zipfile
from collections.abc import Mapping
from functools import lru_cache

from ...tables._errors import NO_RESULT
from .look import DATE, DATE_AND_TIME, Attributes, Look, unit_in_format, walk

_DATE_FORMATS = (*range(14, 18), *range(27, 32), *range(34, 37), *range(50, 59))
_BUILT_IN = {
    **dict.fromkeys(("9", "10"), "%"),
    **dict.fromkeys(map(str, _DATE_FORMATS), DATE),
    "22": DATE_AND_TIME,
}
_TRUE = ("1", "true")
_NOTEWORTHY = re.compile(rb"""t=["']e["']|[<:]f[ >/]|hidden=["'][1t]""")


def look_through(
    archive: zipfile.ZipFile, parts: Mapping[str, str], looks: Mapping[str, Look]
) -> None:
    """`parts` are the archive's names, by their lower case."""

    def elements(part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        if part in parts:
            walk(archive, parts[part], lambda *element: found.append(element))
        return found

    book, units = elements("xl/workbook.xml"), _units(elements("xl/styles.xml"))
    shows_all_times = DATE not in units.values()  # with one sort of date, no cell need be looked at
    dates = (DATE, DATE_AND_TIME) if shows_all_times else (DATE,)
    units = {style: unit for style, unit in units.items() if unit not in dates}
    targets = {a.get("Id"): a.get("Target", "") for _, a in elements("xl/_rels/workbook.xml.rels")}
    is_stale = any(a.get("fullCalcOnLoad") in _TRUE for _, a in book)
    for sheet in (a for tag, a in book if tag == "sheet" and a.get("name") in looks):
        link = next((value for name, value in sheet.items() if name.endswith(":id")), "")
        target = targets.get(link, "").lower().lstrip("/").removeprefix("xl/")
        part = parts.get(f"xl/{target}")
        looks[sheet["name"]].shows_all_times = shows_all_times
        if part and (units or _is_noteworthy(archive, part)):
            cells = _Cells(looks[sheet["name"]], units)
            walk(archive, part, cells.start, cells.end, cells.text)
            if is_stale and not cells.has_results:
                cells.look.texts |= dict.fromkeys(cells.zeros, NO_RESULT)


def _units(styles: list[tuple[str, Attributes]]) -> dict[str, str]:
    """For each cell style that shows a unit, by its number."""
    formats, of_styles, section = dict(_BUILT_IN), [], ""
    for tag, attributes in styles:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            unit = unit_in_format(attributes.get("formatCode", ""))
            formats[attributes.get("numFmtId", "")] = unit
        elif (section, tag) == ("cellXfs", "xf"):
            of_styles.append(attributes.get("numFmtId", "0"))
    return {str(at): formats[each] for at, each in enumerate(of_styles) if formats.get(each)}


def _is_noteworthy(archive: zipfile.ZipFile, part: str) -> bool:
    """Most sheets hold plain values, which a search tells much faster than a parser."""
    with archive.open(part) as stream:
        tail = b""
        while chunk := stream.read(1 << 22):
            if _NOTEWORTHY.search(tail + chunk):
                return True
            tail = chunk[-16:]
    return False


class _Cells:
    def __init__(self, look: Look, units: Mapping[str, str]) -> None:
        self.look = look
        self.zeros: list[tuple[int, int]] = []
        """Formulas that gave 0. Libraries that cannot calculate store that for every formula."""
        self.has_results = False
        self._units = units
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value = ""
        self._is_formula = self._in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_value = tag == "v"
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column(letters) if letters else self._column + 1
            self._cell, self._value, self._is_formula = attributes, "", False
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self.look.hidden_rows.add(self._row)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last = min(int(attributes["max"]), self.look.width)
            self.look.hidden_columns.update(range(max(0, int(attributes["min"]) - 1), last))

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = (self._value + text).strip()[:40]

    def end(self, tag: str) -> None:
        if tag != "c":
            return
        at, type_ = (self._row, self._column), self._cell.get("t")
        if type_ == "e":
            self.look.texts[at] = self._value or NO_RESULT
        elif self._is_formula and not self._value and type_ not in ("str", "inlineStr"):
            self.look.texts[at] = NO_RESULT
        elif self._value and (unit := self._units.get(self._cell.get("s", "0"))):
            self.look.units[at] = unit
        if self._is_formula and self._value == "0":
            self.zeros.append(at)
        elif self._is_formula and self._value:
            self.has_results = True


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    digits = (ord(letter) - ord("A") + 1 for letter in reversed(letters[:4].upper()))
    return sum(26**at * digit for at, digit in enumerate(digits)) - 1
