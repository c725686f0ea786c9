"""First in, first served: each train in turn takes its earliest path between those before it.

A train is placed from end to end, and can always wait at its origin, so this cannot deadlock.
Only pins can leave a train without a path. They are booked first and their trains go first, and
one that still finds no path goes to the front in the next attempt.
"""

from collections.abc import Sequence

from ganttry.engine.toolkit import Wanted

from ..pathing import Dispatcher
from ..plan import RailPlan, Timetable, Train

_ATTEMPTS = 20


def is_pinned(train: Train) -> bool:
    return any(leg.pinned is not None for leg in train.legs)


def first_in(plan: RailPlan, wanted: Wanted) -> Timetable | None:
    """None if no order was found in which the pinned trains fit."""
    order = _in_turn([train for train in plan.trains.values() if is_pinned(train)])
    for _ in range(_ATTEMPTS):
        dispatcher = Dispatcher(plan)
        for train in order:
            dispatcher.add(train.name, [leg.pinned for leg in train.legs])
        stuck = next((train for train in order if not dispatcher.insert(train.name)), None)
        if stuck is None:
            return completed(dispatcher)
        if stuck is order[0] or not wanted():
            break
        order.remove(stuck)
        order.insert(0, stuck)
    return None


def completed(dispatcher: Dispatcher) -> Timetable:
    """With the trains that have no pins added to those that have."""
    for train in _in_turn([t for t in dispatcher.plan.trains.values() if not is_pinned(t)]):
        dispatcher.insert(train.name)
    return dispatcher.timetable()


def _in_turn(trains: Sequence[Train]) -> list[Train]:
    def turn(train: Train) -> tuple[int, float]:
        return max(train.legs[0].earliest, train.legs[0].pinned or 0), -float(train.weight)

    return sorted(trains, key=turn)
