"""The primitives. `first_x` and `last_x` bound a half-open range of indices in the list of x.

A *task* is an operation with work still to do. Tasks are numbered so that each order's and each
job's are together, and follow those that they must follow. A task's *first start* is that of its
setup, if it has one. Kernels read these records as they are, or as rows of arrays.
"""

from dataclasses import dataclass
from typing import NamedTuple

NEVER = 1 << 60
NONE = -1
NO, BREAKS, ANY = range(3)
"""How work may be interrupted."""
END, START, SENT = range(3)
"""The points of a task: SENT is when its send-ahead lot is done, which is its end without one."""
STEP_ORDER, JOB_ORDER, OVERLAP = range(3)
"""The rule that an arc comes from."""


@dataclass(slots=True)
class Task:
    job: int
    release: int
    latest: int
    """With `release`, the window for its first start."""
    pinned: int
    """When its work must start, or NEVER."""
    begun: int
    """Whether it is under way. It then has its machine from now on, unless it may be split."""
    first_mode: int
    last_mode: int
    deadline: int = NEVER
    earliest_end: int = -NEVER
    ready_to_change: int = 0
    """The earliest time for its changeover."""
    first_before: int = 0
    last_before: int = 0
    first_after: int = 0
    last_after: int = 0
    baseline_start: int = NEVER
    baseline_machine: int = NONE


@dataclass(slots=True)
class Arc:
    """Bounds on the time from a point of one task to a point of a later one.

    It `leaves` at END, SENT or the START of the work, and `reaches` END or the first START. The
    most wait counts from END, whatever the least one counts from. See `timing`.
    """

    before: int
    after: int
    min_wait: int = 0
    max_wait: int = NEVER
    leaves: int = END
    reaches: int = START
    days: int = 0
    """Working days that come before the least wait."""
    rule: int = STEP_ORDER
    """An OVERLAP arc binds only if the earlier task's mode has a send-ahead lot, and then asks for
    the later task's own work on one lot as well."""
    unblocks: int = 0
    """Whether the earlier task, if its mode blocks, keeps its machine until this one starts."""


@dataclass(slots=True)
class Mode:
    """One way to do a task, or else a setup or a changeover: work in phases, on a machine or none.

    Its crew is needed from `lead` to `tail` of the work. `family` counts within its machine.
    """

    machine: int
    work: int
    family: int
    interrupt: int
    lead: int
    tail: int
    first_phase: int
    last_phase: int
    first_seat: int
    last_seat: int
    sent: int = 0
    """How much work is done at the point SENT."""
    setup: int = NONE
    """The mode that is its setup."""
    group: int = NONE
    """Its setup is left out if its machine last ran this group."""
    cost: float = 0.0
    """Its part of the machine cost, except for the rate of a batch machine."""
    lot_parts: int = 0
    lot_whole: int = 1
    """The send-ahead lot is `lot_parts / lot_whole` of the work."""
    days: int = 0
    """With these it ends that many working days after its start, and `work` is a lower bound."""
    blocks: int = 0
    batch: int = NONE
    """Tasks may share a batch if their modes have the same machine and the same number here."""
    size: int = 0
    longest: int = NEVER
    """The longest batch that it may be in."""
    first_flow: int = 0
    last_flow: int = 0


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
    """An amount of a pool."""

    resource: int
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

    resource: int
    alike: int = 1


@dataclass(slots=True)
class Resource:
    """A machine, a worker or a pool."""

    calendar: int = 0
    size: int = 0
    """A pool's size, or what a batch machine holds."""
    families: int = 0
    """Zero without changeovers; else the side of its square in `Shop.successions`."""
    first_succession: int = 0
    family: int = NONE
    """What it is set up for now."""
    first_group: int = 0
    last_group: int = 0
    """In `Shop.groups`, those that it ran last."""
    rate: float = 0.0
    """What a tick of a batch costs."""
    first_price: int = 0
    last_price: int = 0


