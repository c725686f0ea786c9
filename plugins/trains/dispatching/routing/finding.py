"""The cheapest route of one train through the gaps between the others' holds.

It is A* over operations and gaps, after Phillips and Likhachev's safe interval path planning. A
route may also run into the hold of a train behind it, within that train's tolerance and at its
price. Booking it then takes that train out, to be routed anew.
"""

from ganttry.engine.kernels import kernel, uniform

from .network import FINE, NEVER, NONE
from .traffic import Labels, Traffic, cost_of, slot_after

_HASTE = 1e-3 / FINE
"""Of equally cheap routes, the one that arrives first is found."""
_NOISE = 1e-4
"""And of those, any."""
_PUSH_COST = 0.25
"""Not even the least overlap is free."""
_OUTDONE = -2


@kernel
def find_route(traffic: Traffic, train: int, budget: float) -> bool:
    """Note a route for a train that is not booked, if one counts no more than the budget."""
    network, labels = traffic.network, traffic.labels
    entry, last = network.first_operation[train], network.first_operation[train + 1] - 1
    for operation in range(entry, last + 1):
        labels.newest[operation] = NONE
    # Label 0 is the train before its entry.
    labels.counts[0], labels.counts[1] = 1, 0
    labels.cost[0], labels.leave_by[0], labels.free_until[0] = 0.0, NEVER, NEVER
    labels.leader[0] = labels.follower[0] = labels.pushed[0] = NONE
    _enter(traffic, labels.counts[1], entry, network.earliest[entry], last, budget)
    while labels.counts[1]:
        label = _pop(labels)
        operation = labels.operation[label]
        if operation == last:
            _note_route(traffic, train, label)
            return True
        if operation != _OUTDONE:
            ready = labels.start[label] + network.duration[operation]
            for at in range(
                network.first_successor[operation], network.first_successor[operation + 1]
            ):
                _enter(traffic, label, network.successor[at], ready, last, budget)
    return False


