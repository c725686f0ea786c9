"""Finding the tables on a sheet, among titles, headers of two rows, totals and other tables."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import Path

from .._files.intake import refuse_over
from .._limits import Limits
from .._plugins.registry import installed
from .._storage.raw import Sheet, read_sheets
from .._storage.workbook import HELP_SHEET
from ..tables._cells import tidy
from ..tables._table import fold
from .values import Sort, sort_of
from .words import LIKELY, heading, is_a

_HEADER_WITHIN = 30
_SAMPLE = 20
_VALUES = (Sort.NUMBER, Sort.DATE, Sort.CLOCK, Sort.DURATION)

_Line = tuple[int, Sequence[str]]
"""A row's number on its sheet, and its cells."""


@dataclass(frozen=True, eq=False)
class Block:
    """A table on a sheet. `name` is the sheet's or, among several, the title above it."""

    sheet: Sheet
    name: str
    header_row: int
    columns: dict[str, list[str]]
    """The tidy cells by header. A header that repeats is numbered: `Unit (1)`, `Unit (2)`."""
    numbers: list[int]
    left_out: dict[int, str] = field(default_factory=dict)
    """Why a row is no data, by its number."""

    def faults(self) -> Iterator[str]:
        """In a CSV file, a separator too many would shift the cells after it."""
        widths, rows = self.sheet.widths, self.sheet.rows
        if not (widths and self.numbers):
            return
        width = max(
            widths.get(n - 1, 0)
            for n in range(self.header_row, self.numbers[0] + (self.header_row == self.numbers[0]))
        )
        for number in (n for n in self.numbers if widths[n - 1] > width):
            if "".join(rows[number - 1][width:]).strip():
                yield (
                    f"row {number} has more cells than the header's {width}. "
                    "Put quotes around a cell that contains the separator."
                )
        *others, last = (widths[n - 1] for n in (self.header_row, *self.numbers))
        is_end = self.numbers[-1] == len(rows) and self.numbers[-1] not in self.left_out
        if is_end and not self.sheet.is_closed and last < min(others):
            yield f"the file ends in the middle of row {self.numbers[-1]}."

    def header(self, name: str) -> str | None:
        return next((header for header in self.columns if fold(header) == fold(name)), None)


def blocks_in(paths: Iterable[Path]) -> list[Block]:
    """Of workbooks, CSV files and folders of them. Raises InputError."""
    sheets = [sheet for path in paths for sheet in read_sheets(path, installed().tables)]
    blocks = [block for sheet in sheets if sheet.name != HELP_SHEET for block in blocks_on(sheet)]
    refuse_over(Limits.tables, len(blocks), "The export", "tables")
    return blocks


def blocks_on(sheet: Sheet) -> list[Block]:
    lines = _filled(enumerate(sheet.rows, 1))
    found = [below for beside in _side_by_side(lines) for below in _one_below_another(beside)]
    blocks = []
    for lines, at in found:
        titles = [cell for _, cells in lines[:at] for cell in cells if cell.strip()]
        name = tidy(titles[-1]) if found[1:] and titles else sheet.name
        blocks.append(_block(sheet, name, lines, at))
    return blocks


def block_under(sheet: Sheet, header_row: int) -> Block | None:
    """All that stands under a header which the planner has pointed out."""
    lines = _filled(enumerate(sheet.rows[header_row - 1 :], header_row))
    return _block(sheet, sheet.name, lines, 0) if lines and lines[0][0] == header_row else None


def _filled(lines: Iterable[_Line]) -> list[_Line]:
    return [line for line in lines if "".join(line[1]).strip()]


def _texts(cells: Sequence[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip())]


def _known(cells: Sequence[str]) -> int:
    """How many different cells are known as headers."""
    return sum(heading(text).best >= LIKELY for text in set(_texts(cells)[:40]))


def _has_values(cells: Sequence[str]) -> bool:
    return any(sort_of(text) in _VALUES for text in _texts(cells))


