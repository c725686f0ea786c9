"""Cells that may hold more than their column's type: `4 working days`, `10 pcs`, `25%`, `-3`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..._limits import Limits
from ..._objective import Number, exact
from ...tables import CellType, Column, Reader, Record

Usual: TypeAlias = Callable[[str], Any]
"""Reads a text as the column's type."""

_WORKING_DAYS = re.compile(r"(\S+?)\s*(?:working|work|business)\s*days?", re.IGNORECASE)
_PIECES = re.compile(r"(.*\d)\s*(?:pcs?|pieces?|parts?|ea|stk)\.?", re.IGNORECASE)
_MOST_DAYS = Limits.duration_days // 7


class Days(NamedTuple):
    """So many working days."""

    days: int


class Pieces(NamedTuple):
    pieces: Number


class Percent(NamedTuple):
    share: Number


@dataclass(frozen=True)
class WiderColumn(Column):
    reads: Callable[[str, Usual], Any] = field(kw_only=True)

    @property
    def _takes_percent(self) -> bool:
        return self.reads is or_percent

    def _read(self, text: str, usual: Usual) -> Any:
        return self.reads(text, usual)


def or_working_days(text: str, usual: Usual) -> Any:
    if not (match := _WORKING_DAYS.fullmatch(text)):
        return usual(text)
    if not re.fullmatch(r"[0-9]{1,9}", match[1]) or int(match[1]) > _MOST_DAYS:
        raise ValueError(f"is not a whole number of working days from 0 to {_MOST_DAYS:,}")
    return Days(int(match[1]))


def without_pieces(text: str, usual: Usual) -> Any:
    """A count, with or without a word such as `pcs`."""
    match = _PIECES.fullmatch(text)
    return usual(match[1] if match else text)


def or_pieces(text: str, usual: Usual) -> Any:
    if not (match := _PIECES.fullmatch(text)):
        return usual(text)
    if not re.fullmatch(r"[0-9]{1,12}", match[1]):
        raise ValueError("is not a whole number of pieces")
    return Pieces(int(match[1]))


def or_percent(text: str, usual: Usual) -> Any:
    if text.endswith("%"):
        return Percent(exact(Fraction(usual(text[:-1].strip()), 100)))
    return without_pieces(text, usual)


def signed(text: str, usual: Usual) -> Any:
    return -usual(text[1:].strip()) if text.startswith(("-", "−")) else usual(text)


def time_or_days(row: Record, column: str, reader: Reader) -> tuple[int, int]:
    """A cell as (ticks, working days), of which one is 0."""
    value = row.get(column, 0)
    if not isinstance(value, Days):
        return value, 0
    if not reader.clock.dated:
        row.complain(column, 'working days need a dated plan. Add the setting "start".')
        return 0, 0
    return 0, value.days


def per_tick(price: Number, reader: Reader) -> Number:
    """From a price for an hour or, undated, for one unit of time."""
    clock = reader.clock
    return exact(
        Fraction(price * clock.tick, 3600) if clock.dated else Fraction(price, clock.scale)
    )


def number_in(reader: Reader) -> Usual:
    return lambda text: reader.parse(CellType.NUMBER, text)
