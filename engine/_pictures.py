"""Pictures beside a table or a chart, as plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .charts import Listing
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


class Spot(NamedTuple):
    """A cell of a heat map. `heat` is 1 where what is needed is just what is there, and `used` is
    the share that is given out. `behind()` lists what makes it so."""

    label: str
    alert: str
    heat: float
    used: float
    facts: Sequence[tuple[str, str]]
    behind: Callable[[], Listing]


class Heat(NamedTuple):
    rows: Sequence[str]
    columns: Sequence[str]
    spots: Sequence[Sequence[Spot]]


@dataclass(frozen=True)
class HeatMap:
    """The same rows over periods of several lengths."""

    scales: Mapping[str, Heat]
