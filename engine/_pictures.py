"""Pictures beside a table, as plain data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .tables import Document


@dataclass(frozen=True)
class Matrix:
    """A grid of ticks. `toggle(row, column)` gives the document with that tick flipped.

    A column that is not in `columns` yet may be toggled too, which adds it.
    """

    rows: Sequence[str]
    columns: Sequence[str]
    ticked: frozenset[tuple[str, str]]
    toggle: Callable[[str, str], Document]


class Node(NamedTuple):
    """A box with lines of detail. Every arrow goes from a lower `layer` to a higher one."""

    name: str
    layer: int
    details: Sequence[str] = ()


@dataclass(frozen=True)
class Network:
    """Boxes and (from, to, label) arrows."""

    title: str
    nodes: Sequence[Node]
    arrows: Sequence[tuple[str, str, str]]
