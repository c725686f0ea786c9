"""Random choices of what a move works on, among trains that are all booked."""

from ganttry.engine.kernels import below, kernel, uniform

from ..routing.network import FINE
from ..routing.traffic import Traffic, slot_after

_CLOSE_TICKS = 10


@kernel
def delayed_train(traffic: Traffic) -> int:
    """The more delayed of two."""
    cost, least = traffic.routes.cost, traffic.network.least_cost
    one, other = below(traffic.dice, len(cost)), below(traffic.dice, len(cost))
    return one if cost[one] - least[one] >= cost[other] - least[other] else other


@kernel
def optional_operation(traffic: Traffic, train: int) -> int:
    """One that the train chose over another; its entry if it has no choice."""
    network, routes = traffic.network, traffic.routes
    first, count = network.first_operation[train], 0
    chosen: int = first
    for place in range(first, first + routes.length[train] - 1):
        operation = routes.operation[place]
        if network.first_successor[operation + 1] - network.first_successor[operation] > 1:
            count += 1
            if below(traffic.dice, count) == 0:
                chosen = routes.operation[place + 1]
    return chosen


@kernel
def neighbour(traffic: Traffic, train: int) -> int:
    """A train just before or after it on some track, the closer the likelier; or else itself."""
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
                    weight = 1 / (_CLOSE_TICKS + gap / FINE)
                    total += weight
                    if uniform(traffic.dice) * total < weight:
                        chosen = holds.train[other]
    return chosen
