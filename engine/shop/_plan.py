"""The shop plan: typed, immutable and derived from the tables. Times are ticks of its clock.

An operation's *first start* is that of its setup if it has one, and otherwise that of its work.
Releases, `now`, `frozen_until`, the order of jobs, links into it, blocking, fixtures and flow time
go by the first start. A pin, what it consumes, and an SS or SF link out of it go by the start of
its work. Once it has begun, both are `Progress.started`, and nothing that leads into it binds.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from .._objective import Number, Objective
from ..tables import Clock
from . import _begun
from ._calendar import Calendar
from ._own.stated import OwnRules
from ._working_days import WorkingDays


class Key(NamedTuple):
    """The name of an operation. A maintenance task is a job with one nameless step."""

    job: str
    step: str

    def __str__(self) -> str:
        return f"{self.job} / {self.step}" if self.step else self.job


@cache
def _getter(names: tuple[str, ...]) -> Any:
    return attrgetter(*names)


class _Numerous:
    """A plan has thousands of these. Pickling them as a call is twice as quick as by state."""

    __slots__: tuple[str, ...] = ()

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), _getter(self.__slots__)(self)


class Interrupt(StrEnum):
    NO = "no"
    BREAKS = "breaks"
    """It keeps its machine, and may pause only at an instant when the machine or one of its
    crew goes off, or its unmanned start runs out. It may resume at any later time."""
    ANY = "any"
    """It may be split at will, on one machine, and other work may run between its pieces."""


class Staffing(StrEnum):
    HANDOVER = "handover"
    DEDICATED = "dedicated"
    POSTED = "posted"
    """Crews hand over, but a worker who takes an option stands at one machine, in one skill, for
    that whole shift."""


class Repair(StrEnum):
    """How other work gives way to a drag or a disruption."""

    KEEP_ORDER = "keep the order"
    FEWEST_MOVES = "move as few as possible"
    SMALLEST_SHIFTS = "move each as little as possible"


class LinkType(StrEnum):
    """From the finish or start of the earlier step, to the start or finish of the later one."""

    FS = "FS"
    SS = "SS"
    FF = "FF"
    SF = "SF"


@dataclass(frozen=True, slots=True)
class Usage:
    """An amount of a pool, used while the work done so far is in `[start, end)`."""

    pool: str
    amount: int
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Mode(_Numerous):
    """One way to do an operation. `alternative` counts the step's rows in Routes from 1."""

    machine: str | None
    work: int
    family: str | None = None
    skills: tuple[tuple[str, int], ...] = ()
    uses: tuple[Usage, ...] = ()
    interrupt: Interrupt = Interrupt.NO
    unmanned_start: int = 0
    unmanned_end: int = 0
    alternative: int = 1
    spends: tuple[tuple[str, int], ...] = ()
    """What it takes from each budget, for good."""
    setup: int = 0
    """Time on the machine after any changeover and before the work, which is then above zero.

    It uses no pools. It never pauses with `Interrupt.NO`, and otherwise only at an instant when its
    machine or one of its crew goes off. Idle time may follow it. The machine is held from the
    setup's start to the start of the work. See also `ShopPlan.setup_on_change`.
    """
    setup_skills: tuple[tuple[str, int], ...] = ()
    """The crew for all of the setup. Dedicated, it is one crew, though not that of the work."""
    setup_group: Hashable = None
    """Equal for the same step of the same route. None is equal to nothing, not even to None."""
    overlap: Number | None = None
    """The send-ahead lot, as a share in (0, 1). It changes the FS links out of the operation.

    Their least wait counts from the instant at which `_send_ahead` work is done, not from the end.
    The later step also ends no sooner than that wait after this one's end, plus
    ceil(share × its own work) of elapsed time. A max wait still counts from the end.
    """
    cost: Number = 0
    """Part of `machine cost`, once, unless the operation is finished."""
    blocks: bool = False
    """The machine stays held past the end, until the last first start among the steps that have an
    FS link from this one. Only the changeovers of those steps may lie in that time."""
    outside: bool = False
    """Its machine is a supplier. It is one piece of `work` elapsed time, and has no setup, crew,
    family, pools, overlap or blocking."""
    lead_days: int = 0
    """An outside step with these ends at `ShopPlan.days_later(start, lead_days)` exactly. Its
    `work` is then only a lower bound on how long it lasts."""
    consumes: tuple[tuple[str, Number], ...] = ()
    """Totals by material, taken when the work starts. A negative amount is given then."""
    produces: tuple[tuple[str, Number], ...] = ()
    """Totals by material, given when the work ends. A negative amount is taken then."""
    size: Number = 1
    """Its share of a batch. It never exceeds its machine's `batch_size`."""
    max_duration: int | None = None
    """The longest batch that it may be in: at least `work`. Set only on a batch machine."""
    done: int = 0
    """The work that is behind it, in a mode from `ShopPlan.modes_left`."""

    @property
    def _send_ahead(self) -> int:
        """How much of `work` must be done before the next steps may start. With 0, they may now."""
        if self.overlap is None:
            return self.work
        return max(0, math.ceil(self.overlap * (self.done + self.work)) - self.done)