def _side_by_side(lines: list[_Line]) -> Iterator[list[_Line]]:
    """An empty column parts two tables, unless the rows seem to run on across it."""
    width = len(lines[0][1]) if lines else 0
    used = [any(cells[at].strip() for _, cells in lines) for at in range(width)]
    runs = [list(run) for is_used, run in groupby(range(width), used.__getitem__) if is_used]
    if len(runs) < 2:
        yield from [lines] * bool(runs)
        return
    sides = [_filled((n, cells[run[0] : run[-1] + 1]) for n, cells in lines) for run in runs]
    first = runs[0][0]
    for (run, left), (next_run, right) in pairwise(zip(runs, sides, strict=True)):
        if len(run) > 1 and len(next_run) > 1 and _are_apart(left, right):
            yield _filled((n, cells[first : run[-1] + 1]) for n, cells in lines)
            first = next_run[0]
    yield _filled((n, cells[first:]) for n, cells in lines)


def _are_apart(left: list[_Line], right: list[_Line]) -> bool:
    (row, headers), (other_row, others) = (side[_header_index(side)] for side in (left, right))
    if row != other_row or set(_texts(headers)) & set(_texts(others)):
        return True
    shorter = min(left, right, key=len)
    firsts = [cells[0].strip() for number, cells in shorter if number > row]
    has_keys = all(firsts) and (
        shorter is left or sort_of(firsts[0] if firsts else "") is Sort.TEXT
    )
    return left[-1][0] != right[-1][0] and has_keys and shorter[-1][0] == row + len(firsts)


def _one_below_another(lines: list[_Line]) -> Iterator[tuple[list[_Line], int]]:
    """Each table's lines from its title on, and which of them is its header."""
    while lines:
        at = _header_index(lines)
        end = next((i for i in range(at + 2, len(lines)) if _begins_table(lines, at, i)), None)
        yield lines[:end], at
        lines = lines[end:] if end else []


def _begins_table(lines: list[_Line], header: int, at: int) -> bool:
    """After a blank row: a header of another table, perhaps under a title."""
    if lines[at][0] == lines[at - 1][0] + 1:
        return False
    has_title = len(_texts(lines[at][1])) == 1
    if not lines[at + has_title + 1 :][:1]:
        return False
    cells = lines[at + has_title][1]
    texts = _texts(cells)
    if len(texts) < 2 or _has_values(cells):
        return False
    if texts == _texts(lines[header][1]):  # on a new page or, with titles, a second matrix
        titles = [_texts(line)[0] for _, line in lines[:header]]
        return has_title and bool(titles) and _texts(lines[at][1])[0] not in titles
    above = [line for _, line in lines[max(header + 1, at - _SAMPLE) : at]]
    numeric = (i for i, cell in enumerate(cells) if cell.strip() and _is_numeric(above, i))
    seen = {cell for line in above for cell in line}
    is_unlike = any(sort_of(cells[i].strip()) is Sort.TEXT for i in numeric)
    return seen.isdisjoint(texts) and (is_unlike or 2 * _known(cells) > len(texts))


def _is_numeric(rows: Sequence[Sequence[str]], at: int) -> bool:
    sorts = [sort_of(text) for row in rows if (text := row[at].strip())]
    return 2 * sum(sort in _VALUES for sort in sorts) > len(sorts)


