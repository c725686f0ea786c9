"""What the search keeps beside the traffic."""

from typing import NamedTuple

from ganttry.engine.kernels import kernel, new_dice

from ...pathing.records import NEVER, Numbers, Traffic, empty_traffic
from ...plan import RailPlan

MAKESPAN, TARDINESS, ARRIVALS = range(3)
"""The measures. The sum of all arrivals leads the way where the other two are level."""


class Trains(NamedTuple):
    """A queue that holds no train twice."""

    ring: Numbers
    holds: Numbers
    ends: Numbers
    """How many trains have left it, and how many have joined."""


class Search(NamedTuple):
    traffic: Traffic
    due: Numbers
    weight: Numbers
    terms: Numbers
    """For each term of the objective in turn, the weights of makespan and tardiness."""
    prices: Numbers
    """By measure: what the annealing minimises."""
    kept: Numbers
    """The departures before the move that is being tried."""
    kept_measures: Numbers
    measures: Numbers
    best: Numbers
    best_measures: Numbers
    displaced: Trains
    """Those that need a new path."""
    woken: Trains
    """Those that may now have an earlier one."""
    moved: Trains
    dice: Numbers


def new_search(plan: RailPlan, seed: int) -> Search:
    traffic, trains = empty_traffic(plan), plan.trains.values()

    def queue() -> Trains:
        return Trains([0] * len(trains), [0] * len(trains), [0, 0])

    return Search(
        traffic=traffic,
        due=[NEVER if train.due is None else train.due for train in trains],
        weight=[float(train.weight) for train in trains],
        terms=[
            float(term.get(measure, 0))
            for term in plan.objective.terms
            for measure in ("makespan", "tardiness")
        ],
        prices=[0.0] * 3,
        kept=list(traffic.departure),
        kept_measures=[0.0] * 3,
        measures=[0.0] * 3,
        best=list(traffic.departure),
        best_measures=[0.0] * 3,
        displaced=queue(),
        woken=queue(),
        moved=queue(),
        dice=new_dice(seed),
    )


@kernel
def size(queue: Trains) -> int:
    return int(queue.ends[1] - queue.ends[0])


@kernel
def member(queue: Trains, position: int) -> int:
    return int(queue.ring[(queue.ends[0] + position) % len(queue.ring)])


@kernel
def join(queue: Trains, train: int) -> None:
    if not queue.holds[train]:
        queue.holds[train] = 1
        queue.ring[queue.ends[1] % len(queue.ring)] = train
        queue.ends[1] += 1


@kernel
def take(queue: Trains) -> int:
    train = member(queue, 0)
    queue.holds[train] = 0
    queue.ends[0] += 1
    return train
