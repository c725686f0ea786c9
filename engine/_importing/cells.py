"""One column of an export, as the cells that a plan's table would hold."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from fractions import Fraction

from .._problems import did_you_mean
from ..tables import CellType, Column
from .findings import Findings, Reading
from .recipe import Field
from .values import SECONDS, Ambiguous, Sort, decimal, sort_of
from .words import heading, is_a, word_for

MINUTES_AND_SECONDS, SERIAL = "mm:ss", "spreadsheet days"
UNITS = (
    *SECONDS,
    *(f"{unit} per {count}" for count in (100, 1000) for unit in ("min", "h")),
    *(f"pieces per {unit}" for unit in ("min", "h")),
    MINUTES_AND_SECONDS,
)
"""Those that the window offers. A recipe may have any count of pieces."""

_UNIT = re.compile(r"(pieces per )?(s|min|h|d)?(?: ?per ([1-9]\d{0,8}))?")
_LINK = re.compile(r"(?<=\d)(?=(?:FS|SS|FF|SF)\b)")
_ANSWERS = {"decimal": ("point", "comma"), "date order": ("day first", "month first")}
_NEVER_UNKNOWN = ("duration", "per piece", "quantity", "pieces")
"""`n/a` elsewhere is a blank. In these, the blank's default would be an invented value."""
_DAY_ZERO = datetime(1899, 12, 30)


def is_unit(unit: str) -> bool:
    return unit in (MINUTES_AND_SECONDS, SERIAL) or bool(_UNIT.fullmatch(unit))


def names(text: str, separator: str) -> list[str]:
    """A list, perhaps in the brackets and quotes that a program writes around one."""
    if separator and text[:1] + text[-1:] in ("[]", "()", "{}"):
        text = text[1:-1].replace("'", "").replace('"', "")
    parts = text.replace(separator, ";").split(";") if separator else text.split(";")
    return [name for part in parts if (name := part.strip())]


