"""One cell's text to its value, under the conventions of the document that it is in."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any

from .._limits import Limits
from .._objective import Number, exact
from .._problems import did_you_mean
from ._clock import Clock
from ._dates import date_order, parse_moment
from ._errors import refuse_error
from ._numbers import decimal_mark, parse_number, parse_seconds, unit_seconds
from ._specs import CellType, Column
from ._table import fold
from ._text import composed

_LONGEST_VALUE = 100
"""More letters than any number, duration or date has."""
_SCALES = [10**decimals for decimals in range(2, 7)]
"""From hundredths, so that most edits of a decimal time leave the scale as it is."""
_AMOUNTS = (CellType.NUMBER, CellType.WHOLE, CellType.DURATION, CellType.RATE)
_NAMES = (CellType.NAME, CellType.NAMES)
"""These may hold dates, as a roster's days do, unless they are the names of things."""
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""Digits and signs as East Asian keyboards type them."""
_NEEDS_START = (
    'Add the setting "start" to use dates, hours and minutes, or use --set "start=2027-03-15 06:00"'
)


def tidy(text: str) -> str:
    """A name without stray or repeated spaces, spelt as any other that looks the same."""
    return " ".join((text if text.isascii() else composed(text.translate(_INVISIBLE))).split())


def names_in(cell: str) -> tuple[str, ...]:
    """The entries of a list such as `Welding; Fitting`."""
    return tuple(filter(None, map(tidy, cell.split(";"))))


class Cells:
    """A spelling that could mean two things follows the setting for it or else, if they all
    agree, the `samples` that can mean only one. Parsers raise ValueError with the cause."""

    def __init__(self, samples: Callable[[], Iterable[tuple[Column, str]]]) -> None:
        self.clock = Clock()
        self.date_order: str | None = None
        self.decimal: str | None = None
        self.finest: int | None = None
        """While decimal times are allowed, the scale that those read so far would need."""
        self.unit = "min"
        """Of a dated plan's durations that state none."""
        self._samples = samples
        self._agreed = cache(self._agreement)
        self._undated_unit: int | None = None

    def parse(self, column: Column, text: str, unit: str = "") -> Any:
        """The value of a cell that is not blank. `unit` comes from the header."""
        if text.startswith(("#", "Err:")):
            refuse_error(text)
        if len(text) > _LONGEST_VALUE and column.type in (*_AMOUNTS, CellType.TIME):
            raise ValueError(f"is too long: the limit is {_LONGEST_VALUE} letters")
        if not text.isascii() and column.type in (*_AMOUNTS, CellType.TIME):
            text = text.translate(_FULL_WIDTH)
        return column._read(text, lambda text: self._as_type(column, text, unit))

    def _as_type(self, column: Column, text: str, unit: str) -> Any:
        match column.type:
            case CellType.NAME:
                return tidy(text)
            case CellType.NAMES:
                return names_in(text)
            case CellType.NUMBER | CellType.WHOLE:
                return self.number(text, whole=column.type is CellType.WHOLE)
            case CellType.DURATION:
                return self.duration(text, unit)
            case CellType.RATE:
                return self.rate(text, unit)
            case CellType.TIME:
                return self.time(text)
            case CellType.CHOICE:
                return _choice(text, column.choices)
        return text

    def number(self, text: str, *, whole: bool = False) -> Number:
        value = parse_number(text, self._usual_mark, whole)
        if whole and value.denominator != 1:
            raise ValueError("is not a whole number")
        return _in_range(value, Limits.number)

    def duration(self, text: str, unit: str = "") -> int:
        """Whole ticks: rounded up in a dated plan, and refused otherwise unless they are whole."""
        ticks = self.rate(text, unit, whole=not self.clock.dated)
        if ticks.denominator != 1 and not self.clock.dated and not self._refined(ticks):
            raise ValueError(
                f"is not whole, and an undated plan counts whole units. {_NEEDS_START}"
            )
        return math.ceil(ticks)

    def rate(self, text: str, unit: str = "", *, whole: bool = False) -> Number:
        """Ticks, with their fractions."""
        seconds = parse_seconds(text, lambda amount: parse_number(amount, self._usual_mark))
        if seconds is None and not re.fullmatch(r"[-+−\d.,\s'’eE]+", text):
            example = "90, 1:30 or 1.5 h" if self.clock.dated else "90 or 1.5"
            raise ValueError(f"is not a duration. Write it like {example}")
        if not self.clock.dated:
            if seconds is not None:
                raise ValueError(f"has a unit, but the plan is undated. {_NEEDS_START}")
            self._keep_to_one_unit(unit)
            ticks = self._undated(text, whole)
            if self.clock.scale > 1:  # rounding up to hundredths would not keep it exactly
                self._refined(ticks, required=False)
            return ticks
        if seconds is None:
            length = unit_seconds(unit or self.unit)
            if length is None:
                raise ValueError(f'is in "{unit}", which is no unit of time. Use s, min, h or d')
            seconds = parse_number(text, self._usual_mark) * length
        # Spreadsheets hold 20 minutes as 0.333333333333333 h, or a hair above.
        seconds = Fraction(round(seconds * 10**6), 10**6)
        if seconds > Limits.duration_days * 86400:
            raise ValueError(f"is too large: the limit is {Limits.duration_days:,} days")
        return _in_range(seconds / self.clock.tick, Limits.number)

    def time(self, text: str) -> int:
        if self.clock.dated:
            return self.clock.time(parse_moment(text, self.clock.zone, self.usual_order))
        if re.search(r"\d[-/:]\w|\d\.\d+\.\d", text):
            raise ValueError(f"is a date or time, but the plan is undated. {_NEEDS_START}")
        ticks = self._undated(text, whole=True)
        if ticks.denominator != 1 and not self._refined(ticks):
            finer = "has more decimals than the plan's times"
            raise ValueError(finer if self.clock.scale > 1 else "is not a whole number")
        return math.ceil(ticks)

    def _undated(self, text: str, whole: bool) -> Number:
        scale = self.clock.scale
        units = _in_range(parse_number(text, self._usual_mark, whole), Limits.number // scale)
        return units if scale == 1 else exact(Fraction(units * scale))

    def _refined(self, ticks: Number, *, required: bool = True) -> bool:
        """Note the scale at which these would be whole, if decimal times are allowed."""
        if self.finest is None:
            return False
        fitting = (s for s in _SCALES if s // self.clock.scale % ticks.denominator == 0)
        scale = next((scale for scale in fitting if scale >= self.clock.scale), None)
        if scale is None and required:
            raise ValueError("has more than six decimals")
        self.finest = max(self.finest, scale or 1)
        return True

    def usual_order(self) -> str | None:
        return self.date_order or self._agreed("dates")

    def _usual_mark(self) -> str | None:
        return self.decimal or self._agreed("numbers")

    def _agreement(self, about: str) -> str | None:
        signs = set(self._signs(about)) - {None}
        return signs.pop() if len(signs) == 1 else None

    def _signs(self, about: str) -> Iterator[str | None]:
        for column, text in self._samples():
            if about == "dates" and column.type in (CellType.TIME, CellType.TEXT):
                yield date_order(text[:_LONGEST_VALUE])
            elif about == "dates" and column.type in _NAMES:
                days = () if column.defines or column.refers else names_in(text)
                yield from (date_order(day[:_LONGEST_VALUE]) for day in days)
            elif about == "numbers" and column.type in _AMOUNTS:
                yield decimal_mark(text[:_LONGEST_VALUE].split()[0])

    def _keep_to_one_unit(self, unit: str) -> None:
        if length := unit_seconds(unit):
            self._undated_unit = self._undated_unit or length
            if length != self._undated_unit:
                raise ValueError(f"is in another unit than other columns. {_NEEDS_START}")


def _in_range(value: Fraction, largest: int) -> Number:
    if value < 0:
        raise ValueError("is negative")
    if value > largest:
        raise ValueError(f"is too large: the limit is {largest:,}")
    return exact(value)


def _choice(text: str, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if fold(text) == fold(choice):
            return choice
    raise ValueError(f"is not one of {', '.join(choices)}.{did_you_mean(text, choices)}")
