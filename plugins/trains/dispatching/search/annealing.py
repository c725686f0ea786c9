"""A move takes out a train or a few neighbours, and routes them again with a random right of way.

Trains that they run into are routed again in turn. So are those that waited for a hold that is
gone. A move touches only the trains that it affects, however large the plan.
"""

from math import exp, log
from typing import NamedTuple

from ganttry.engine.kernels import by_reference, kernel

from ..routing.finding import find_route
from ..routing.network import FINE, NONE, Numbers
from ..routing.traffic import (
    Routes,
    Traffic,
    book,
    copy_route,
    end_at,
    random_below,
    random_fraction,
    slot_after,
    unbook,
)

QUEUE = 64
"""The most routes that one move may ask for."""
_BARRED = 1e30


class Search(NamedTuple):
    traffic: Traffic
    kept: Routes
    """As they were before the move."""
    best: Routes
    totals: Numbers
    """The costs of `kept` and `best`."""
    routed: Numbers
    """By train: how often this move has queued it."""
    queue: Numbers
    counts: Numbers
    """Of the queue."""
    tune: Numbers


@kernel
def anneal(state: Search, moves: int, heat: float, scale: float) -> None:
    """`scale` is a usual wait in ticks."""
    search = by_reference(state)
    traffic = search.traffic
    for _ in range(moves):
        limit = search.totals[0] - heat * log(1 - random_fraction(traffic.random))
        barred = _begin_move(search, scale)
        is_done = _route_queue(search, limit)
        traffic.toll[barred] = 0.0
        if is_done and _close_up(search) and _total(traffic.routes) <= limit:
            _keep(search)
        else:
            _undo(search)


@kernel
def _begin_move(search: Search, scale: float) -> int:
    """Queue the trains, and set the right of way. Gives an operation that may have been barred."""
    traffic, random = search.traffic, search.traffic.random
    tolerance = int(FINE * scale * search.tune[0] * exp(-search.tune[1] * random_fraction(random)))
    price = search.tune[2] * random_fraction(random)
    for train in range(len(traffic.booked)):
        search.routed[train], traffic.tolerance[train] = 0, tolerance
        rate = traffic.network.rate[traffic.network.first_operation[train]]
        traffic.price[train] = price * rate * (0.5 + random_fraction(random))
    search.counts[0] = 0
    train = _pick_train(search)
    _queue(search, train)
    sort = random_fraction(random)
    barred: int = _any_operation(traffic, train)
    if sort < search.tune[3]:
        traffic.toll[barred] = _BARRED
    elif sort < search.tune[3] + search.tune[4]:
        other = _neighbour(traffic, train)
        traffic.price[other], traffic.tolerance[other] = 0.0, int(FINE * scale * search.tune[0])
    else:
        while random_fraction(random) < search.tune[5] and search.counts[0] < 8:
            other = _neighbour(traffic, search.queue[random_below(random, search.counts[0])])
            if not search.routed[other]:
                _queue(search, other)
                at, last = random_below(random, search.counts[0]), search.counts[0] - 1
                if random_fraction(random) < search.tune[10]:
                    search.queue[at], search.queue[last] = other, search.queue[at]
    for at in range(search.counts[0]):
        unbook(traffic, search.queue[at])
    return barred


@kernel
def _pick_train(search: Search) -> int:
    """The more delayed of two."""
    cost, least = search.kept.cost, search.traffic.network.least_cost
    one = random_below(search.traffic.random, len(cost))
    other = random_below(search.traffic.random, len(cost))
    return one if cost[one] - least[one] >= cost[other] - least[other] else other


@kernel
def _any_operation(traffic: Traffic, train: int) -> int:
    """Of the train's route, and one that it could do without if there is any."""
    network, routes = traffic.network, traffic.routes
    first, count = network.first_operation[train], 0
    chosen: int = first
    for place in range(first, first + routes.length[train] - 1):
        operation = routes.operation[place]
        if network.first_successor[operation + 1] - network.first_successor[operation] > 1:
            count += 1
            if random_below(traffic.random, count) == 0:
                chosen = routes.operation[place + 1]
    return chosen