def _header_index(lines: list[_Line]) -> int:
    """The first row that is about as wide as the table, unless it is a form's label and value."""
    top = [cells for _, cells in lines[:_HEADER_WITHIN]]
    widths = [len(_texts(cells)) for cells in top]
    usual = sorted(widths[:_SAMPLE])[len(widths[:_SAMPLE]) * 3 // 4]
    wide = [at for at, width in enumerate(widths) if 2 * width > usual and width >= min(2, usual)]
    for at in wide:
        is_form = any(text.endswith(":") for text in _texts(top[at]))
        below = top[at + 1] if top[at + 1 :] else ()
        is_outdone = _known(below) > max(1, _known(top[at])) and not _has_values(below)
        if not is_form and not (is_outdone and len(_texts(below)) > widths[at]):
            return at
    return wide[0]


def _headers(lines: list[_Line], at: int) -> tuple[list[str], int]:
    """The text over each column, and the index of the first line of data."""
    cells = [tidy(cell) for cell in lines[at][1]]
    for upper in (at - 1, at):
        if upper >= 0 and lines[upper + 2 :][:1] and _is_header_of_two(lines, upper):
            return _joined(lines[upper][1], lines[upper + 1][1]), upper + 2
    if _is_data(cells):
        return [""] * len(cells), at
    return cells, at + 1


def _is_data(cells: Sequence[str]) -> bool:
    """Numbers, unless they count the columns of a matrix."""
    numbers = [text for text in cells[1:] if sort_of(text) is Sort.NUMBER]
    if not numbers or heading(cells[0]).best >= LIKELY or _known(cells) > 1:
        return False
    steps = {int(b) - int(a) for a, b in pairwise(numbers) if a.isdecimal() and b.isdecimal()}
    return not (steps in ({1}, {10}) and sort_of(cells[0]) is not Sort.NUMBER)


def _is_header_of_two(lines: list[_Line], at: int) -> bool:
    (number, upper), (next_number, lower) = lines[at : at + 2]
    body = [cells for _, cells in lines[at + 2 : at + 2 + _SAMPLE]]
    if next_number != number + 1 or len(set(_texts(upper))) < 2 or _has_values(lower):
        return False
    filled = [i for i, cell in enumerate(lower) if sort_of(cell.strip()) is Sort.TEXT]
    if not any(_is_numeric(body, i) and not lower[i].startswith("#") for i in filled):
        return False
    if any(cells[i] == lower[i] for cells in body for i in filled if cells != lower):
        return False
    texts = _texts(lower)
    has_gaps = any(
        a.strip() and b.strip() in ("", a.strip()) for a, b in zip(upper, lower, strict=True)
    )
    return has_gaps or len(set(texts)) < len(texts)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A text in the upper row spans the blanks to its right."""
    headers, above = [], ""
    for top, bottom in zip(map(tidy, upper), map(tidy, lower), strict=True):
        above = top or (above if bottom else "")
        headers.append(tidy(f"{above} {bottom}") if bottom != above else above)
        above = above if bottom not in ("", top) else ""
    return headers


def _block(sheet: Sheet, name: str, lines: list[_Line], at: int) -> Block:
    headers, first = _headers(lines, at)
    body = lines[first:]
    columns = []
    for i, header in enumerate(headers):
        cells = [line[i] for _, line in body]
        tidied = {cell: tidy(cell) for cell in set(cells)}
        if header or any(tidied.values()):
            columns.append((header or f"Column {i + 1}", [tidied[cell] for cell in cells]))
    refuse_over(Limits.columns, len(columns), name, "columns")
    counts, seen, named = Counter(fold(header) for header, _ in columns), Counter[str](), {}
    for header, cells in columns:
        seen[fold(header)] += 1
        named[f"{header} ({seen[fold(header)]})" if counts[fold(header)] > 1 else header] = cells
    repeated = [line[1] for line in lines[:first]]
    left_out = dict(_no_data(body, repeated, list(named.values())))
    top = lines[at - 1 if first == at + 1 and headers != [*map(tidy, lines[at][1])] else at][0]
    return Block(sheet, name, top, named, [number for number, _ in body], left_out)


def _no_data(
    body: list[_Line], above: list[Sequence[str]], columns: list[list[str]]
) -> Iterator[tuple[int, str]]:
    heads = {tuple(cells) for cells in above}
    labels = {text for cells in columns[:3] for text in set(cells) if _says_total(text)}
    usual = [at for at, cells in enumerate(columns) if 2 * cells.count("") < len(cells)]
    totals = {row for row in range(len(body)) if labels and _label(columns, row) in labels}
    yield from ((number, "the header again") for number, cells in body if tuple(cells) in heads)
    kept = [r for r in range(len(body)) if totals and r not in totals and _texts(body[r][1])[1:]]
    full = [cells for cells in columns if 10 * sum(not cells[row] for row in kept) <= len(kept)]
    for row in sorted(totals):
        is_last = row == len(body) - 1 and is_a("total", columns[0][row])
        if kept and (is_last or any(not cells[row] for cells in full)):
            yield body[row][0], "a row of totals"
    for number, cells in reversed(body[1:]):
        texts = _texts(cells)
        if len(usual) < 3 or len(texts) > 1 or len(texts[0].split()) < 3:
            break
        yield number, "a remark under the table"


def _label(columns: list[list[str]], row: int) -> str:
    return next((cells[row] for cells in columns if cells[row]), "")


def _says_total(text: str) -> bool:
    words = re.split(r"[ :]", text) if not text[-1:].isdecimal() or " " in text else []
    return bool(words) and (is_a("total", words[0]) or is_a("total", words[-1]))
