"""A dispatching plan, and its schedule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ganttry.engine import Objective
from ganttry.engine.tables import Clock

COST = "delay cost"


class Cost(NamedTuple):
    """Of starting an operation: from `due` on, the `penalty` and a `weight` for each tick."""

    due: int
    weight: int = 0
    penalty: int = 0


class Pin(NamedTuple):
    """The route takes the operation, and starts it at `start` if there is one."""

    start: int | None = None


class Operation(NamedTuple):
    """It lasts until its train starts one of the `successors`, which are later in the train."""

    name: str
    duration: int
    earliest: int
    latest: int | None
    tracks: Mapping[str, int]
    """Each with its release time, for which it stays closed to other trains afterwards."""
    successors: tuple[int, ...]
    costs: tuple[Cost, ...] = ()
    pin: Pin | None = None

    def cost(self, start: int) -> int:
        return sum(c.penalty + c.weight * (start - c.due) for c in self.costs if start >= c.due)


@dataclass(frozen=True)
class Train:
    """A route leads from the first operation to the last, which never ends."""

    name: str
    operations: tuple[Operation, ...]

    @cached_property
    def index(self) -> dict[str, int]:
        return {operation.name: at for at, operation in enumerate(self.operations)}


@dataclass(frozen=True)
class DispatchPlan:
    name: str
    clock: Clock
    trains: Mapping[str, Train]

    @property
    def objective(self) -> Objective:
        return Objective(({COST: 1},))


class Event(NamedTuple):
    """A train starts an operation, and so ends its last."""

    time: int
    train: str
    operation: str


Events: TypeAlias = tuple[Event, ...]
"""A schedule, in order of time. At one instant the order counts too: a track is given up earlier
in the list than it is taken."""


class Step(NamedTuple):
    """An operation of a train, as an item to select."""

    train: str
    operation: str

    def __str__(self) -> str:
        return f"{self.train} ({self.operation})"


def by_train(events: Iterable[Event]) -> dict[str, list[Event]]:
    runs: dict[str, list[Event]] = {}
    for event in events:
        runs.setdefault(event.train, []).append(event)
    return runs


def open_successors(train: Train, through: Iterable[int] = ()) -> list[tuple[int, ...]]:
    """For each operation, those of its successors that are on a route through all the pinned
    operations and those in `through`. There are none if it is on no such route itself."""
    operations = train.operations
    required = {*through, *(at for at, operation in enumerate(operations) if operation.pin)}
    successors: list[tuple[int, ...]] = [()] * len(operations)
    ahead = last = len(operations) - 1
    # Routes only go forward, so one that leaps over a required operation has missed it.
    for at in reversed(range(last)):
        following = operations[at].successors
        successors[at] = tuple(n for n in following if n <= ahead and (n == last or successors[n]))
        ahead = at if at in required else ahead
    reached = {0}
    for at in range(last):
        successors[at] = successors[at] if at in reached else ()
        reached.update(successors[at])
    return successors


def start_window(operation: Operation, horizon: int) -> tuple[int, int]:
    """The first and the last start that its bounds and its pin allow."""
    first, last = operation.earliest, horizon if operation.latest is None else operation.latest
    if operation.pin and operation.pin.start is not None:
        return max(first, operation.pin.start), min(last, operation.pin.start)
    return first, last


def known_events(plan: DispatchPlan, events: Iterable[Event]) -> Iterator[tuple[Event, Operation]]:
    """Those that name an operation of the plan, each with it."""
    for event in events:
        train = plan.trains.get(event.train)
        if train and event.operation in train.index:
            yield event, train.operations[train.index[event.operation]]
