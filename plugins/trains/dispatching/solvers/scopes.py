"""What a CP-SAT model takes in: the whole plan, or a few trains' routes and order."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from math import inf
from random import Random
from typing import NamedTuple

from ganttry.engine.toolkit import EXACT_UP_TO

from ..routing.network import FINE, Network, uses_of
from ..routing.traffic import Routes

_SLACK_TICKS = 600


class Scope(NamedTuple):
    """The operations that may be taken, each with its `latest` start in ticks.

    Those in `kept` have their fine starts in a schedule, and keep that order among themselves.
    """

    latest: Mapping[int, int]
    kept: Mapping[int, int]


def whole(network: Network, cost: float = inf) -> Scope:
    """It leaves out no schedule that costs no more than this, and waits only for a reason."""
    spare, horizon = cost - sum(network.least_cost), horizon_of(network)
    latest: dict[int, int] = {}
    for train, least in enumerate(network.least_cost):
        latest.update(_latest_starts(network, train, least + spare, horizon))
    return Scope(latest, {})


def horizon_of(network: Network) -> int:
    """Each event of such a schedule follows an earliest time, by durations and release times."""
    releases = (
        max((network.release[use] for use in uses_of(network, at)), default=0)
        for at in range(len(network.duration))
    )
    return int(max(network.earliest, default=0) + sum(network.duration) + sum(releases)) // FINE


def is_countable(network: Network) -> bool:
    """Whether every cost is a whole number that a float holds."""
    longest = horizon_of(network) - min([0, *network.due])
    return bool(sum(network.weight) * longest + sum(network.penalty) < EXACT_UP_TO)


def count_pairs(network: Network) -> int:
    """Of operations on one track, which the size of the whole model goes by."""
    return sum(count * (count - 1) // 2 for count in Counter(network.track).values())


def around(network: Network, routes: Routes, free: Collection[int]) -> Scope:
    """The free trains may take any route and turn. The others may only run earlier or later."""
    excess = sum(routes.cost[train] - network.least_cost[train] for train in free)
    latest, kept = dict[int, int](), {}
    for train, first in enumerate(network.first_operation[:-1]):
        places = range(first, first + routes.length[train])
        slack = max(_SLACK_TICKS, int(excess / (network.rate[first] or 1)) // len(free))
        if train in free:
            horizon = routes.start[places[-1]] // FINE + slack
            budget = routes.cost[train] + excess / 2 + network.rate[first] * _SLACK_TICKS
            latest.update(_latest_starts(network, train, budget, horizon))
            continue
        for place in places:
            at, start = routes.operation[place], routes.start[place]
            latest[at], kept[at] = min(start // FINE + slack, network.latest[at] // FINE), start
    return Scope(latest, kept)


def close_trains(network: Network, routes: Routes, count: int, random: Random) -> set[int]:
    """A delayed train, and others that pass its tracks at about the same time."""
    trains = range(len(routes.length))
    excess = [1 + routes.cost[train] - network.least_cost[train] for train in trains]
    chosen = set(random.choices(trains, excess))
    times = [dict(_passings(network, routes, train)) for train in trains]

    def distance(train: int) -> float:
        own = times[train]
        gaps = (abs(own[t] - at) for other in chosen for t, at in times[other].items() if t in own)
        return (FINE * 60 + min(gaps, default=inf)) * random.expovariate(1)

    while len(chosen) < min(count, len(trains)):
        chosen.add(min((train for train in trains if train not in chosen), key=distance))
    return chosen


def _passings(network: Network, routes: Routes, train: int) -> Iterator[tuple[int, int]]:
    first = network.first_operation[train]
    for place in range(first, first + routes.length[train]):
        for use in uses_of(network, routes.operation[place]):
            yield network.track[use], routes.start[place]


def _latest_starts(
    network: Network, train: int, budget: float, horizon: int
) -> Iterator[tuple[int, int]]:
    for at in range(network.first_operation[train], network.first_operation[train + 1]):
        spare = budget - network.sure_cost[at]
        latest = min(network.latest[at] // FINE, horizon - network.to_go[at] // FINE)
        if network.rate[at] and spare < inf:
            latest = min(latest, network.on_time[at] + int(spare // network.rate[at]))
        if spare >= 0 and network.earliest[at] // FINE <= latest:
            yield at, latest
