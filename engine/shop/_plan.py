"""The shop plan: typed, immutable and derived from the tables. Times are ticks of its clock."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from .._objective import Number, Objective
from ..tables import Clock
from ._calendar import Calendar


class Key(NamedTuple):
    """The name of an operation. A maintenance task is a job with one nameless step."""

    job: str
    step: str

    def __str__(self) -> str:
        return f"{self.job} / {self.step}" if self.step else self.job


class _Numerous:
    """A plan has thousands of these. Pickling them as a call is twice as quick as by state."""

    __slots__: tuple[str, ...] = ()

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), attrgetter(*self.__slots__)(self)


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

    def _rest(self, remaining: int) -> "Mode":
        """The same way of working, with only this much work left."""
        done = max(0, self.work - remaining)
        uses = tuple(
            replace(
                usage,
                start=max(0, usage.start - done),
                end=remaining if usage.end == self.work else usage.end - done,
            )
            for usage in self.uses
            if usage.end > done
        )
        lead = max(0, self.unmanned_start - done)
        tail = min(self.unmanned_end, remaining - lead)
        skills = self.skills if lead + tail < remaining else ()
        return replace(
            self, work=remaining, skills=skills, uses=uses, unmanned_start=lead, unmanned_end=tail
        )


@dataclass(frozen=True, slots=True)
class Link(_Numerous):
    """Bounds on the elapsed time from the end of an earlier step of the same job."""

    before: Key
    min_wait: int = 0
    max_wait: int | None = None


@dataclass(frozen=True, slots=True)
class Operation(_Numerous):
    """One step of one job. Work of no duration needs no machine time, crew or changeover."""

    key: Key
    modes: tuple[Mode, ...]
    after: tuple[Link, ...] = ()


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


@dataclass(frozen=True, slots=True)
class Maintenance:
    """Uninterrupted work that starts in `[earliest, latest]`. It counts in no measure."""

    operation: Operation
    earliest: int = 0
    latest: int | None = None


@dataclass(frozen=True)
class Machine:
    """`changeovers` holds every time above zero, by the families before and after.

    A machine stays set up for its last family through maintenance and steps without a family.
    """

    name: str
    calendar: Calendar
    group: str | None = None
    changeovers: Mapping[tuple[str, str], int] = field(default_factory=dict)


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


@dataclass(frozen=True, slots=True)
class Pin:
    start: int | None = None
    machine: str | None = None


@dataclass(frozen=True, slots=True)
class Progress:
    """Work that has begun. Until it is `finished`, `remaining` work is left at the plan's now.

    It goes on at once, unless it may be split at will, or its machine or someone with its skills
    is off at some time between its start and the end that going on at once would give it.
    """

    machine: str | None
    started: int
    finished: int | None = None
    remaining: int = 0
    alternative: int | None = None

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
        left = dict(self.budgets)
        for key, progress in self.progress.items():
            if left and progress.finished is not None:
                modes = self.operations[key].modes
                stated = [m for m in modes if progress.alternative in (None, m.alternative)]
                for budget, amount in next(filter(progress._allows, stated), stated[0]).spends:
                    left[budget] -= amount
        return left

    def modes_left(self, key: Key) -> tuple[Mode, ...]:
        """The ways to do what is left of an operation from now on: none once it is finished."""
        modes = self.operations[key].modes
        progress = self.progress.get(key)
        if progress is None:
            return modes
        if progress.finished is not None:
            return ()
        return tuple(m._rest(progress.remaining) for m in modes if progress._allows(m))