@dataclass(frozen=True, slots=True)
class Link(_Numerous):
    """Bounds on the elapsed time from a point of an earlier step of the same job to one of this.

    The earlier point is that step's end (FS, FF) or the start of its work (SS, SF). The later one
    is this step's first start (FS, SS) or its end (FF, SF). Two steps may have several links.
    """

    before: Key
    min_wait: int = 0
    """It may be negative."""
    max_wait: int | None = None
    """Only FS links have one."""
    type: LinkType = LinkType.FS
    min_days: int = 0
    """The later point is at least `ShopPlan.days_later(earlier point, min_days) + min_wait`."""


class Part(NamedTuple):
    """The pieces of a job from `start` up to `end`, at one of its steps."""

    step: str
    start: Number
    end: Number


@dataclass(frozen=True, slots=True)
class Operation(_Numerous):
    """One step of one job. Work of no duration needs no machine time, crew or changeover."""

    key: Key
    modes: tuple[Mode, ...]
    after: tuple[Link, ...] = ()
    name: str = ""
    """What the floor calls the step."""
    _pieces: Number = field(default=1, compare=False)
    """How many it works on, after any scrap. This and `_part` are for lists and commands alone."""
    _part: Part | None = None
    """What it is of a step that is split."""
    extra: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """Its other cells in Routes, as in `Job.extra`."""


@dataclass(frozen=True, slots=True)
class Job(_Numerous):
    """Its operations are listed so that each comes after those that it must follow."""

    name: str
    operations: tuple[Operation, ...]
    route: str = ""
    quantity: Number = 1
    release: int = 0
    due: int | None = None
    deadline: int | None = None
    weight: Number = 1
    after: tuple[str, ...] = ()
    lag: int = 0
    holds: tuple[str, ...] = ()
    lag_days: int = 0
    """No first start is before `ShopPlan.days_later(last end of after, lag_days) + lag`."""
    early_weight: Number = 1
    """`earliness` is this × max(0, due - last end)."""
    order: str | None = None
    """For a lot, the name in Jobs. Every lot repeats its order's dates, weights and `after`, which
    names lots. Measures count an order once, by the first start and last end of all its lots."""
    lot: int | None = None
    """Which lot of its order it is, from 1."""
    short: Number = 0
    """The pieces of `quantity` that were scrapped. Later steps have that much less work."""
    customer: str = ""
    part: str = ""
    description: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """Its cells in the columns that Ganttry does not know, but for blank ones. The column of a rule
    in use has values of its type, under its name. Any other has text, under its header."""

    @property
    def _order(self) -> str:
        """The name in Jobs, whether or not it is a lot."""
        return self.order or self.name


@dataclass(frozen=True, slots=True)
class Maintenance:
    """Uninterrupted work that starts in `[earliest, latest]`. It counts in no measure."""

    operation: Operation
    earliest: int = 0
    latest: int | None = None


@dataclass(frozen=True, slots=True)
class Changeover:
    """What a changeover needs besides time. It comes before the operation's first start."""

    skills: tuple[tuple[str, int], ...] = ()
    """The crew of each of its pieces. It may hand over, even where crews are dedicated."""
    cost: Number = 0
    """Due whenever the families follow each other from now on, even if that takes no time."""
    one_piece: bool = False
    """It has no pause, and ends exactly at the operation's first start."""


