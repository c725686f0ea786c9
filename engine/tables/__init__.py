"""Tables of text, their descriptions, and the reader that turns cells into values."""

from ._clock import Clock
from ._dates import parse_time_of_day
from ._reader import Reader
from ._record import Record
from ._specs import CellType, Column, TableSpec
from ._table import Document, Table

__all__ = [
    "CellType",
    "Clock",
    "Column",
    "Document",
    "Reader",
    "Record",
    "Table",
    "TableSpec",
    "parse_time_of_day",
]