class Converter:
    """Text that is not what its column should hold passes unchanged, for the plan to refuse."""

    def __init__(self, reading: Reading, findings: Findings) -> None:
        self._reading, self._conventions, self._findings = reading, reading.conventions, findings

    def texts(self, each: Field, header: str) -> Sequence[str]:
        """The column as it stands, with its blanks filled and other columns added."""
        block = self._reading.block
        if each.value:
            return [each.value] * len(block.numbers)
        cells = self._column(header)
        if each.fill:
            cells, above = list(cells), ""
            for at, number in enumerate(block.numbers):
                if number not in block.left_out:
                    cells[at] = above = cells[at] or above
        if not each.plus:
            return cells
        rows = zip(cells, *map(self._column, each.plus), strict=True)
        return [_joined(texts, each.separator or " ") for texts in rows]

    def cells(self, each: Field, header: str, column: Column) -> list[str]:
        """Blank in the rows that are left out."""
        texts, reading = self.texts(each, header), self._reading
        if column.type is CellType.TIME and all(t.endswith(" 00:00") for t in set(texts) if t):
            texts = [text.removesuffix(" 00:00") for text in texts]
        blanks = [""] * len(texts)
        units, counts = (
            self._column(h) if h else blanks for h in (each.unit_column, each.per_column)
        )
        convert, cells = self._converter(each, column), []
        seen: dict[tuple[str, str, str], str] = {}
        for number, case in zip(
            reading.block.numbers, zip(texts, units, counts, strict=True), strict=True
        ):
            if not case[0] or number in reading.left_out:
                cells.append("")
                continue
            if case not in seen:
                seen[case] = self._attempt(convert, case, f"{reading.place(number)}, {header}")
            cells.append(seen[case])
        return cells

    def _column(self, name: str) -> list[str]:
        block = self._reading.block
        return block.columns[block.header(name) or name]

    def _attempt(self, convert: Callable[..., str], case: tuple[str, str, str], place: str) -> str:
        try:
            return convert(*case)
        except Ambiguous as error:
            message = f'{place}: "{case[0]}" {error}.'
            self._findings.ask(error.setting, message, *_ANSWERS[error.setting])
        except _Unknown as error:
            self._findings.error(f"{place}: {error}")
        except (ValueError, ArithmeticError):
            pass
        return case[0]

    def _converter(self, each: Field, column: Column) -> Callable[[str, str, str], str]:
        values = {text.casefold(): value for text, value in each.values.items()}
        skipped = {text.casefold() for text in (*each.blank, *each.leave_out)}

        def convert(text: str, unit: str, count: str) -> str:
            if text.casefold() in skipped:
                return ""
            if values and text.casefold() not in values:
                known = [*each.values, *each.leave_out]
                hint = did_you_mean(text, known) or f" It knows {', '.join(known[:12])}."
                raise _Unknown(f'the recipe does not know the value "{text}".{hint}')
            return self._typed(each, column, values.get(text.casefold(), text), unit, count)

        return convert

    def _typed(self, each: Field, column: Column, text: str, unit: str, count: str) -> str:
        if column.type is CellType.NAMES:
            listed = names(text, "" if each.plus else each.separator)
            if column.name == "after":
                listed = [_LINK.sub(" ", name) for name in listed]
            return "; ".join(listed)
        if column.type in (CellType.TEXT, CellType.NAME, CellType.CHOICE):
            return text
        sort = sort_of(text)
        if sort is Sort.BLANK:
            return text if column.name in _NEVER_UNKNOWN and text.strip("-–—") else ""
        if column.type in (CellType.NUMBER, CellType.WHOLE):
            is_count = column.type is CellType.WHOLE or column.name in ("quantity", "pieces")
            return decimal(self._conventions.number(text, whole=is_count))
        if column.type is CellType.TIME and sort is not Sort.NUMBER:
            return self._conventions.iso(text) if sort is Sort.DATE else text
        return self._time(text, _unit_in(unit, each), count)

    def _time(self, text: str, unit: str, count: str) -> str:
        """An amount with a plain unit, if any is known."""
        number = self._conventions.number
        if unit == SERIAL:
            moment = _DAY_ZERO + timedelta(minutes=round(number(text) * 1440))
            return moment.isoformat(" ", "minutes").removesuffix(" 00:00")
        if unit == MINUTES_AND_SECONDS and text.count(":") == 1:
            minutes, seconds = text.split(":")
            return f"{decimal(number(minutes) * 60 + number(seconds))} s"
        match = _UNIT.fullmatch(unit.replace(MINUTES_AND_SECONDS, "min"))
        if match is None:
            raise _Unknown(f'"{unit}" is no unit for "{text}".')
        is_rate, plain, pieces = match[1], match[2] or "", Fraction(match[3] or 1)
        pieces *= (number(count, whole=True) or 1) if count else 1
        if (shown := self._conventions.seconds(text)) is not None:
            plain = _own_unit(text, shown)
            return f"{decimal(shown / SECONDS[plain] / pieces)} {plain}"
        if not is_rate:
            return f"{decimal(number(text) / pieces)} {plain}".strip()
        rate = number(text, whole=True)
        return f"{decimal(SECONDS[plain or 'h'] / rate, places=6)} s" if rate else ""


class _Unknown(Exception):
    """A value that the recipe has to be taught."""


def _joined(texts: Sequence[str], separator: str) -> str:
    """A spreadsheet's date may show a midnight, before the time that is added to it."""
    return separator.join(filter(None, (texts[0].removesuffix(" 00:00"), *texts[1:]))) * bool(
        texts[0]
    )


def _unit_in(cell: str, each: Field) -> str:
    if not each.unit_column or (each.unit and not cell):
        return each.unit
    if unit := word_for("units", cell) or heading(f"({cell})").unit:
        return unit
    cause = f'"{cell}" in {each.unit_column} is no unit of time' if cell else "its unit is blank"
    raise _Unknown(f"{cause}. Use s, min, h or d, or one such as pcs/h.")


def _own_unit(text: str, seconds: Fraction) -> str:
    unit = word_for("units", text.lstrip("0123456789., ").rstrip(".?"))
    return unit or ("s" if seconds % 60 else "min")


def is_marked(text: str) -> bool | None:
    """Whether a cell of a grid says yes, as `x` or a level does. None if it says something else."""
    if not text or is_a("no", text):
        return False
    if is_a("yes", text) or (sort_of(text) is Sort.NUMBER and text[0] != "-"):
        return bool(text.strip("0.,"))
    return None
