"""Batches: ovens, baths and furnaces that take several operations at once."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from ..._objective import Number, exact
from ...tables import CellType, Column, Record
from .cells import Usual, WiderColumn

_PER_PIECE = re.compile(r"(.+?)\s*(?:per|/)\s*(?:piece|pc)", re.IGNORECASE)


class _PerPiece(NamedTuple):
    size: Number


def _or_per_piece(text: str, usual: Usual) -> Any:
    match = _PER_PIECE.fullmatch(text)
    return _PerPiece(usual(match[1])) if match else usual(text)


MACHINES = (
    Column(
        "batch size",
        CellType.NUMBER,
        "For an oven or a bath: steps of one family share a batch, up to this total size.",
    ),
)
ROUTES = (
    WiderColumn(
        "size",
        CellType.NUMBER,
        'Its share of a batch: 1 if blank, or such as "2 per piece".',
        reads=_or_per_piece,
    ),
    Column("max duration", CellType.DURATION, "The longest that it may stay in a batch."),
)
FEATURES = {"batches": "machines that run batches"}


def size_for(row: Record, quantity: Number) -> Number:
    size = row.get("size", 1)
    return exact(Fraction(size.size * quantity if isinstance(size, _PerPiece) else size))
