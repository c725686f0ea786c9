"""The data that the kernels work on. `first_x` and `last_x` bound a half-open range of indices.

A *lane* is a machine, a worker or a pool. A *task* is an operation with work still to do, and
tasks are numbered so that each job's are together and follow those that they must follow.
"""

from dataclasses import dataclass
from typing import NamedTuple

NEVER = 1 << 60
NONE = -1
NO, BREAKS, ANY = range(3)
"""How work may be interrupted."""
SHORTAGES = 8


@dataclass(slots=True)
class Task:
    job: int
    release: int
    latest: int
    """Its latest start."""
    pinned: int
    """The start that it must have, or NEVER."""
    begun: int
    first_way: int
    last_way: int
    first_before: int = 0
    last_before: int = 0
    first_after: int = 0
    last_after: int = 0
    baseline_start: int = NEVER
    baseline_lane: int = NONE


@dataclass(slots=True)
class Arc:
    before: int
    after: int
    min_wait: int
    max_wait: int


@dataclass(slots=True)
class Way:
    """A mode. `family` counts within its machine, and people are needed from `lead` to `tail`."""

    lane: int
    work: int
    family: int
    interrupt: int
    lead: int
    tail: int
    first_phase: int
    first_seat: int
    last_seat: int


@dataclass(slots=True)
class Phase:
    """A part of the work, from `start` to `end` of it, throughout which the needs are the same."""

    start: int
    end: int
    manned: int
    first_need: int
    last_need: int


@dataclass(slots=True)
class Need:
    lane: int
    amount: int


@dataclass(slots=True)
class Seat:
    """One person in a crew, and the range of `Shop.skilled` that could be it."""

    skill: int
    first_worker: int
    last_worker: int


@dataclass(slots=True)
class Skilled:
    """A worker with a skill, and how many from them on in the list have the same hours."""

    lane: int
    alike: int = 1


@dataclass(slots=True)
class Lane:
    calendar: int = 0
    size: int = 0
    families: int = 0
    """Zero without changeovers; else the side of its square in `Shop.changeovers`."""
    first_changeover: int = 0
    family: int = NONE
    """What it is set up for now."""


@dataclass(slots=True)
class Window:
    start: int
    end: int


@dataclass(slots=True)
class Order:
    """A job, or a maintenance task, which has no `counts` in the measures."""

    first_task: int
    last_task: int
    counts: int
    due: int = NEVER
    deadline: int = NEVER
    weight: float = 0.0
    finished: int = -NEVER
    """When the last of its finished steps ended."""
    begun: int = 0
    first_hold: int = 0
    last_hold: int = 0
    tied: int = 0
    """Whether a max wait or a fixture can force its earlier steps to move with a later one."""


@dataclass(slots=True)
class Term:
    """The weight of each measure in one term of the objective."""

    makespan: float = 0.0
    tardiness: float = 0.0
    late_jobs: float = 0.0
    completion: float = 0.0
    changeover: float = 0.0
    changes: float = 0.0
    shifts: float = 0.0
    """Of the squares of how far tasks are from their baseline, which the largest dominate."""


class Shop(NamedTuple):
    """What never changes. Each calendar's windows lie between two that no time falls in."""

    tasks: list[Task]
    orders: list[Order]
    arcs: list[Arc]
    """Every arc twice: among those before its later task, and those after its earlier one."""
    fragile: list[Arc]
    """The arcs that placing tasks in order, each as early as it can be, might break."""
    ways: list[Way]
    phases: list[Phase]
    needs: list[Need]
    seats: list[Seat]
    skilled: list[Skilled]
    lanes: list[Lane]
    windows: list[Window]
    changeovers: list[int]
    prices: list[int]
    """What each way takes from each budget."""
    terms: list[Term]
    first_worker: int
    first_pool: int
    dedicated: int
    now: int


@dataclass(slots=True)
class Booking:
    """A stretch of a lane, linked to its neighbours there and to its task's next booking.

    `value` is the family on a machine, the skill of a worker, and an amount of a pool. Without a
    lane, it is a piece of the work itself. A pool's lane is a list of levels that covers all time.
    """

    start: int = 0
    end: int = 0
    lane: int = NONE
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
class Spot:
    """Where a task stands, if it has a `way`, and how it would like to be placed."""

    way: int = NONE
    start: int = 0
    end: int = 0
    chain: int = NONE
    floor: int = 0
    """It starts no earlier."""
    wanted_way: int = NONE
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
    """The way whose price is set aside for it."""


@dataclass(slots=True)
class Lifted:
    """A task taken off the board, and where it stood."""

    task: int = NONE
    way: int = NONE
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
    """The time for which an order has its fixtures, or the time until which it was `refused`."""

    start: int = 0
    end: int = 0
    refused: int = 0


@dataclass(slots=True)
class Trial:
    """A way tried for a task. What it would book is in a range of `Board.claims`."""

    first_claim: int = 0
    last_claim: int = 0
    task: int = NONE
    way: int = NONE
    latest_start: int = NEVER
    latest_end: int = NEVER
    start: int = 0
    end: int = 0
    gap: int = 0
    """Since when its machine had been ready for it, while it waited for something else."""


@dataclass(slots=True)
class Prospect:
    """A way not yet tried: when its machine is ready, and the least that it can score."""

    start: int = 0
    waste: int = 0
    score: int = 0


@dataclass(slots=True)
class Chair:
    """A seat while a crew is being gathered, with room for a search through the seats."""

    worker: int = NONE
    reached_from: int = NONE
    queued: int = 0


@dataclass(slots=True)
class Shortage:
    """A time when nobody with some skill is free. It holds as long as nothing is lifted."""

    start: int = 0
    end: int = 0
    lifts: int = NONE


@dataclass(slots=True)
class Totals:
    used: int = 0
    """Bookings from this one on have never been used."""
    freed: int = NONE
    freed_count: int = 0
    pool_claims: int = 0
    """Bookings and holds of pools, lifted or not. Room is kept for the two levels that each can
    add, since lifting and putting back cannot be refused."""
    overflow: int = 0
    """Set when a task was left out for want of room in the arrays."""
    lifts: int = 0
    epoch: int = 0
    """Stamped on new bookings, to tell them from older ones."""
    changeover: int = 0
    squeezed: int = 0
    reserving: int = 0
    """Whether an order keeps its fixtures for good until its last task is placed."""
    thrift: int = 1
    """How many ticks later a task may end to save one tick of changeover."""
    frugal: int = 0
    """Whether what is set aside for each task stays so, even if it takes a cheaper way."""


class Board(NamedTuple):
    """What changes. A lane's bookings lie between two that no time falls in."""

    bookings: list[Booking]
    cursors: list[int]
    """For each lane, the booking looked at last. The next question is usually near it."""
    window_cursors: list[int]
    spots: list[Spot]
    holds: list[Hold]
    totals: list[Totals]
    trials: list[Trial]
    claims: list[Booking]
    prospects: list[Prospect]
    chairs: list[Chair]
    last_asked: list[int]
    """For each skill, where among its workers the last crew was found."""
    shortages: list[Shortage]
    """The last few found, SHORTAGES for each skill."""
    funds: list[int]
    """What is not set aside of each budget."""
