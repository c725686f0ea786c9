"""The vocabulary in which a shop's own rule states itself. It is public, and so here for good.

Statements name steps of the plan's jobs by their keys, and times are ticks of its clock. They bind
from now on: the past is not judged. A `machine` may also be a group or a work centre.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from ..._objective import Number
from .._plan import Key


@dataclass(frozen=True)
class ForbiddenSuccession:
    """On the machine, none of `after` comes directly after one of `before`, however long it idles.

    Maintenance and steps of no work do not count as having come between.
    """

    machine: str
    before: Iterable[Key]
    after: Iterable[Key]


@dataclass(frozen=True)
class SuccessionCost:
    """Each such succession adds to the measure `changeover cost`."""

    machine: str
    before: Iterable[Key]
    after: Iterable[Key]
    cost: Number | float


@dataclass(frozen=True)
class Apart:
    """At most so many of the operations are worked on at one time. Setups and pauses are free."""

    operations: Iterable[Key]
    at_most: int = 1


@dataclass(frozen=True)
class Together:
    """The operations run on this one machine in the order given, with no other step between them.

    The machine may idle or be maintained meanwhile. Each operation follows the one before it as by
    a `Precedence`.
    """

    machine: str
    operations: Iterable[Key]


@dataclass(frozen=True)
class Window:
    """None of the operations begins, with its setup, before `start`, or ends after `end`."""

    operations: Iterable[Key]
    start: int | None = None
    end: int | None = None


@dataclass(frozen=True)
class Precedence:
    """`after` begins, with its setup, within these waits of the end of `before`.

    Only steps of one job can have a `max_wait`. Between two jobs, all precedences
    lead the same way.
    """

    before: Key
    after: Key
    min_wait: int = 0
    max_wait: int | None = None


@dataclass(frozen=True)
class MachineCost:
    """Each of the operations that runs on the machine adds to the measure `machine cost`."""

    machine: str
    operations: Iterable[Key]
    cost: Number | float


@dataclass(frozen=True)
class TimeCost:
    """Each tick of work on one of the operations within the `spans`, which are pairs of a start and
    an end, adds to the measure `energy cost`, as under a tariff."""

    operations: Iterable[Key]
    spans: Iterable[tuple[int, int]]
    cost: Number | float


Statement: TypeAlias = (
    ForbiddenSuccession
    | SuccessionCost
    | Apart
    | Together
    | Window
    | Precedence
    | MachineCost
    | TimeCost
)
