"""Booking trains one by one, in plain Python."""

from collections import Counter, deque
from collections.abc import Iterable
from itertools import takewhile
from math import inf

from ganttry.engine.kernels import below, uniform
from ganttry.engine.toolkit import Wanted

from .finding import find_route
from .network import NEVER, NONE, uses_of
from .traffic import Traffic, book, unbook

_ANY_DELAY = NEVER // 2


def by_first_track(traffic: Traffic) -> list[int]:
    """The trains in the order in which they could first take a track."""
    network = traffic.network

    def first_track(train: int) -> int:
        own = range(network.first_operation[train], network.first_operation[train + 1])
        taking = (at for at in own if uses_of(network, at))
        return int(network.earliest[next(taking, own[0])])

    return sorted(range(len(traffic.booked)), key=first_track)


def book_all(
    traffic: Traffic, trains: Iterable[int], tries: int, wanted: Wanted, *, forcing: int = 0
) -> int | None:
    """Give each train a route between those booked. Returns one that is left without, if any.

    A train that finds none, as one that starts on the line may, takes the route that delays the
    others least. Those go next, and are dearer to delay each time. The first few tries may be
    `forcing` from the outset.
    """
    waiting, times_out = deque(trains), Counter[int]()
    for turn in range(tries):
        if not waiting or not wanted():
            break
        train = waiting.popleft()
        is_free = turn >= forcing and find_route(traffic, train, inf)
        if is_free or _find_by_force(traffic, train, times_out):
            book(traffic, train)
            taken_out = displaced(traffic)
        elif others := [other for other, is_booked in enumerate(traffic.booked) if is_booked]:
            taken_out = [others[below(traffic.dice, len(others))], train]
            unbook(traffic, taken_out[0])
        else:
            return train
        times_out.update(taken_out)
        waiting.extendleft(taken_out)
    return waiting[0] if waiting else None


def displaced(traffic: Traffic) -> list[int]:
    return list(takewhile(NONE.__ne__, traffic.displaced))


def _find_by_force(traffic: Traffic, train: int, times_out: Counter[int]) -> bool:
    trains = len(traffic.booked)
    for other, entry in enumerate(traffic.network.first_operation[:-1]):
        rate = traffic.network.rate[entry] or 1
        traffic.price[other] = rate * (1 + times_out[other]) * (0.5 + uniform(traffic.dice))
    traffic.tolerance[:] = [_ANY_DELAY] * trains
    is_found = find_route(traffic, train, inf)
    traffic.tolerance[:] = [0] * trains
    return is_found