@kernel
def _enter(
    traffic: Traffic, parent: int, operation: int, ready: int, last: int, budget: float
) -> None:
    """Label the first start of the operation in each gap that the parent can wait for."""
    network, labels = traffic.network, traffic.labels
    start = max(ready, network.earliest[operation])
    latest = min(labels.leave_by[parent], network.latest[operation])
    while start <= latest and labels.counts[0] < len(labels.heap):
        label = labels.counts[0]
        cost = labels.cost[parent] + traffic.toll[operation] + _push(traffic, parent, label, start)
        late = max(0, start // FINE - network.on_time[operation])
        least = cost + network.sure_cost[operation] + network.rate[operation] * late
        if least > budget:
            return
        next_gap = _survey(traffic, label, operation, start)
        end = NEVER if operation == last else start + network.duration[operation]
        if end <= labels.leave_by[label] and not _passes_through(labels, parent, label):
            labels.cost[label] = cost + cost_of(network, operation, start)
            labels.operation[label], labels.start[label] = operation, start
            labels.parent[label] = parent
            if _outdoes_siblings(labels, label):
                labels.key[label] = (
                    (labels.cost[label] if operation == last else least)
                    + _HASTE * (start + network.to_go[operation])
                    + _NOISE * uniform(traffic.dice)
                )
                _add(labels, label)
        start = next_gap


@kernel
def _push(traffic: Traffic, parent: int, label: int, start: int) -> float:
    """The price of staying in the parent until then. A train that is delayed on several tracks
    in a row counts once, with its longest delay."""
    labels = traffic.labels
    follower, overlap = labels.follower[parent], start - labels.free_until[parent]
    labels.pushed[label], labels.push[label] = labels.pushed[parent], labels.push[parent]
    if overlap <= 0:
        return 0.0
    is_new = follower != labels.pushed[parent]
    paid = 0 if is_new else labels.push[parent]
    labels.pushed[label], labels.push[label] = follower, max(paid, overlap)
    return float(traffic.price[follower] * max(0, overlap - paid) / FINE + _PUSH_COST * is_new)


@kernel
def _survey(traffic: Traffic, label: int, operation: int, start: int) -> int:
    """Note the trains around a start on the label. Gives the time at which the next gap opens."""
    network, holds, labels = traffic.network, traffic.holds, traffic.labels
    leave_by = free_until = next_gap = NEVER
    follower = leader = freed = NONE
    for use in range(network.first_use[operation], network.first_use[operation + 1]):
        track, release = network.track[use], network.release[use]
        slot, free_slot = slot_after(traffic, track, start), holds.free_slot[track]
        if slot > network.first_slot[track] and holds.end[slot - 1] > freed:
            leader, freed = holds.train[slot - 1], holds.end[slot - 1]
        if slot < free_slot and holds.start[slot] - release < free_until:
            free_until, follower = holds.start[slot] - release, holds.train[slot]
            next_gap = holds.end[slot]
        while slot < free_slot and holds.start[slot] - release < leave_by:
            tolerated = holds.start[slot] - release + traffic.tolerance[holds.train[slot]]
            leave_by = min(leave_by, tolerated)
            slot += 1
    labels.leave_by[label], labels.free_until[label] = leave_by, free_until
    labels.follower[label], labels.leader[label], labels.freed[label] = follower, leader, freed
    return next_gap


@kernel
def _passes_through(labels: Labels, parent: int, label: int) -> bool:
    """Whether the train would change sides with another, which no delay of that one allows."""
    if labels.leader[label] == labels.follower[parent] != NONE:
        return bool(labels.freed[label] > labels.free_until[parent])
    if labels.follower[label] == labels.leader[parent] != NONE:
        return bool(labels.freed[parent] > labels.free_until[label])
    return False


@kernel
def _outdoes_siblings(labels: Labels, label: int) -> bool:
    """Whether no label in the same gap is as early and as cheap. Those that it beats are marked."""
    start, cost = labels.start[label], labels.cost[label]
    other = labels.newest[labels.operation[label]]
    while other != NONE:
        if labels.free_until[other] == labels.free_until[label]:
            if labels.start[other] <= start and labels.cost[other] <= cost:
                return False
            if (
                labels.start[other] >= start
                and labels.cost[other] >= cost
                and labels.key[other] >= 0
            ):
                labels.operation[other] = _OUTDONE
        other = labels.sibling[other]
    return True


@kernel
def _add(labels: Labels, label: int) -> None:
    operation, at = labels.operation[label], labels.counts[1]
    labels.sibling[label], labels.newest[operation] = labels.newest[operation], label
    labels.counts[0] += 1
    labels.counts[1] += 1
    while at and labels.key[labels.heap[(at - 1) >> 1]] > labels.key[label]:
        labels.heap[at] = labels.heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    labels.heap[at] = label


@kernel
def _pop(labels: Labels) -> int:
    """The label with the lowest key, which is then set below zero: it may have children now."""
    heap, key = labels.heap, labels.key
    labels.counts[1] -= 1
    size, at, child = labels.counts[1], 0, 1
    top: int = heap[0]
    moved = heap[size]
    while child < size:
        if child + 1 < size and key[heap[child + 1]] < key[heap[child]]:
            child += 1
        if key[heap[child]] >= key[moved]:
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at], key[top] = moved, -1.0
    return top


@kernel
def _note_route(traffic: Traffic, train: int, last: int) -> None:
    labels, routes = traffic.labels, traffic.routes
    length, label = 0, last
    while label:
        length, label = length + 1, labels.parent[label]
    routes.length[train], label = length, last
    first = traffic.network.first_operation[train]
    for place in range(first + length - 1, first - 1, -1):
        routes.operation[place], routes.start[place] = labels.operation[label], labels.start[label]
        label = labels.parent[label]
