"""Repair: trains keep their events unless they must give way, and then change little."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ganttry.engine import report_progress

from ..check import route_problems
from ..plan import DispatchPlan, Events, Pin, Step, Train, by_train, known_events
from ..routing.dispatcher import book_all, by_first_track
from ..routing.events import events_of, note_events
from ..routing.finding import find_route
from ..routing.network import FINE, Network, network_of
from ..routing.traffic import Traffic, book, empty_traffic
from .runs import Runs


class _Way(NamedTuple):
    """The trains that are moved may be `heedless` of the others. So many routes may be `forcing`
    their way although they could wait."""

    heedless: bool
    forcing: int


_WAYS = (_Way(True, 0), _Way(False, 0), _Way(True, 30), _Way(False, 1), _Way(False, 29))
_TRIES, _TRIES_PER_TRAIN = 80, 4
_DETOUR_TOLL = 2.0
"""For each operation off a train's present route."""


class Wish(NamedTuple):
    """The train is to take this step, at `start` if there is one, and to start none of its other
    operations before the time in `not_before`."""

    step: Step
    start: int | None
    not_before: Mapping[str, int]


class StuckError(Exception):
    """No route was found for the train that it names."""


def wished(plan: DispatchPlan, wishes: Collection[Wish]) -> DispatchPlan:
    """The plan with the wishes as pins."""
    trains = dict(plan.trains)
    for (name, taken), start, _ in wishes:
        operations = (
            each._replace(pin=Pin(start)) if each.name == taken else each
            for each in trains[name].operations
        )
        trains[name] = Train(name, tuple(operations))
    return replace(plan, trains=trains)


def mend(runs: Runs, wishes: Collection[Wish] = (), *, alone: bool = False) -> Events:
    """Valid events near these. With `alone`, only the wishes' trains run. Raises StuckError."""
    plan = wished(runs.plan, wishes)
    moved = dict.fromkeys(wish.step.train for wish in wishes)
    if alone:
        plan = replace(plan, trains={name: plan.trains[name] for name in moved})
    known = [event for event, _ in known_events(plan, runs.events)]
    sound = {
        name
        for name, run in by_train(known).items()
        if name not in moved and not any(route_problems(plan, plan.trains[name], run))
    }
    staying = tuple(event for event in known if event.train in sound)
    network, names = network_of(plan), list(plan.trains)
    first, stuck = [names.index(name) for name in moved], None
    # No train runs earlier than it did, unless there is no other way.
    for limited in (_held_back(network, plan, runs, wishes), network):
        found = []
        for way in _WAYS:
            traffic = empty_traffic(limited, way.forcing)
            _charge_detours(traffic, plan, runs)
            note_events(plan, limited, traffic.routes, staying)
            if (stuck := _fit(traffic, first, way)) is None:
                events = events_of(plan, limited, traffic.routes)
                changed = {event.train for event in set(events).difference(known)}
                if way.heedless and moved and changed <= moved.keys():
                    return events  # nobody was in the way
                found.append((sum(traffic.routes.cost), len(changed), events))
        if found:
            return min(found)[2]
    raise StuckError(names[stuck or 0])


def _fit(traffic: Traffic, first: list[int], way: _Way) -> int | None:
    """Book the routes on record, then find the rest. Gives a train that is left without one."""
    for train in first if way.heedless else ():
        find_route(traffic, train, inf)
    order = [*first, *(train for train in by_first_track(traffic) if train not in first)]
    for train in reversed(order):  # of two in conflict, the one booked later stays
        if traffic.routes.length[train]:
            book(traffic, train)
    waiting = [train for train in order if not traffic.booked[train]]
    tries = _TRIES + _TRIES_PER_TRAIN * len(waiting)
    return book_all(traffic, waiting, tries, _goes_on, forcing=way.forcing)


def _goes_on() -> bool:
    report_progress()
    return True


def _numbered(network: Network, plan: DispatchPlan) -> Iterator[tuple[int, Step]]:
    for first, train in zip(network.first_operation, plan.trains.values(), strict=False):
        for at, operation in enumerate(train.operations):
            yield first + at, Step(train.name, operation.name)


def _held_back(
    network: Network, plan: DispatchPlan, runs: Runs, wishes: Collection[Wish]
) -> Network:
    moved = {wish.step.train: wish.not_before for wish in wishes}
    floors = {leg.step: leg.start for name in runs.legs.keys() - moved for leg in runs.legs[name]}
    floors |= {Step(name, each): time for name in moved for each, time in moved[name].items()}
    earliest = list(network.earliest)
    for at, step in _numbered(network, plan):
        last_tick = network.latest[at] // FINE
        earliest[at] = max(earliest[at], min(floors.get(step, 0), last_tick) * FINE)
    return network._replace(earliest=earliest)


def _charge_detours(traffic: Traffic, plan: DispatchPlan, runs: Runs) -> None:
    taken = {leg.step for legs in runs.legs.values() for leg in legs}
    for at, step in _numbered(traffic.network, plan):
        traffic.toll[at] = _DETOUR_TOLL * (step not in taken)
