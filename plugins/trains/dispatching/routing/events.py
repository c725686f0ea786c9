"""Events to routes and back."""

from collections import defaultdict
from collections.abc import Mapping

from ..plan import DispatchPlan, Event, Events, known_events, start_window
from .network import FINE, NONE, Network, uses_of
from .traffic import Routes, cost_of


def events_of(plan: DispatchPlan, network: Network, routes: Routes) -> Events:
    timed = []
    for number, (name, train) in enumerate(plan.trains.items()):
        first = network.first_operation[number]
        for place in range(first, first + routes.length[number]):
            operation = train.operations[routes.operation[place] - first]
            timed.append((routes.start[place], place, name, operation.name))
    return tuple(
        Event(start // FINE, name, operation) for start, _, name, operation in sorted(timed)
    )


def note_events(plan: DispatchPlan, network: Network, routes: Routes, events: Events) -> None:
    """Note the routes of these events, each as early within its tick as their order allows."""
    numbers = {name: number for number, name in enumerate(plan.trains)}
    routes.length[:], routes.cost[:] = [0] * len(numbers), [0.0] * len(numbers)
    # Only the steps within a tick are carried on, so times stay in their ticks, right or wrong.
    freed: dict[int, int] = {}
    for time, name, operation_name in events:
        train = numbers[name]
        first = network.first_operation[train]
        place = first + routes.length[train]
        operation = first + plan.trains[name].index[operation_name]
        before = routes.operation[place - 1] if place > first else NONE
        bounds = [freed.get(network.track[use], 0) for use in uses_of(network, operation)]
        if before != NONE:
            bounds.append(routes.start[place - 1] + network.duration[before])
        start = max([time * FINE, *(bound for bound in bounds if bound // FINE == time)])
        for use in uses_of(network, before) if before != NONE else ():
            track = network.track[use]
            freed[track] = max(freed.get(track, 0), start + network.release[use])
        routes.operation[place], routes.start[place] = operation, start
        routes.length[train] += 1
        routes.cost[train] += cost_of(network, operation, start)


def close_up(plan: DispatchPlan, events: Events) -> Events:
    """Valid events without the waits that have no reason. Routes and turns stay as they are."""
    ready: dict[str, int] = {}
    held: dict[str, Mapping[str, int]] = {}
    freed: dict[str, dict[str, int]] = defaultdict(dict)
    timed = []
    for event, operation in known_events(plan, events):
        train = event.train
        others = (at for t in operation.tracks for who, at in freed[t].items() if who != train)
        start = max([start_window(operation, event.time)[0], ready.get(train, 0), *others])
        for track, release in held.get(train, {}).items():
            freed[track][train] = max(freed[track].get(train, 0), start + release)
        ready[train], held[train] = start + operation.duration, operation.tracks
        timed.append(event._replace(time=start))
    return tuple(sorted(timed, key=lambda event: event.time))
