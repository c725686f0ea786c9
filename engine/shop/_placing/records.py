"""The board: a schedule in the making, in the core's numbers, with the kernels' scratch space.

A *run* is what takes a machine at one time: a task by itself, or a batch. Its `leader` has all its
bookings. A run's booking on its machine is a *stay*.
"""

from dataclasses import dataclass
from typing import NamedTuple

from .._core.records import NEVER, NONE, Arc, Window

SHORTAGES = 8
WORK, SETUP, CHANGEOVER = range(3)
"""The parts of a run."""
SOUND, SQUEEZED, UNPREPARED = range(3)
"""A stay is SQUEEZED if the machine is still blocked or has no time for the changeover, and
UNPREPARED if it has booked another setup or changeover than it needs."""


@dataclass(slots=True)
class Booking:
    """A stretch of a resource, linked to its neighbours there and to its run's previous booking.

    `value` is the family on a machine, the skill of a worker, and an amount of a pool. Without a
    resource, it is a piece of the run itself, and `value` is its part. A pool or a material has a
    list of levels that covers all time. The fields from `leaves` on are those of a stay.
    """

    start: int = 0
    end: int = 0
    resource: int = NONE
    value: int = NONE
    task: int = NONE
    previous: int = NONE
    next: int = NONE
    sibling: int = NONE
    epoch: int = 0
    leaves: int = 0
    """Its end, or until when it blocks the machine."""
    setup: int = NONE
    """How long a setup is booked in it. Only a run's first stay has a number here."""
    prepared: int = NONE
    """The mode of the changeover that is booked in it. One without a mode is never booked."""
    changeover: int = 0
    """The changeover that it needs."""
    state: int = SOUND


@dataclass(slots=True)
class Position:
    """Where a task stood, if it has a `mode`."""

    mode: int = NONE
    first: int = 0
    start: int = 0
    end: int = 0
    chain: int = NONE
    leader: int = NONE
    next_member: int = NONE
    change: int = 0
    """The change of the board that it was noted for."""


@dataclass(slots=True)
class Placement:
    """Where a task stands, if it has a `mode`, and how it would like to be placed."""

    leader: int
    next_member: int = NONE
    mode: int = NONE
    first: int = 0
    """The start of its setup, or else of its work."""
    start: int = 0
    sent: int = 0
    end: int = 0
    chain: int = NONE
    choice: int = NONE
    """Its mode, on the board or in a trial."""
    energy_cost: float = 0.0
    changeover_cost: float = 0.0
    first_floor: int = 0
    floor: int = 0
    end_floor: int = 0
    """Its first start, its start and its end are to be no earlier than these three."""
    stays_until: int = 0
    """Its machine is to be free for it until then."""
    wanted_mode: int = NONE
    patience: int = 0
    """How much later it would end, to join a batch rather than to open one."""
    crew_choice: int = 0
    """Where among the skilled workers the search for a crew begins."""
    favourite: int = NONE
    """The worker to ask first."""
    shunned: int = NONE
    """A worker to do without. The favourite then joins for however short a time."""
    anchored: int = 0
    """Whether a repair has put it in its place for good."""
    marked: int = 0
    funded: int = NONE
    """The mode whose price is set aside for it."""


@dataclass(slots=True)
class Hold:
    """The time for which a job has its fixtures, or the time until which it was `refused`."""

    start: int = 0
    end: int = 0
    refused: int = 0
    tied: int = 0
    """Whether a max wait, a fixture or blocking can force its earlier steps to move with a later
    one."""


@dataclass(slots=True)
class Trial:
    """A run tried in one mode. What it would book is in a range of `Board.claims`."""

    first_claim: int = 0
    last_claim: int = 0
    task: int = NONE
    mode: int = NONE
    ready: int = 0
    """The earliest first start."""
    wanted_first: int = NEVER
    """A setup starts by then if it can, even if the work has to wait."""
    latest_start: int = NEVER
    earliest_end: int = 0
    latest_end: int = NEVER
    stays_until: int = 0
    minds_levels: int = 0
    walked: int = NONE
    """The mode whose pieces are being claimed: the work, a setup or a changeover."""
    part: int = WORK
    reached: int = 0
    """Where those pieces end."""
    following: int = NONE
    """The stay that ends the gap found last."""
    first: int = 0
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
    is_rough: int = 0
    """Whether it is only known when the machine is next idle."""


@dataclass(slots=True)
class Member:
    """A seat while a crew is being gathered, with room for a search through the seats."""

    worker: int = NONE
    reached_from: int = NONE
    queued: int = 0


@dataclass(slots=True)
class Shortage:
    """A time when nobody with some skill is free. It holds as long as nothing is removed."""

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
    """Bookings and holds of pools, on the board or not, and flows. Room is kept for the two levels
    that each can add, since taking off and putting back cannot be refused."""
    overflow: int = 0
    """Set when a task was left out for want of room in the arrays."""
    effort: int = 0
    """It rises with the time spent on trials, but alike on every computer."""
    removals: int = 0
    epoch: int = 0
    """Stamped on new bookings. Those of an earlier epoch are never used again for another run."""
    change: int = 0
    """The number of the change that can be undone, or zero."""
    changes_made: int = 0
    noted: int = 0
    """How many tasks that change has touched."""
    changeover: int = 0
    squeezed: int = 0
    unprepared: int = 0
    reserving: int = 0
    """Whether a job keeps its fixtures for good until its last task is placed."""
    minds_levels: int = 1
    patient: int = 0
    """Whether a task waits for work that is not placed yet to supply or to take a material.
    NONE says that the next task is not to."""
    lacking: int = NONE
    """The level that it would wait for."""
    strict: int = 0
    """Whether a gap is out of the question if the next stay would have to be prepared again."""
    frugal: int = 0
    """Whether what is set aside for each task stays so, even if it takes a cheaper mode."""
    neighbours: int = 0
    """Whether stays depend on the one before by more than the time of a changeover."""
    batches: int = 0
    waiting_pays: int = 0
    intricate: int = 0
    """Whether placing one task can break a rule for a task of another job."""


class Board(NamedTuple):
    """What changes. A resource's bookings lie between two that no time falls in. The first of
    these is number `2 * machine` for a machine."""

    bookings: list[Booking]
    cursors: list[int]
    """For each resource and then each level, the booking looked at last."""
    window_cursors: list[int]
    busy: list[Window]
    """For each machine and worker, the stretch last found in which it is off or booked."""
    placements: list[Placement]
    holds: list[Hold]
    totals: list[Totals]
    noted: list[int]
    """The tasks that the present change has touched."""
    before: list[Position]
    """For each of those, where it stood."""
    aside: list[Position]
    """The same for a run that is being booked again."""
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
    likes: list[int]
    """For each mode, the first of its task that differs in nothing but the machine."""
