"""The data of the sequence search. Its kernels run compiled only.

What timing a task does to machines, workers and stocks is kept in one array of *cells*. Every
write is logged, so the cells can be wound to any position of the list and back.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ..._core.arrays import Index
from ..._core.records import NEVER, NONE, Shop, Term
from ..calendars import Calendars

UNTIMED = -NEVER
"""A task's first cell, whose index is the task's own, holds its end or else this."""
FIRST, WORK_START, SENT_AT, MODE, LOAD, SETUP, EARLIER_BATCH = range(7)
"""From `TaskFacts.cells`: a task's times, and the state of the batch that it leads."""
FREE, LAST, FAMILY, GROUP = range(4)
"""From a machine's cells."""
HELD_SINCE, TASKS_LEFT, HELD_UNTIL = range(3)
"""From the cells of a job that holds fixtures."""
AS_AT_NOW = -2
"""The group of a machine that has run nothing yet."""


@dataclass(slots=True)
class TaskFacts:
    is_plain: int
    """Whether it only follows the ends of other tasks, and nothing reads more than its end."""
    cells: int
    order: int
    """The order that it may be the first or the last of, or NONE."""
    tail: int
    """The least time from its end to the end of the plan."""
    frees: int
    """Whether timing it may let a task go that waits for a stock or a blocked machine."""
    holds: int
    """Whether it may be the first or the last of a job that holds fixtures."""
    is_tied: int
    """Whether a max wait leads into it."""
    first_kin: int
    last_kin: int
    """In `Model.kin`, the tasks of its family."""


@dataclass(slots=True)
class ModeFacts:
    calendar: int
    """The hours outside which it surely cannot go on, or NONE for all hours."""
    is_alone: int
    """Whether its machine and that calendar alone decide its times."""
    is_plain: int
    """Whether it simply comes after the last work on its machine."""
    kind: int
    """Tasks share a batch only within a kind, which also means equal crews. NONE for no batch."""
    is_named: int
    """Whether there is just one worker who can take its first seat."""


@dataclass(slots=True)
class ResourceFacts:
    cells: int
    """A machine's cells, the first of a worker's two for each of their windows, or a pool's stock.
    NONE for a pool that is never short."""
    calendar: int
    """NONE if it is never off."""
    may_block: int = 0
    families: int = 0
    first_succession: int = 0


@dataclass(slots=True)
class LevelFacts:
    stock: int
    room: int
    """The stock of free space below its maximum, or NONE."""


@dataclass(slots=True)
class Present:
    worker: int
    cell: int
    """Their first for this window: until when they are busy. The second has 1 + with which task."""
    closes: int
    """When they or the machine go off."""


class Model(NamedTuple):
    """What never changes, beside the core."""

    calendars: Calendars
    """The modes', and then the seats', whose periods have the people present."""
    present: list[Present]
    seat_calendars: list[int]
    """For each seat, when its machine is on and somebody who could take it is there."""
    tasks: list[TaskFacts]
    modes: list[ModeFacts]
    resources: list[ResourceFacts]
    levels: list[LevelFacts]
    job_cells: list[int]
    kin: list[int]
    order_cells: int
    """Each order has two: its last end and its first start."""
    kind_cells: int
    """For each kind of batch, the last that had room left."""
    budget_cells: int
    changes_from: int
    """The earliest changeover of a task that has no fixed start."""
    margin: int
    """The most cells that one piece of work can write."""


@dataclass(slots=True)
class Choice:
    """What the search decides about a task, besides its place in the list."""

    mode: int
    favourite: int = NONE
    """The worker to ask first."""
    joins: int = 0
    """Whether the batch just before it in the list waits for it."""
    ends_from: int = -NEVER


@dataclass(slots=True)
class Step:
    """A task as the current schedule has it: see `quick`."""

    end: int = 0
    release: int = 0
    wait: int = 0
    work: int = 0
    unmanned: int = 0
    setup: int = 0
    tail: int = 0
    cost: float = 0.0
    is_quick: Index = 0
    before: Index = NONE
    order: Index = NONE
    mode: Index = 0
    machine: Index = 0
    family: Index = NONE
    favourite: Index = NONE
    manner: Index = 0
    calendar: Index = NONE
    setup_manner: Index = 0
    setup_calendar: Index = NONE


@dataclass(slots=True)
class Timing:
    """How a task came out."""

    end: int = 0
    first: int = 0
    mode: Index = 0
    cause: Index = NONE
    """The task that it waited for last. These links are the critical paths."""
    previous: Index = NONE
    """On its machine."""
    changeover: Index = 0
    """An index of the core's."""
    leader: Index = NONE
    """The first task of its batch."""
    worker: Index = NONE
    """The first of its first crew."""
    held_until: int = -NEVER
    """The least end that a max wait gave it."""
    fault: float = 0.0
    machine_cost: float = 0.0
    energy_cost: float = 0.0