@dataclass(slots=True)
class Changeover:
    """What lies between two families. The first in the list is nothing."""

    time: int = 0
    cost: float = 0.0
    mode: int = NONE
    """The work that it is, if it has a crew or is one piece directly before the first start. Its
    crew hands over even in a shop of dedicated crews. Without one, it just takes machine time."""


@dataclass(slots=True)
class Window:
    start: int
    end: int


@dataclass(slots=True)
class Price:
    """From `time` on, what one unit of a pool costs for a tick, and what all earlier ticks do."""

    time: int
    price: float
    before: float


@dataclass(slots=True)
class Day:
    """A working day. At `change`, the clocks `jump` forward, or back if that is negative."""

    start: int
    end: int
    change: int = NEVER
    jump: int = 0


@dataclass(slots=True)
class Level:
    """A material's stock, less its minimum, in whole numbers: see `Core.scales`.

    After netting all that happens at an instant, it is from 0 to `most`. From `bought_from` on,
    whatever would take it below 0 is bought.
    """

    stock: int
    most: int
    bought_from: int
    first_receipt: int
    last_receipt: int


@dataclass(slots=True)
class Receipt:
    time: int
    amount: int


@dataclass(slots=True)
class Flow:
    """What a level gains `at` the START of the work or at its END. It is negative for a loss."""

    level: int
    at: int
    amount: int


@dataclass(slots=True)
class Job:
    """A job, a lot or a maintenance task. It holds its fixtures from first start to last end."""

    first_task: int
    last_task: int
    order: int
    """NONE for maintenance, which counts in no measure."""
    begun: int = 0
    first_hold: int = 0
    last_hold: int = 0
    """In `Shop.needs`."""


@dataclass(slots=True)
class Order:
    """What the measures count: a job, or all the lots of one."""

    first_task: int
    last_task: int
    due: int = NEVER
    weight: float = 0.0
    early_weight: float = 0.0
    started: int = NEVER
    finished: int = -NEVER
    """When its work began, and when the last of its finished steps ended."""


@dataclass(slots=True)
class Blocked:
    """A machine that finished work keeps until this task's first start."""

    machine: int
    task: int


@dataclass(slots=True)
class Term:
    """The weight of each measure in one term of the objective."""

    makespan: float = 0.0
    tardiness: float = 0.0
    late_jobs: float = 0.0
    completion: float = 0.0
    earliness: float = 0.0
    flow_time: float = 0.0
    changeover: float = 0.0
    changeover_cost: float = 0.0
    machine_cost: float = 0.0
    energy_cost: float = 0.0
    changes: float = 0.0
    shifts: float = 0.0
    """Of the squares of how far tasks are from their baseline, which the largest dominate."""


class Shop(NamedTuple):
    """All that never changes. Resources are the machines, then the workers, then the pools."""

    tasks: list[Task]
    jobs: list[Job]
    orders: list[Order]
    arcs: list[Arc]
    """Every arc twice: among those before its later task, and those after its earlier one."""
    modes: list[Mode]
    phases: list[Phase]
    needs: list[Need]
    seats: list[Seat]
    skilled: list[Skilled]
    resources: list[Resource]
    windows: list[Window]
    """Each calendar's times on, in order, between two windows that no time falls in."""
    first_windows: list[int]
    """For each calendar, its first real window."""
    successions: list[int]
    """For each machine, by the families before and after, an index of `changeovers`."""
    changeovers: list[Changeover]
    groups: list[int]
    blocked: list[Blocked]
    prices: list[Price]
    days: list[Day]
    levels: list[Level]
    receipts: list[Receipt]
    flows: list[Flow]
    budgets: list[int]
    """What is left of each."""
    spending: list[int]
    """What each mode takes from each budget."""
    terms: list[Term]
    first_worker: int
    first_pool: int
    dedicated: int
    now: int