@kernel
def _neighbour(traffic: Traffic, train: int) -> int:
    """A train just before or after it on some track: the closer, the likelier."""
    network, routes, holds = traffic.network, traffic.routes, traffic.holds
    first, chosen, total = network.first_operation[train], train, 0.0
    for place in range(first, first + routes.length[train]):
        operation = routes.operation[place]
        for use in range(network.first_use[operation], network.first_use[operation + 1]):
            track = network.track[use]
            slot = slot_after(traffic, track, routes.start[place])
            for other in range(slot - 1, slot + 2, 2):
                if network.first_slot[track] <= other < holds.free_slot[track]:
                    gap = holds.start[max(slot, other)] - holds.end[min(slot, other)]
                    weight = 1 / (10 + gap / FINE)
                    total += weight
                    if random_fraction(traffic.random) * total < weight:
                        chosen = holds.train[other]
    return chosen


@kernel
def _queue(search: Search, train: int) -> None:
    search.queue[search.counts[0]] = train
    search.counts[0] += 1
    search.routed[train] += 1


@kernel
def _route_queue(search: Search, limit: float) -> bool:
    """Route the queued trains, and those that they take out, unless that looks too dear."""
    traffic, at = search.traffic, 0
    least, hope = traffic.network.least_cost, 0.0
    while at < search.counts[0]:
        train = search.queue[at]
        hope += search.tune[6] * (search.kept.cost[train] - least[train])
        budget = limit + hope - _total(traffic.routes) + least[train] + 1
        if not find_route(traffic, train, budget):
            return False
        book(traffic, train)
        if at == 0 or search.routed[train] >= search.tune[7]:
            traffic.tolerance[train] = 0
        if at == 0:
            for other in range(len(traffic.booked)):
                traffic.price[other] += search.tune[8] * traffic.network.rate[traffic.network.first_operation[other]]
        is_full = False
        for other in traffic.displaced:
            if other == NONE:
                break
            if search.counts[0] < search.tune[9]:
                _queue(search, other)
            else:
                search.routed[other] += 1
                is_full = True
        if is_full:
            return False
        at += 1
    return True


@kernel
def _close_up(search: Search) -> bool:
    """Route again the trains that waited for a hold which is gone, and those behind them."""
    traffic, kept = search.traffic, search.kept
    network, holds, at = traffic.network, traffic.holds, 0
    for train in range(len(traffic.booked)):
        traffic.tolerance[train] = 0
    while at < search.counts[0]:
        train = search.queue[at]
        first = network.first_operation[train]
        for place in range(first, first + kept.length[train]):
            operation, left = kept.operation[place], end_at(network, kept, train, place)
            for use in range(network.first_use[operation], network.first_use[operation + 1]):
                track, end = network.track[use], left + network.release[use]
                slot = slot_after(traffic, track, end - FINE // 2)
                if slot == holds.free_slot[track] or abs(holds.start[slot] - end) > FINE // 2:
                    continue
                other = holds.train[slot]
                if other != train and search.routed[other] < search.tune[11] and search.counts[0] < QUEUE:
                    _queue(search, other)
                    cost = traffic.routes.cost[other]
                    unbook(traffic, other)
                    find_route(traffic, other, cost)
                    book(traffic, other)
        at += 1
    return True


@kernel
def _total(routes: Routes) -> float:
    total = 0.0
    for cost in routes.cost:
        total += cost
    return total


@kernel
def _keep(search: Search) -> None:
    traffic = search.traffic
    search.totals[0] = total = _total(traffic.routes)
    for train in range(len(traffic.booked)):
        if search.routed[train]:
            copy_route(traffic.network, traffic.routes, search.kept, train)
        if total < search.totals[1]:
            copy_route(traffic.network, traffic.routes, search.best, train)
    search.totals[1] = min(total, search.totals[1])


@kernel
def _undo(search: Search) -> None:
    traffic = search.traffic
    for train in range(len(traffic.booked)):
        if search.routed[train] and traffic.booked[train]:
            unbook(traffic, train)
    for train in range(len(traffic.booked)):
        if not traffic.booked[train]:
            copy_route(traffic.network, search.kept, traffic.routes, train)
            book(traffic, train)