@dataclass(slots=True)
class Notes:
    """Each is true if it equals the number of the present trial."""

    moved: int = 0
    needed: int = 0
    awaited: int = 0
    floats: int = 0
    """It moves on in the list to the time when it is ready."""
    chooses: int = 0
    """It takes the mode that promises to end first."""
    shuns: int = NONE
    """The mode that it may not choose."""
    held: int = 0
    held_until: int = 0
    times_held: int = 0


@dataclass(slots=True)
class Place:
    """Where the current schedule has a task."""

    position: int = 0
    critical_in: int = 0
    """The count of accepted moves, if it then held up a costly order or was held up on its way."""
    next: int = NONE
    """On its machine, provided that that one's `previous` agrees."""


@dataclass(slots=True)
class Mark:
    """The state before a position of the list."""

    log: int = 0
    cost: float = 0.0
    urgency: float = 0.0
    """What one tick's delay of all that came before would cost."""
    makespan: int = 0
    pieces: int = NONE
    is_glued: int = 0
    """Whether the task here was timed together with the one before, in a batch or a swap."""


@dataclass(slots=True)
class Write:
    """Exchanging the value with the cell's undoes the write, and again redoes it."""

    cell: int = 0
    value: int = 0


@dataclass(slots=True)
class Carried:
    """A task that a move puts before what is now at a position."""

    task: int = 0
    target: int = 0


@dataclass(slots=True)
class Seated:
    worker: int = NONE
    cell: int = 0


@dataclass(slots=True)
class Piece:
    """Written down only for a schedule that is handed over. With a `worker`, it names one of the
    crew of the piece before it."""

    task: int = 0
    activity: int = 0
    start: int = 0
    end: int = 0
    worker: int = NONE
    skill: int = NONE


WORK, SETTING_UP, CHANGING_OVER = range(3)


@dataclass(slots=True)
class Trial:
    """The one timing under way."""

    number: int = 1
    wound_to: int = 0
    """The position of the current list that the cells stand at, but for this trial's writes."""
    log: int = 0
    first: int = 0
    reach: int = 0
    """From `first` up to here, the list may differ from the current one."""
    count: int = 0
    """Of the tasks that are timed."""
    carried: int = 0
    changed_at: int = 0
    drift: float = 0.0
    """By how much the last few tasks have ended later than they did."""
    cost: float = 0.0
    makespan: int = 0
    thrift: float = 0.0
    """How much choosing a mode shuns work and changeovers, beside ending early."""
    overflow: int = 0
    pieces: int = NONE
    """How many are written down, or NONE if none are wanted."""
    began: int = 0
    sent: int = 0
    cause: int = NONE
    worker: int = NONE
    energy_cost: float = 0.0
    """These five tell about the work that was walked through last."""


@dataclass(slots=True)
class Guide:
    """With `State.weights`, the one cost that is annealed."""

    fault: float = 0.0
    target: int = NEVER
    past_target: float = 0.0
    """For each tick by which an order ends after the target, which is just below the makespan."""


@dataclass(slots=True)
class Course:
    """How the annealing stands."""

    temperature: float = 0.0
    hope: float = 0.3
    """A trial ends once it would lose even if this share of the costs still to come vanished."""
    caution: float = 0.5
    """It ends sooner if it would lose once this share of its drift has reached those costs."""
    patience: int = 10
    focus: float = 0.5
    """The chance that a task on no critical path is passed over."""
    spot: int = 0
    """Moves begin near this position, which goes round the list, so the cells wind little."""
    stride: int = 3
    is_all_critical: int = 1
    tried: int = 0
    worsened: int = 0
    accepted: int = 0
    timed: int = 0
    sorted_at: int = 0


class State(NamedTuple):
    """One thread's. `order`, `kept`, `kept_marks` and the first half of the log are the current
    schedule; `queue`, `timings`, `marks` and the second half are the trial's."""

    shop: Shop
    model: Model
    cells: list[int]
    log: list[Write]
    order: list[int]
    queue: list[int]
    choices: list[Choice]
    kept_choices: list[Choice]
    steps: list[Step]
    timings: list[Timing]
    kept: list[Timing]
    marks: list[Mark]
    kept_marks: list[Mark]
    places: list[Place]
    notes: list[Notes]
    carried: list[Carried]
    group: list[int]
    """The tasks that were timed together last."""
    crew: list[Seated]
    pieces: list[Piece]
    trial: list[Trial]
    weights: list[Term]
    guide: list[Guide]
    course: list[Course]
    odds: list[float]
    """Of each kind of move, added up."""
    dice: list[int]
    score: list[float]
    """The current schedule's faults, and then each term."""
    best_score: list[float]
    best_order: list[int]
    best_choices: list[Choice]
    best_starts: list[int]
