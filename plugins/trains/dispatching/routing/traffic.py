"""The trains' routes, and who holds each track when."""

from typing import NamedTuple

from ganttry.engine.kernels import kernel, new_dice

from .network import FINE, NEVER, NONE, Network, Numbers

_SPARE_LABELS = 4096


class Routes(NamedTuple):
    """A train's route is in `length` places from its first operation's number on."""

    length: Numbers
    """By train, like `cost`."""
    cost: Numbers
    operation: Numbers
    """By place, like `start`."""
    start: Numbers


class Holds(NamedTuple):
    """A track's holds are in order of time and apart, from its first slot up to its `free_slot`.
    Each ends with its release time."""

    free_slot: Numbers
    start: Numbers
    """By slot, like `end` and `train`."""
    end: Numbers
    train: Numbers


class Labels(NamedTuple):
    """The work space of `find_route`. A label is a way to start an operation at a time."""

    newest: Numbers
    """By operation: its last label, from which `sibling` leads to the others."""
    heap: Numbers
    counts: Numbers
    """Of the labels, and of those in the heap."""
    operation: Numbers
    """By label, like all the rest."""
    start: Numbers
    cost: Numbers
    key: Numbers
    parent: Numbers
    sibling: Numbers
    leave_by: Numbers
    """The last end that the trains behind tolerate."""
    free_until: Numbers
    """The last end that delays none of them. The first to be delayed is the `follower`."""
    follower: Numbers
    leader: Numbers
    """The last train before it on these tracks, which has freed them at `freed`."""
    freed: Numbers
    pushed: Numbers
    """The train last delayed on the way here, and the `push` by which it was."""
    push: Numbers


class Traffic(NamedTuple):
    network: Network
    routes: Routes
    holds: Holds
    labels: Labels
    booked: Numbers
    """By train, like `tolerance` and `price`."""
    tolerance: Numbers
    """How far a new route may overlap its holds, each tick of which counts its `price`."""
    price: Numbers
    toll: Numbers
    """By operation: what a new route counts for taking it."""
    displaced: Numbers
    """The trains that the last booking took out, up to a NONE."""
    dice: Numbers


def new_routes(network: Network) -> Routes:
    trains, places = len(network.least_cost), len(network.duration)
    return Routes([0] * trains, list(network.least_cost), [0] * places, [0] * places)


def empty_traffic(network: Network, seed: int) -> Traffic:
    trains, operations, slots = len(network.least_cost), len(network.duration), len(network.track)
    size = _SPARE_LABELS + 4 * operations
    labels = Labels(
        [NONE] * operations,
        [0] * size,
        [0, 0],
        *([0.0 if name in ("cost", "key") else 0] * size for name in Labels._fields[3:]),
    )
    holds = Holds(network.first_slot[:-1], [0] * slots, [0] * slots, [0] * slots)
    return Traffic(
        network,
        new_routes(network),
        holds,
        labels,
        booked=[0] * trains,
        tolerance=[0] * trains,
        price=[0.0] * trains,
        toll=[0.0] * operations,
        displaced=[NONE] * (trains + 1),
        dice=new_dice(seed),
    )


@kernel
def slot_after(traffic: Traffic, track: int, time: int) -> int:
    """Of the track's first hold that ends after the time; its free slot if there is none."""
    low: int = traffic.network.first_slot[track]
    high, ends = traffic.holds.free_slot[track], traffic.holds.end
    while low < high:
        middle = (low + high) >> 1
        if ends[middle] > time:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def cost_of(network: Network, operation: int, start: int) -> float:
    cost = 0.0
    for at in range(network.first_cost[operation], network.first_cost[operation + 1]):
        late = start // FINE - network.due[at]
        if late >= 0:
            cost += network.penalty[at] + network.weight[at] * late
    return cost


@kernel
def end_at(network: Network, routes: Routes, train: int, place: int) -> int:
    is_last = place + 1 == network.first_operation[train] + routes.length[train]
    return NEVER if is_last else routes.start[place + 1]


@kernel
def book(traffic: Traffic, train: int) -> None:
    """Book the train's route, and take out those in its way. They are listed in `displaced`."""
    network, routes, holds = traffic.network, traffic.routes, traffic.holds
    first, count, cost = network.first_operation[train], 0, 0.0
    for place in range(first, first + routes.length[train]):
        operation, start = routes.operation[place], routes.start[place]
        left = end_at(network, routes, train, place)
        cost += cost_of(network, operation, start)
        for use in range(network.first_use[operation], network.first_use[operation + 1]):
            track, end = network.track[use], left + network.release[use]
            while True:
                slot = slot_after(traffic, track, start)
                is_held = slot < holds.free_slot[track] and holds.train[slot] == train
                after = slot + 1 if is_held else slot
                if after == holds.free_slot[track] or holds.start[after] >= end:
                    break
                traffic.displaced[count] = holds.train[after]
                count += 1
                unbook(traffic, holds.train[after])
            if is_held:
                holds.end[slot] = max(holds.end[slot], end)
            else:
                _insert(holds, track, slot, start, end, train)
    traffic.displaced[count] = NONE
    traffic.booked[train], routes.cost[train] = 1, cost


@kernel
def unbook(traffic: Traffic, train: int) -> None:
    """Its route stays on record, and it counts its least cost."""
    network, routes, holds = traffic.network, traffic.routes, traffic.holds
    first = network.first_operation[train]
    for place in range(first, first + routes.length[train]):
        operation = routes.operation[place]
        for use in range(network.first_use[operation], network.first_use[operation + 1]):
            track = network.track[use]
            slot = slot_after(traffic, track, routes.start[place])
            if slot < holds.free_slot[track] and holds.train[slot] == train:
                holds.free_slot[track] -= 1
                for at in range(slot, holds.free_slot[track]):
                    holds.start[at], holds.end[at] = holds.start[at + 1], holds.end[at + 1]
                    holds.train[at] = holds.train[at + 1]
    traffic.booked[train], routes.cost[train] = 0, network.least_cost[train]


@kernel
def copy_route(network: Network, source: Routes, target: Routes, train: int) -> None:
    first = network.first_operation[train]
    target.length[train], target.cost[train] = source.length[train], source.cost[train]
    for place in range(first, first + source.length[train]):
        target.operation[place], target.start[place] = source.operation[place], source.start[place]


@kernel
def _insert(holds: Holds, track: int, slot: int, start: int, end: int, train: int) -> None:
    for at in range(holds.free_slot[track], slot, -1):
        holds.start[at], holds.end[at] = holds.start[at - 1], holds.end[at - 1]
        holds.train[at] = holds.train[at - 1]
    holds.start[slot], holds.end[slot], holds.train[slot] = start, end, train
    holds.free_slot[track] += 1