@dataclass(frozen=True)
class Machine:
    """`changeovers` holds every time above zero, by the families before and after.

    A machine stays set up for its last family through maintenance and steps without a family.
    """

    name: str
    calendar: Calendar
    group: str | None = None
    changeovers: Mapping[tuple[str, str], int] = field(default_factory=dict)
    changeover_details: Mapping[tuple[str, str], Changeover] = field(default_factory=dict)
    """For the pairs that have any, with or without a time. Here and in `changeovers`, a family
    paired with itself applies between two operations, or two batches, of that family."""
    set_up_for: str | None = None
    """The family at the plan's start. `ShopPlan._set_up_now` also takes in Progress."""
    rate: Number = 0
    """The cost of one tick of work from now on. Setups, changeovers and maintenance are free, and a
    batch counts once."""
    batch_size: Number | None = None
    """With one, the steps whose work starts at the same time on this machine are a batch.

    They have one family or, with none, one `setup_group`, and their sizes sum to no more than this.
    All end together, after the longest work among them, and none is ever interrupted. The batch
    has one changeover and one setup, the longest. Its start is the first start of every member. For
    each skill, a crew has the most that any member needs, and the work is unmanned only for the
    least unmanned start and end among the members with a crew. Each member uses its own pools; a
    use that lasts to the end of its work lasts to the end of the batch. Steps under way form a
    batch by `Progress.started`, which nothing joins. Maintenance and steps of no work join none.
    """
    supplier: bool = False
    """It is always on, takes any number of operations at once, and has only outside modes."""
    work_centre: str | None = None
    """For one of several identical units, their name in Machines."""
    extra: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """Its other cells in Machines, as in `Job.extra`."""


@dataclass(frozen=True)
class Material:
    """From now on, its level is within `[min, max]` after netting all that happens at an instant.

    `stock` is the level at now, and is itself within those bounds.
    """

    name: str
    stock: Number = 0
    min: Number = 0
    max: Number | None = None
    lead_time: int | None = None
    """From this long after now, whatever would take the level below `min` is bought just then: the
    level stops at `min`. Working days are already counted in."""
    receipts: tuple[tuple[int, Number], ...] = ()
    """(time, quantity) in order of time, and none before now."""


@dataclass(frozen=True)
class Tariff:
    """The price of one unit of a pool for one tick within `hours`. It is never negative.

    A pool's tariffs do not overlap. They price `Mode.uses` from now on, and not `Job.holds`.
    """

    hours: Calendar
    price: Number


@dataclass(frozen=True)
class Option:
    """A shift that a worker may be given, and has to be if it is `pinned`. With a `skill`, they
    serve only that one in it. `hours` are the shift's: the worker's absences still count."""

    shift: str
    hours: Calendar
    skill: str | None = None
    cost: Number = 0
    pinned: bool = False


@dataclass(frozen=True)
class Worker:
    """`calendar` has the hours that are certain, and the absences."""

    name: str
    skills: tuple[str, ...]
    calendar: Calendar
    options: tuple[Option, ...] = ()
    extra: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """Its other cells in Workers, as in `Job.extra`."""


@dataclass(frozen=True, slots=True)
class Pin:
    start: int | None = None
    machine: str | None = None
    frozen: bool = False
    """It comes from `ShopPlan.frozen_until` and the Schedule, not from Pins. It binds alike."""


@dataclass(frozen=True, slots=True)
class Progress:
    """Work that has begun. Until it is `finished`, `remaining` work is left at the plan's now.

    It goes on at once, unless it may be split at will, or its machine or someone with its skills
    is off at some time between its start and the end that going on at once would give it. It
    may also wait for its crew if only its setup is behind it, or part of a setup by another crew.
    """

    machine: str | None
    started: int
    finished: int | None = None
    remaining: int = 0
    alternative: int | None = None
    stopped: int | None = None
    """When it was set aside, unfinished. A schedule shows `[started, stopped)` as past work.

    The rest holds no machine meanwhile, and is placed like any operation, in any of its modes,
    with changeover, setup, pins and `frozen_until`. But nothing that leads into it binds.
    """
    remaining_by_mode: tuple[int, ...] = ()
    """Once `stopped`, the work left in each of the operation's modes, if not `remaining` in all."""

    def _allows(self, mode: Mode) -> bool:
        return mode.machine == self.machine and self.alternative in (None, mode.alternative)


