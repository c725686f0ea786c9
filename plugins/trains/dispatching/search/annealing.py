"""A move takes out a train or a few neighbours, and routes them again with a random right of way.

Trains that they run into are routed again in turn. So are those that waited for a hold that is
gone. A move works only on the trains that it affects, however large the plan.
"""

from math import exp, log
from typing import NamedTuple

from ganttry.engine.kernels import below, by_reference, kernel, uniform

from ..routing.finding import find_route
from ..routing.network import FINE, NEVER, NONE, Numbers
from ..routing.traffic import Routes, Traffic, book, copy_route, end_at, slot_after, unbook
from .choosing import delayed_train, neighbour, optional_operation

QUEUE = 96
"""The most routes that one move may ask for."""
_MOST_ROUTINGS = 4
"""Of one train in one move."""
_MOST_NEIGHBOURS = 16
_ONE_MORE = 0.85
_DETOUR, _PRIORITY = 0.08, 0.15
"""The shares of moves that bar an operation, and that let a train delay a neighbour for free."""
_BARRED = 1e300


class Search(NamedTuple):
    traffic: Traffic
    kept: Routes
    """As they were before the move."""
    best: Routes
    donor: Routes
    """Another schedule, from which a move may borrow routes."""
    totals: Numbers
    """The costs of `kept` and `best`."""
    routings: Numbers
    """By train: how often this move has queued it."""
    queue: Numbers
    queued: Numbers
    """The length of the queue, as its one entry."""


@kernel
def anneal(state: Search, moves: int, heat: float, wait: float, borrowing: float) -> None:
    """`wait` is a usual one, in ticks. `borrowing` is the share of moves that use the donor."""
    search = by_reference(state)
    traffic, dice = search.traffic, search.traffic.dice
    for _ in range(moves):
        limit = search.totals[0] - heat * log(uniform(dice))
        train = delayed_train(traffic)
        _begin(search, train, wait)
        sort, barred, borrowed = uniform(dice), optional_operation(traffic, train), 0
        if uniform(dice) < borrowing:
            borrowed = int(QUEUE ** uniform(dice))
        elif sort < _DETOUR:
            traffic.toll[barred] = _BARRED
        elif sort < _DETOUR + _PRIORITY:
            other = neighbour(traffic, train)
            traffic.price[other], traffic.tolerance[other] = 0.0, _tolerance(20 * wait)
        else:
            _queue_neighbours(search)
        is_routed = _route_queue(search, limit, borrowed, wait)
        traffic.toll[barred] = 0.0
        if is_routed:
            _close_up(search)
        if is_routed and _total(traffic.routes) <= limit:
            _keep(search)
        else:
            _undo(search)


@kernel
def _begin(search: Search, train: int, wait: float) -> None:
    """Queue the train, and draw how far and at what price it may delay the others."""
    traffic, network, dice = search.traffic, search.traffic.network, search.traffic.dice
    tolerance, price = _tolerance(wait * exp(3 - 7 * uniform(dice))), 3 * uniform(dice)
    for other in range(len(traffic.booked)):
        search.routings[other], traffic.tolerance[other] = 0, tolerance
        rate = network.rate[network.first_operation[other]]
        traffic.price[other] = price * rate * (0.5 + uniform(dice))
    search.queued[0] = 0
    _queue(search, train)


@kernel
def _tolerance(ticks: float) -> int:
    return int(min(ticks * FINE, NEVER / 2))


@kernel
def _queue(search: Search, train: int) -> None:
    search.queue[search.queued[0]] = train
    search.queued[0] += 1
    search.routings[train] += 1


@kernel
def _queue_neighbours(search: Search) -> None:
    """In a random order."""
    queue, dice = search.queue, search.traffic.dice
    while uniform(dice) < _ONE_MORE and search.queued[0] < _MOST_NEIGHBOURS:
        last = search.queued[0]
        other = neighbour(search.traffic, queue[below(dice, last)])
        if not search.routings[other]:
            _queue(search, other)
            at = below(dice, last + 1)
            queue[last], queue[at] = queue[at], other


@kernel
def _route_queue(search: Search, limit: float, borrowed: int, wait: float) -> bool:
    """Route the queued trains, and those that they take out, unless that looks too dear. The
    first few may be `borrowed`."""
    traffic, least = search.traffic, search.traffic.network.least_cost
    for at in range(search.queued[0]):
        unbook(traffic, search.queue[at])
    at, hope = 0, 1.0  # of what the trains behind will gain by closing up
    while at < search.queued[0]:
        train = search.queue[at]
        if search.routings[train] == 1:
            hope += search.kept.cost[train] - least[train]
        if at < borrowed:
            copy_route(traffic.network, search.donor, traffic.routes, train)
        elif not find_route(traffic, train, limit + hope - _total(traffic.routes) + least[train]):
            return False
        book(traffic, train)
        if at == 0:
            _even_out(traffic, wait)
        if at == 0 or search.routings[train] >= _MOST_ROUTINGS:
            traffic.tolerance[train] = 0
        for other in traffic.displaced:
            if other == NONE:
                break
            if search.queued[0] == QUEUE:
                return False
            _queue(search, other)
        at += 1
    return True


@kernel
def _even_out(traffic: Traffic, wait: float) -> None:
    """After the first train, any may delay another, but at no less than that seems to cost."""
    network = traffic.network
    for train in range(len(traffic.booked)):
        traffic.tolerance[train] = _tolerance(10 * wait)
        traffic.price[train] += network.rate[network.first_operation[train]]


@kernel
def _close_up(search: Search) -> None:
    """Route again the trains that waited for a hold which is gone, and those behind them."""
    traffic, kept, network, at = search.traffic, search.kept, search.traffic.network, 0
    for train in range(len(traffic.booked)):
        traffic.tolerance[train] = 0
    while at < search.queued[0]:
        train = search.queue[at]
        first = network.first_operation[train]
        for place in range(first, first + kept.length[train] - 1):
            operation, left = kept.operation[place], end_at(network, kept, train, place)
            for use in range(network.first_use[operation], network.first_use[operation + 1]):
                other = _idle_until(traffic, network.track[use], left + network.release[use])
                is_new = other != NONE and search.routings[other] < _MOST_ROUTINGS
                if is_new and other != train and search.queued[0] < QUEUE:
                    _queue(search, other)
                    cost = traffic.routes.cost[other]
                    unbook(traffic, other)
                    find_route(traffic, other, cost)  # failing that, its old route is on record
                    book(traffic, other)
        at += 1


@kernel
def _idle_until(traffic: Traffic, track: int, time: int) -> int:
    """The train that takes the track in this tick although it was free before, or NONE."""
    holds, slot = traffic.holds, slot_after(traffic, track, time - FINE // 2)
    if slot == holds.free_slot[track] or abs(holds.start[slot] - time) > FINE // 2:
        return NONE
    return int(holds.train[slot])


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
        if search.routings[train]:
            copy_route(traffic.network, traffic.routes, search.kept, train)
        if total < search.totals[1]:
            copy_route(traffic.network, traffic.routes, search.best, train)
    search.totals[1] = min(total, search.totals[1])


@kernel
def _undo(search: Search) -> None:
    traffic = search.traffic
    for train in range(len(traffic.booked)):
        if search.routings[train] and traffic.booked[train]:
            unbook(traffic, train)
    for train in range(len(traffic.booked)):
        if not traffic.booked[train]:
            copy_route(traffic.network, search.kept, traffic.routes, train)
            book(traffic, train)
