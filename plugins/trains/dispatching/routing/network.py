"""A plan as flat lists of numbers, for kernels. Operations are numbered train by train.

Times are *fine*: `FINE` steps to a tick. A track with no release time is closed for one step, so
events at one instant get different times, and their order needs no other record.
"""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from ..obstacles import earliest_alone
from ..plan import DispatchPlan, Operation, Train, open_successors, start_window

Numbers: TypeAlias = Any
"""A list in plain Python, and an array in compiled code."""

FINE = 2**20
NONE = -1
NEVER = 2**62
"""Later than any fine time, with room to add a duration and a release time."""


class Network(NamedTuple):
    """Each `first_` list has one more entry, which ends the last range."""

    first_operation: Numbers
    """By train, like `least_cost`."""
    least_cost: Numbers
    duration: Numbers
    """By operation, like all down to `first_cost`."""
    earliest: Numbers
    latest: Numbers
    to_go: Numbers
    """The least time from its start to the train's last operation."""
    sure_cost: Numbers
    """From it on, a train costs this at least, and `rate` for each tick that it starts past
    `on_time`."""
    rate: Numbers
    on_time: Numbers
    first_successor: Numbers
    first_use: Numbers
    first_cost: Numbers
    successor: Numbers
    track: Numbers
    """By use, like `release`."""
    release: Numbers
    due: Numbers
    """By cost, like `weight` and `penalty`. In ticks."""
    weight: Numbers
    penalty: Numbers
    first_slot: Numbers
    """By track, which has a slot for each use of it."""


class Outlook(NamedTuple):
    """A lower bound on what is still to pay; see `Network.sure_cost`."""

    sure_cost: int = 0
    rate: int = 0
    on_time: int = 0
    to_go: int = 0


def network_of(plan: DispatchPlan) -> Network:
    trains, horizon = list(plan.trains.values()), plan.clock.horizon
    operations = [operation for train in trains for operation in train.operations]
    first = _firsts(len(train.operations) for train in trains)
    successors, outlooks, earliest = [], [], list[int]()
    standing = _standing(plan)
    for train, offset in zip(trains, first, strict=False):
        own, starts = open_successors(train), earliest_alone(train, horizon)
        own = [tuple(at for at in following if at in starts) for following in own]
        successors += [[offset + at for at in following] for following in own]
        times = [starts.get(at, 0) for at in range(len(own))]
        earliest += (
            _behind_standing(train, operation, time, standing)
            for operation, time in zip(train.operations, times, strict=True)
        )
        outlooks += _outlooks(train, own, times)
    uses: dict[str, int] = {}
    for operation in operations:
        for track in operation.tracks:
            uses[track] = uses.get(track, 0) + 1
    numbers = {track: number for number, track in enumerate(uses)}
    costs = [cost for operation in operations for cost in operation.costs]
    return Network(
        first,
        [float(outlooks[at].sure_cost) for at in first[:-1]],
        [operation.duration * FINE for operation in operations],
        [min(time, horizon + 1) * FINE for time in earliest],
        [(start_window(operation, horizon)[1] + 1) * FINE - 1 for operation in operations],
        [min(outlook.to_go, horizon) * FINE for outlook in outlooks],
        [float(outlook.sure_cost) for outlook in outlooks],
        [float(outlook.rate) for outlook in outlooks],
        [outlook.on_time for outlook in outlooks],
        _firsts(map(len, successors)),
        _firsts(len(operation.tracks) for operation in operations),
        _firsts(len(operation.costs) for operation in operations),
        [at for following in successors for at in following],
        [numbers[track] for operation in operations for track in operation.tracks],
        [time * FINE or 1 for operation in operations for time in operation.tracks.values()],
        [cost.due for cost in costs],
        [float(cost.weight) for cost in costs],
        [float(cost.penalty) for cost in costs],
        _firsts(uses.values()),
    )


def least_cost(train: Train, horizon: int) -> int:
    """No route costs less, even with no other train about."""
    starts, successors = earliest_alone(train, horizon), open_successors(train)
    times = [starts.get(at, 0) for at in range(len(successors))]
    reached = [tuple(at for at in following if at in starts) for following in successors]
    return _outlooks(train, reached, times)[0].sure_cost


def uses_of(network: Network, operation: int) -> range:
    return range(network.first_use[operation], network.first_use[operation + 1])


def _firsts(counts: Iterable[int]) -> list[int]:
    return list(accumulate(counts, initial=0))


def _outlooks(train: Train, successors: list[tuple[int, ...]], starts: list[int]) -> list[Outlook]:
    outlooks = [Outlook()] * len(successors)
    for at in reversed(range(len(successors))):
        operation, start = train.operations[at], starts[at]
        sure = rate = on_time = to_go = 0
        if ahead := [outlooks[following] for following in successors[at]]:
            sure, rate = min(o.sure_cost for o in ahead), min(o.rate for o in ahead)
            on_time = max(o.on_time for o in ahead) - operation.duration
            to_go = min(o.to_go for o in ahead) + operation.duration
        if not rate and operation.costs:
            on_time, rate, _ = max(operation.costs, key=lambda cost: cost.weight)
            on_time = max(on_time, start)
        sure += operation.cost(start) + rate * max(0, start - on_time)
        outlooks[at] = Outlook(sure, rate, max(on_time, start), to_go)
    return outlooks


class _Standing(NamedTuple):
    """A train that is on a track by `since`, and cannot have freed it before `until`."""

    train: str
    since: int
    until: int


def _standing(plan: DispatchPlan) -> dict[str, _Standing]:
    standing = {}
    for name, train in plan.trains.items():
        entry = train.operations[0]
        first, last = start_window(entry, plan.clock.horizon)
        ready = min((train.operations[at].earliest for at in entry.successors), default=0)
        for track, release in entry.tracks.items():
            standing[track] = _Standing(name, last, max(first + entry.duration, ready) + release)
    return standing


def _behind_standing(
    train: Train, operation: Operation, start: int, standing: Mapping[str, _Standing]
) -> int:
    """So no route is planned through a train that starts on the line, even while that is not
    booked."""
    for track, release in operation.tracks.items():
        other = standing.get(track)
        if (
            other
            and other.train != train.name
            and start + operation.duration + release > other.since
        ):
            start = max(start, other.until)
    return start
