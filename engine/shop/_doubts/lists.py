"""Commas in lists of names."""

import re

from ...tables import CellType
from ...tables._cells import names_in
from .._doubt_settings import LIST_SEPARATOR
from .settling import Settling, Texts

_BEFORE_NAME = re.compile(r",(?=\s*[^\W\d])")
"""In an entry with amounts, such as `Labour: 12 for 1, 6 for 2` or `Steel: 2,5`."""
_OUTSIDE_LAG = re.compile(r"([SF][SF]\s*[+-]\s*\d+,\d+(?=\s*[a-z]))|,")


def settle_separator(tables: Settling) -> None:
    answer = tables.answer(LIST_SEPARATOR)
    lists = [texts for texts in tables.columns(CellType.NAMES) if "," in "".join(texts.cells)]
    if not lists or answer == ";":
        return
    defined = {name.casefold() for texts in tables.columns(CellType.NAME) for name in texts.cells}
    if answer:
        for texts in lists:
            cells = (cell for cell in set(texts.cells) if "," in cell)
            tables.respell(texts, {cell: "; ".join(_split(cell, defined)) for cell in cells})
        return
    known = defined | {n.casefold() for each in tables.columns(CellType.NAMES) for n in each.names}
    found: list[tuple[Texts, int]] = []
    for texts in lists:
        cells = (cell for cell in set(texts.cells) if _looks_like_a_list(cell, defined, known))
        found += ((texts, row) for row in texts.rows_with(set(cells)))
    if found:
        texts, row = found[0]
        cell = texts.cells[row]
        what = "machine of its own" if texts.column.name == "machine" else "single name"
        tables.doubt(
            LIST_SEPARATOR,
            [texts.place(row) for texts, row in found],
            f'"{cell[:80]}" has a comma.',
            {";": f"it is a {what}", ",": f"it is a list: {'; '.join(_split(cell, defined))[:80]}"},
        )


def _split(cell: str, defined: set[str]) -> list[str]:
    """A name that is defined with its comma stays whole."""
    parts: list[str] = []
    for entry in names_in(cell):
        if entry.casefold() in defined:
            parts.append(entry)
        elif ":" in entry:
            parts += names_in(_BEFORE_NAME.sub(";", entry))
        else:
            parts += names_in(_OUTSIDE_LAG.sub(lambda match: match[1] or ";", entry))
    return parts


def _looks_like_a_list(cell: str, defined: set[str], known: set[str]) -> bool:
    """A part is a name elsewhere, or the parts differ only in their numbers: not `Saw, large`."""
    for entry in names_in(cell) if "," in cell else ():
        parts = [part.partition(":")[0].casefold() for part in _split(entry, defined)]
        is_series = len({re.sub(r"\d+", "0", part) for part in parts}) == 1
        if len(parts) > 1 and (is_series or known.intersection(parts)):
            return True
    return False
