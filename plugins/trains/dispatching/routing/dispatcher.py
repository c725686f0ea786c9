"""Booking trains one by one, in plain Python, and the events of those that are booked."""

from collections import Counter, deque
from collections.abc import Collection, Iterable
from itertools import takewhile
from math import inf

from ganttry.engine.toolkit import Wanted

from ..plan import DispatchPlan, Event, Events
from .finding import find_route
from .network import FINE, NEVER, NONE, Network
from .traffic import Routes, Traffic, book, random_below, random_fraction, unbook

_ANY_DELAY = NEVER // 2


def by_first_track(traffic: Traffic) -> list[int]:
    """The trains in the order in which they could first take a track."""
    network = traffic.network

    def first_track(train: int) -> int:
        own = range(network.first_operation[train], network.first_operation[train + 1])
        taking = (at for at in own if network.first_use[at] < network.first_use[at + 1])
        return int(network.earliest[next(taking, own[0])])

    return sorted(range(len(traffic.booked)), key=first_track)


def book_all(
    traffic: Traffic, trains: Iterable[int], wanted: Wanted, firm: Collection[int] = ()
) -> list[int]:
    """Give each train a route between those booked. Returns the ones left without, if any.

    A train that finds none, as one that starts on the line may, takes the route that delays the
    others least. Those go next, and are dearer to delay each time. The `firm` are never delayed.
    """
    waiting, times_out = deque(trains), Counter[int]()
    while waiting and wanted():
        train = waiting.popleft()
        if find_route(traffic, train, inf) or _find_by_force(traffic, train, times_out, firm):
            book(traffic, train)
            taken_out = displaced(traffic)
        elif others := [t for t, booked in enumerate(traffic.booked) if booked and t not in firm]:
            taken_out = [others[random_below(traffic.random, len(others))], train]
            unbook(traffic, taken_out[0])
        else:
            return [train, *waiting]
        times_out.update(taken_out)
        waiting.extendleft(taken_out)
    return list(waiting)


def displaced(traffic: Traffic) -> list[int]:
    return list(takewhile(NONE.__ne__, traffic.displaced))


def _find_by_force(
    traffic: Traffic, train: int, times_out: Counter[int], firm: Collection[int]
) -> bool:
    for other in range(len(traffic.booked)):
        traffic.tolerance[other] = 0 if other in firm else _ANY_DELAY
        traffic.price[other] = (1 + times_out[other]) * (0.5 + random_fraction(traffic.random))
    is_found = find_route(traffic, train, inf)
    traffic.tolerance[:] = [0] * len(traffic.booked)
    return is_found


def events_of(plan: DispatchPlan, network: Network, routes: Routes) -> Events:
    timed = []
    for number, (name, train) in enumerate(plan.trains.items()):
        first = network.first_operation[number]
        for place in range(first, first + routes.length[number]):
            operation = train.operations[routes.operation[place] - first]
            timed.append((routes.start[place], place, name, operation.name))
    return tuple(Event(start // FINE, name, operation) for start, _, name, operation in sorted(timed))


def note_events(plan: DispatchPlan, network: Network, routes: Routes, events: Events) -> None:
    """Note the routes of these events, each as early within its tick as their order allows."""
    numbers = {name: number for number, name in enumerate(plan.trains)}
    routes.length[:] = [0] * len(numbers)
    # Only the steps within a tick are carried on, so times stay in their ticks, right or wrong.
    freed: dict[int, int] = {}
    for time, name, operation_name in events:
        train = numbers[name]
        first = network.first_operation[train]
        place = first + routes.length[train]
        operation = first + plan.trains[name].index[operation_name]
        before = routes.operation[place - 1] if place > first else NONE
        bounds = [freed.get(network.track[use], 0) for use in _uses(network, operation)]
        if before != NONE:
            bounds.append(routes.start[place - 1] + network.duration[before])
        start = max([time * FINE, *(bound for bound in bounds if bound // FINE == time)])
        for use in _uses(network, before) if before != NONE else ():
            track = network.track[use]
            freed[track] = max(freed.get(track, 0), start + network.release[use])
        routes.operation[place], routes.start[place] = operation, start
        routes.length[train] += 1


def _uses(network: Network, operation: int) -> range:
    return range(network.first_use[operation], network.first_use[operation + 1])