@dataclass(frozen=True)
class ShopPlan:
    """Jobs are in the order of their table. Nothing without progress may start before `now`."""

    name: str
    clock: Clock
    objective: Objective
    jobs: Mapping[str, Job]
    machines: Mapping[str, Machine]
    workers: Mapping[str, Worker] = field(default_factory=dict)
    pools: Mapping[str, int] = field(default_factory=dict)
    maintenance: Mapping[str, Maintenance] = field(default_factory=dict)
    pins: Mapping[Key, Pin] = field(default_factory=dict)
    progress: Mapping[Key, Progress] = field(default_factory=dict)
    now: int = 0
    staffing: Staffing = Staffing.HANDOVER
    baseline: Mapping[Key, Pin] = field(default_factory=dict)
    """Where operations stood before. The measure `changes` counts those that have left."""
    one_option: bool = False
    """Whether each worker who has options takes exactly one, rather than any number."""
    rest: int = 0
    """The least time between two options that one worker takes. They may never overlap."""
    makespan_slack: Number = 0
    """A share. The engine solves such a plan in two stages, so no solver is given one."""
    budgets: Mapping[str, int] = field(default_factory=dict)
    materials: Mapping[str, Material] = field(default_factory=dict)
    tariffs: Mapping[str, tuple[Tariff, ...]] = field(default_factory=dict)
    """By pool."""
    setup_on_change: bool = False
    """A step has no setup, and may have none, if the last step or batch on its machine has its
    `setup_group`. Maintenance and steps of no work do not count as having come between."""
    working_days: WorkingDays = field(default_factory=WorkingDays)
    frozen_until: int = 0
    """No piece of an operation, its changeover included, starts before it, unless the operation is
    under way or has a pin with a start."""
    not_open: Mapping[str, str] = field(default_factory=dict)
    """The status of each order that is in Jobs but not in `jobs`."""
    extra: Mapping[str, tuple[Mapping[str, Any], ...]] = field(default_factory=dict)
    """The rows of each table that a rule in use adds, without their blank cells."""
    _repair: Repair = Repair.KEEP_ORDER
    _other_work: tuple[tuple[Progress, Mode], ...] = ()
    """What those orders have begun. It has spent from budgets, and left machines set up, as a
    changeover that was begun has too."""
    _own: OwnRules = field(default_factory=OwnRules)

    def days_later(self, time: int, days: int) -> int:
        """The same time of day, that many working days on. It never falls as `time` rises."""
        return self.working_days._later(self.clock, time, days)

    @cached_property
    def has_options(self) -> bool:
        return any(worker.options for worker in self.workers.values())

    @cached_property
    def operations(self) -> Mapping[Key, Operation]:
        """Every step of every job, and then the maintenance tasks."""
        steps = [operation for job in self.jobs.values() for operation in job.operations]
        tasks = [task.operation for task in self.maintenance.values()]
        return {operation.key: operation for operation in steps + tasks}

    @cached_property
    def budgets_left(self) -> Mapping[str, int]:
        """What finished work has left of each budget."""
        return _begun.budgets_left(self)

    @cached_property
    def _set_up_now(self) -> Mapping[str, _begun.SetUp]:
        """Every machine's state after what Progress lists."""
        return _begun.set_up_now(self)

    def _mode_begun(self, key: Key) -> Mode:
        """The whole mode that Progress means. Finished work may have run on another machine."""
        progress, modes = self.progress[key], self.operations[key].modes
        stated = [m for m in modes if progress.alternative in (None, m.alternative)]
        return next(filter(progress._allows, stated), stated[0])

    def modes_left(self, key: Key) -> tuple[Mode, ...]:
        """The ways to do what is left of an operation from now on: none once it is finished."""
        modes, progress = self.operations[key].modes, self.progress.get(key)
        return modes if progress is None else _begun.modes_left(modes, progress)
