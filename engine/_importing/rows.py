"""One block, read by its part of the recipe: filtered, converted and unpivoted."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from .._problems import did_you_mean
from .._progress import report_progress
from ..tables import CellType, Column
from .cells import Converter, is_marked, is_unit
from .findings import Findings, Reading, Row
from .matching import lost_columns
from .recipe import ALTERNATIVE, NOTE, Field
from .targets import PLANNED, table_called, table_names, targets
from .values import Sort, sort_of

MARK = "mark"
"""As the target of a pattern: a cell such as `x` says that its header holds for the row."""
NOTED = "note: "
"""Before the header, in the key of a cell that is only a note."""
CHOICE_OF = "choice of"
"""In a row: the rows that share it are alternatives."""

_Columns = dict[str, Sequence[str]]


def read_rows(reading: Reading, findings: Findings) -> list[Row]:
    if not _is_sound(reading, findings):
        return []
    part, block = reading.part, reading.block
    converter = Converter(reading, findings)
    _filter(reading, converter)
    shared: _Columns = {}
    for each in part.fields:
        if each.target and each.target not in PLANNED and not each.header:
            key = NOTED + each.source if each.target == NOTE else each.target
            report_progress()
            cells = converter.cells(each, each.source, _column(part.table, each))
            shared[key] = _listed(shared[key], cells) if key in shared else cells
    groups = _groups(reading, converter, findings)
    rows = []
    for at, number in enumerate(block.numbers):
        if number not in reading.left_out:
            row = Row({key: text for key, cells in shared.items() if (text := cells[at])})
            row.reading, row.number = reading, number
            made = list(_unpivoted(row, at, groups))
            if not made and row and (not groups or part.table in ("Workers", "Machines")):
                made = [row]
            if not made:
                row.leave_out("nothing in the columns that are read")
            rows += made
    return rows


def _is_sound(reading: Reading, findings: Findings) -> bool:
    part, block = reading.part, reading.block
    faults = [*_faults(reading), *block.faults()]
    for name in lost_columns(part, block):
        unread = (header for header in block.columns if part.field_of(header) is None)
        faults.append(f'the column "{name}" is missing.{did_you_mean(name, unread)}')
    for fault in faults:
        findings.error(f"{block.name}: {fault}")
    return not faults


def _faults(reading: Reading) -> Iterator[str]:
    """Of the recipe itself."""
    table = reading.part.table
    if table_called(table) != table:
        yield f'there is no table "{table}".{did_you_mean(table, table_names())}'
        return
    known, seen = targets(table), dict[str, str]()
    for each in reading.part.fields:
        names = {each.target, each.header} - {"", NOTE, ALTERNATIVE, MARK}
        for name in names - known.keys():
            yield f'{table} has no column "{name}".{did_you_mean(name, known)}'
        if not is_unit(each.unit):
            yield f'"{each.unit}" is no unit. Write it like "h", "min per 100" or "pieces per h".'
        is_single = each.target in known and known[each.target].type is not CellType.NAMES
        if is_single and (other := seen.setdefault(each.target, each.source)) != each.source:
            yield f'"{other}" and "{each.source}" are both read as {each.target}. Choose one.'
    for name in set(reading.part.join) - known.keys():
        yield f'{table} has no column "{name}" to join by.'


def _column(table: str, each: Field) -> Column:
    return targets(table).get(each.target) or Column(each.target)


def _filter(reading: Reading, converter: Converter) -> None:
    reading.left_out |= reading.block.left_out
    for each in reading.part.fields:
        if each.leave_out and not each.header:
            unwanted = {text.casefold() for text in each.leave_out}
            texts = converter.texts(each, each.source)
            for number, text in zip(reading.block.numbers, texts, strict=True):
                if text.casefold() in unwanted:
                    reading.left_out.setdefault(number, f"{each.source} is {text or 'blank'}")


def _listed(first: Sequence[str], second: Sequence[str]) -> list[str]:
    return ["; ".join(filter(None, pair)) for pair in zip(first, second, strict=True)]


def _groups(
    reading: Reading, converter: Converter, findings: Findings
) -> dict[tuple[str, str], _Columns]:
    """The columns that fit a pattern, by what their headers stand for and what they say."""
    part, groups = reading.part, defaultdict[tuple[str, str], _Columns](dict)
    for header in reading.block.columns:
        each = part.field_of(header)
        if each and each.header and each.target:
            cells = converter.cells(each, header, _column(part.table, each))
            if each.target == MARK:
                cells = _marks(reading, header, cells, findings)
            is_machine = each.header in ("machine", ALTERNATIVE) and each.target != "machine"
            empty = {text for text in set(cells) if _is_empty(text, zero_too=is_machine)}
            group = groups[each.header, each.part_of(header) or header]
            group[each.target] = ["" if text in empty else text for text in cells]
    return groups


def _is_empty(text: str, *, zero_too: bool) -> bool:
    return sort_of(text) is Sort.BLANK or (zero_too and text.split(" ")[0] == "0")


def _marks(reading: Reading, header: str, cells: Sequence[str], findings: Findings) -> list[str]:
    marked = {text: is_marked(text) for text in set(cells)}
    for text in (text for text, says in marked.items() if says is None):
        place = reading.place(reading.block.numbers[cells.index(text)])
        findings.error(f'{place}, {header}: "{text}" is neither a mark, such as x, nor blank.')
    return ["x" if marked[text] else "" for text in cells]


def _unpivoted(row: Row, at: int, groups: Mapping[tuple[str, str], _Columns]) -> Iterator[Row]:
    for (target, label), columns in groups.items():
        if cells := {name: text for name, column in columns.items() if (text := column[at])}:
            cells.pop(MARK, None)
            if target != ALTERNATIVE:
                yield row.made({**row, target: label, **cells})
            else:
                choice = f"{row.reading.block.name} {row.number}"
                yield row.made({**row, "machine": label, CHOICE_OF: choice, **cells})
