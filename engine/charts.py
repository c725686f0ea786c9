"""Charts as plain data. A kind of plan describes them, and the desktop draws them.

An *item* is any hashable name of a thing that can be selected or dragged, such as an operation.
It may be drawn as several bars.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ._chart_extras import Extras
from .tables import Clock

__all__ = [
    "Bar",
    "Cell",
    "Cover",
    "Curve",
    "Gantt",
    "Grid",
    "Line",
    "Listing",
    "Look",
    "Mark",
    "Marker",
    "Panel",
    "Paths",
    "Plot",
    "Row",
]


class Look(StrEnum):
    WORK = "work"
    UNATTENDED = "unattended"
    """Work that runs by itself."""
    PAUSE = "pause"
    SETUP = "setup"
    """A changeover: it depends on what came before."""
    SERVICE = "service"
    DONE = "done"
    """It has happened, and cannot be dragged."""
    OWN_SETUP = "own setup"
    """The item's own setup, in its colour."""
    BLOCKED = "blocked"
    """The work is over, but the item still holds its row."""
    OUTSIDE = "outside"
    """Work at a supplier."""


class Bar(NamedTuple):
    """Bars of one `group` share a colour. Bars that overlap in a row are drawn in lanes."""

    item: Hashable
    row: str
    start: int
    end: int
    label: str = ""
    group: str = ""
    look: Look = Look.WORK
    late: bool = False
    pinned: bool = False
    to_row: str = ""
    """Where it leads, in `Paths`."""
    batch: str = ""
    """Bars with the same words here, row and times are one bar with that label, until opened."""


class Row(NamedTuple):
    """`off` is shaded. `note` stands beside the name, such as a utilisation."""

    name: str
    off: Sequence[tuple[int, int]] = ()
    note: str = ""


class Mark(NamedTuple):
    """A point in time that belongs to a group, such as a due date.

    With a `row` it is always drawn there; without, across the chart while its group is selected.
    """

    time: int
    label: str
    group: str
    row: str | None = None
    alert: bool = False


class Curve(NamedTuple):
    """A load and its limit, each as (time, value from then on) in order of time."""

    name: str
    load: Sequence[tuple[int, float]]
    limit: Sequence[tuple[int, float]] = ()
    least: float | None = None
    """With one, the load is a stock, which should not fall below it."""
    prices: Sequence[tuple[int, float]] = ()
    """The tariff, which is shaded behind the load."""


@dataclass(frozen=True)
class Gantt:
    """Bars on rows over time, with load curves under them."""

    clock: Clock
    rows: Sequence[Row]
    bars: Sequence[Bar]
    _: KW_ONLY
    marks: Sequence[Mark] = ()
    curves: Sequence[Curve] = ()
    now: int | None = None
    _extras: Extras = field(default_factory=Extras)


@dataclass(frozen=True)
class Paths(Gantt):
    """Ways over places in time. The rows are places, at rising `positions`, and each bar is a line
    from its `row` to its `to_row`. An item stands still between its bars.

    `gaps` are the strips between neighbouring rows; one with a `note` is tinted, and the legend
    gives the note. A mark lies on a row or in a gap. Without `alert`, it is drawn only while bars
    that have its `group` as their label are selected. `tracks` says how many lines to sketch
    beside each gap; without it, a tinted gap has one and any other two.
    """

    _: KW_ONLY
    positions: Sequence[float] = ()
    gaps: Sequence[Row] = ()
    tracks: Sequence[int] = ()


class Line(NamedTuple):
    """(position, value) points, joined in order. Lines and markers of one `group` share a colour.

    A `shaded` line is filled down to zero. One with an `item` shows only while that is selected.
    """

    points: Sequence[tuple[float, float]]
    group: str = ""
    shaded: bool = False
    item: Hashable = None


class Marker(NamedTuple):
    """An item on the axis: a dot at its `value` or, without one, a flag above the panel.

    With None for an item, it is a small triangle on the axis, for reference.
    """

    item: Hashable
    position: float
    label: str = ""
    group: str = ""
    value: float | None = None
    pinned: bool = False


class Panel(NamedTuple):
    """Lines and markers on one scale of values. The `note` follows the title."""

    title: str
    lines: Sequence[Line]
    markers: Sequence[Marker] = ()
    note: str = ""


@dataclass(frozen=True)
class Plot:
    """Panels one above another, over an axis from 0 to `length` with (position, label) `ticks`.

    `legend` has each group's name and a remark on it. A marker is dragged in whole `step`s: the
    drag's `start` is its position, and the drag's rows are its group.
    """

    length: int
    ticks: Sequence[tuple[float, str]]
    panels: Sequence[Panel]
    _: KW_ONLY
    legend: Sequence[tuple[str, str]] = ()
    note: str = ""
    step: int = 1


@dataclass(frozen=True)
class Listing:
    """A table to read, in `pages` that are each about one `subject`.

    `lines(page)` gives the item of each line, and its cells: text, numbers, dates and datetimes.
    """

    subject: str
    pages: Sequence[str]
    columns: Sequence[str]
    lines: Callable[[str], Sequence[tuple[Hashable, Sequence[str | float | date]]]]
    _: KW_ONLY
    grouped: bool = False
    """Whether the first column is printed as headings, each over the lines that share it."""
    checklist: bool = False
    """Whether each line is printed with a box to tick."""
    _blanks: Sequence[str] = ()
    """More columns in a workbook, which are left empty to be filled in."""


class Cell(NamedTuple):
    """An item in a row and, by its index, a column. Cells of one `group` share a colour."""

    item: Hashable
    row: str
    column: int
    label: str
    group: str = ""
    note: str = ""
    """A second, smaller line, such as a cost."""
    pinned: bool = False
    alert: bool = False
    """Whether it goes against a wish."""


class Cover(NamedTuple):
    """A line under a grid: for each column, how many there are and how many are wanted."""

    name: str
    counts: Sequence[tuple[int, int]]


@dataclass(frozen=True)
class Grid:
    """Items in rows and columns, such as shifts by worker and day.

    In a grid, a column's index stands wherever a Gantt chart has a time: in a row's `off`, which
    shades where nothing can go, in a drag's `start` and in a focus. A heading may have two lines.
    """

    rows: Sequence[Row]
    columns: Sequence[str]
    cells: Sequence[Cell]
    _: KW_ONLY
    covers: Sequence[Cover] = ()
    tinted: frozenset[int] = frozenset()
    """Columns to set apart, such as weekends."""
    bands: Sequence[tuple[str, int]] = ()
    """Headings over the columns' own, such as days over periods, each with how many it spans."""
    groups: Sequence[str] = ()
    """Those of other grids too, so that a group has the same colour in all of them."""
