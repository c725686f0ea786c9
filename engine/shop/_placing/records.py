"""The board: a schedule in the making, in the core's numbers, with the kernels' scratch space."""

from dataclasses import dataclass
from typing import NamedTuple

from .._core.records import NEVER, NONE, Arc

SHORTAGES = 8


@dataclass(slots=True)
class Booking:
    """A stretch of a resource, linked to its neighbours there and to its task's next booking.

    `value` is the family on a machine, the skill of a worker, and an amount of a pool. Without a
    resource, it is a piece of the work itself. A pool has a list of levels that covers all time.
    """

    start: int = 0
    end: int = 0
    resource: int = NONE
    value: int = NONE
    task: int = NONE
    previous: int = NONE
    next: int = NONE
    sibling: int = NONE
    changeover: int = 0
    squeezed: int = 0
    """Whether its changeover does not fit before it."""
    epoch: int = 0


@dataclass(slots=True)
class Placement:
    """Where a task stands, if it has a `mode`, and how it would like to be placed."""

    mode: int = NONE
    start: int = 0
    end: int = 0
    chain: int = NONE
    floor: int = 0
    """It starts no earlier."""
    wanted_mode: int = NONE
    crew_choice: int = 0
    """Where among the skilled workers the search for a crew begins."""
    favourite: int = NONE
    """The worker to ask first."""
    shunned: int = NONE
    """A worker to do without. The favourite then joins for however short a time."""
    anchored: int = 0
    """Whether a repair has put it in its place for good."""
    kicked: int = 0
    funded: int = NONE
    """The mode whose price is set aside for it."""


@dataclass(slots=True)
class Former:
    """A task taken off the board, and where it stood."""

    task: int = NONE
    mode: int = NONE
    start: int = 0
    end: int = 0
    chain: int = NONE
    key: float = 0.0
    turn: int = 0
    """The entry that is fitted in at this entry's position."""
    is_back: int = 0
    """Whether its old chain is on the board again."""


@dataclass(slots=True)
class Hold:
    """The time for which a job has its fixtures, or the time until which it was `refused`."""

    start: int = 0
    end: int = 0
    refused: int = 0
    tied: int = 0
    """Whether a max wait or a fixture can force its earlier steps to move with a later one."""


@dataclass(slots=True)
class Trial:
    """A mode tried for a task. What it would book is in a range of `Board.claims`."""

    first_claim: int = 0
    last_claim: int = 0
    task: int = NONE
    mode: int = NONE
    latest_start: int = NEVER
    latest_end: int = NEVER
    start: int = 0
    end: int = 0
    gap: int = 0
    """Since when its machine had been ready for it, while it waited for something else."""


@dataclass(slots=True)
class Candidate:
    """A mode not yet tried: when its machine is ready, and the least that it can score."""

    start: int = 0
    waste: int = 0
    score: int = 0


@dataclass(slots=True)
class Member:
    """A seat while a crew is being gathered, with room for a search through the seats."""

    worker: int = NONE
    reached_from: int = NONE
    queued: int = 0


@dataclass(slots=True)
class Shortage:
    """A time when nobody with some skill is free. It holds as long as nothing is lifted."""

    start: int = 0
    end: int = 0
    removals: int = NONE


@dataclass(slots=True)
class Totals:
    used: int = 0
    """Bookings from this one on have never been used."""
    freed: int = NONE
    freed_count: int = 0
    pool_claims: int = 0
    """Bookings and holds of pools, removed or not. Room is kept for the two levels that each can
    add, since lifting and putting back cannot be refused."""
    overflow: int = 0
    """Set when a task was left out for want of room in the arrays."""
    removals: int = 0
    epoch: int = 0
    """Stamped on new bookings, to tell them from older ones."""
    changeover: int = 0
    squeezed: int = 0
    reserving: int = 0
    """Whether an order keeps its fixtures for good until its last task is placed."""
    thrift: int = 1
    """How many ticks later a task may end to save one tick of changeover."""
    frugal: int = 0
    """Whether what is set aside for each task stays so, even if it takes a cheaper mode."""


class Board(NamedTuple):
    """What changes. A resource's bookings lie between two that no time falls in."""

    bookings: list[Booking]
    cursors: list[int]
    """For each resource, the booking looked at last. The next question is usually near it."""
    window_cursors: list[int]
    placements: list[Placement]
    holds: list[Hold]
    totals: list[Totals]
    trials: list[Trial]
    claims: list[Booking]
    candidates: list[Candidate]
    crew: list[Member]
    last_asked: list[int]
    """For each skill, where among its workers the last crew was found."""
    shortages: list[Shortage]
    """The last few found, SHORTAGES for each skill."""
    funds: list[int]
    """What is not set aside of each budget."""
    fragile: list[Arc]
    """The arcs that placing tasks in order, each as early as it can be, might break."""
