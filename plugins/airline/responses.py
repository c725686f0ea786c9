"""Best responses, the equilibria that they lead to, and the social optimum.

Each response lowers the passengers' loss by just what the airline gains, so play always comes to
rest, and the social optimum is always an equilibrium.
"""

from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from random import Random

from .placing import Passengers
from .plan import AirlinePlan, Departure, Departures, moved

_NOISE = 1e-13
"""On a day from 0 to 1, a smaller fall in the loss is put down to floating point."""
_STARTS = 12

passengers = lru_cache(maxsize=4)(Passengers)


def best_response(plan: AirlinePlan, departures: Departures, airline: str) -> Departures:
    """With all the airline's unpinned flights in the best slots of the whole day."""
    rows = plan.free(departures, [airline])
    best = passengers(plan).best(len(rows), _others(plan, departures, rows)) if rows else []
    return moved(departures, dict(zip(rows, map(plan.day.time, best), strict=True)))


def settled(
    plan: AirlinePlan,
    departures: Departures,
    movers: Collection[str],
    has_time: Callable[[], object] = lambda: True,
) -> Departures:
    """The movers respond in turn, until none of them gains or there is no more time."""
    before = None
    while departures is not before and has_time():
        before = departures
        for airline in movers:
            if has_time():
                departures = better(plan, departures, best_response(plan, departures, airline))
        while has_time():
            centred = better(plan, departures, _centred(plan, departures, movers))
            if centred is departures:
                break
            departures = centred
    return departures


def random_starts(plan: AirlinePlan, seed: int) -> Iterator[Departures]:
    random = Random(seed)
    for _ in range(_STARTS):
        drawn = (Departure(airline, plan.day.time(random.random())) for airline in plan.unpinned())
        yield plan.in_order((*plan.pins, *drawn))


@lru_cache(maxsize=4)
def social_optimum(plan: AirlinePlan) -> Departures:
    """The least loss that the pins allow. The airlines take the flights in turn."""
    best = _best_slots(plan)
    return plan.in_order(better(plan, best, _centred(plan, best, plan.flights)))


def least_loss(plan: AirlinePlan) -> float:
    """A loss that no valid schedule is below.

    At best each free flight is at the mean of its passengers' times, so that moving it to the
    nearest slot adds at most the square of half a slot. By the clock, all flights are in slots.
    """
    between_slots = 0.0 if plan.day.clock or not plan.unpinned() else (0.5 / plan.day.slots) ** 2
    return max(0.0, _loss(plan, _best_slots(plan)) - between_slots - _NOISE) * float(plan.scale)


@lru_cache(maxsize=4)
def _best_slots(plan: AirlinePlan) -> Departures:
    airlines = plan.unpinned()
    best = passengers(plan).best(len(airlines), _others(plan, plan.pins, ()))
    return (*plan.pins, *map(Departure, airlines, map(plan.day.time, best)))


def _centred(plan: AirlinePlan, departures: Departures, movers: Collection[str]) -> Departures:
    """The many small responses that would follow, at once and between the slots."""
    rows = plan.free(departures, movers)
    free = [plan.day.part(departures[row].time) for row in rows]
    centred = passengers(plan).centred(free, _others(plan, departures, rows))
    return moved(departures, dict(zip(rows, map(plan.day.time, centred), strict=True)))


def better(plan: AirlinePlan, present: Departures, other: Departures) -> Departures:
    """The one with the smaller loss, or the present one if there is nothing in it."""
    return other if _loss(plan, other) < _loss(plan, present) - _NOISE else present


def _loss(plan: AirlinePlan, departures: Departures) -> float:
    return float(passengers(plan).loss(_others(plan, departures, ())))


def _others(plan: AirlinePlan, departures: Departures, rows: Collection[int]) -> list[float]:
    return [plan.day.part(each.time) for row, each in enumerate(departures) if row not in rows]
