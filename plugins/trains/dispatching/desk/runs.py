"""A schedule train by train, right or wrong: the operations run, and the tracks held."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..plan import DispatchPlan, Events, Operation, Step, known_events


class Leg(NamedTuple):
    """An operation on a train's route. The last one has no `end`."""

    step: Step
    operation: Operation
    start: int
    end: int | None


class Hold(NamedTuple):
    """From the `step` that takes the track until it is `left`, and `freed` for others."""

    track: str
    step: Step
    start: int
    left: int | None
    freed: int | None


class Runs:
    def __init__(self, plan: DispatchPlan, events: Events) -> None:
        self.plan, self.events = plan, events
        self.legs: dict[str, list[Leg]] = {}
        for (time, train, name), operation in known_events(plan, events):
            own = self.legs.setdefault(train, [])
            if own:
                own[-1] = own[-1]._replace(end=time)
            own.append(Leg(Step(train, name), operation, time, None))

    def leg(self, step: Step) -> Leg | None:
        return next((leg for leg in self.legs.get(step.train, ()) if leg.step == step), None)

    def cost(self, train: str) -> int:
        return sum(leg.operation.cost(leg.start) for leg in self.legs.get(train, ()))

    def lateness(self, train: str) -> int:
        """At the operation where it is furthest past a due time that has a weight."""
        legs = self.legs.get(train, ())
        late = (leg.start - c.due for leg in legs for c in leg.operation.costs if c.weight)
        return max(0, max(late, default=0))

    def holds(self, train: str) -> Iterator[Hold]:
        """In the order in which it takes them."""
        legs = self.legs.get(train, [])
        for at, leg in enumerate(legs):
            for track in leg.operation.tracks:
                if not at or track not in legs[at - 1].operation.tracks:
                    yield _hold(track, legs, at)

    @cached_property
    def by_track(self) -> dict[str, list[Hold]]:
        """Each track's holds, in order of time."""
        holds = defaultdict(list)
        every = (hold for train in self.legs for hold in self.holds(train))
        for hold in sorted(every, key=lambda hold: hold.start):
            holds[hold.track].append(hold)
        return dict(holds)


def place_of(operation: Operation, besides: Operation | None = None) -> str:
    """For a sentence. An operation that has only a number is known better by a track, if it can
    be by one that another operation lacks."""
    if not operation.name.isdigit():
        return operation.name
    own = (track for track in operation.tracks if not besides or track not in besides.tracks)
    return next(own, f"operation {operation.name}")


def _hold(track: str, legs: list[Leg], first: int) -> Hold:
    left = freed = legs[first].start
    for at in range(first, len(legs)):
        _, operation, _, end = legs[at]
        if track not in operation.tracks:
            break
        if end is None:
            return Hold(track, legs[first].step, legs[first].start, None, None)
        left, freed = end, max(freed, end + operation.tracks[track])
    return Hold(track, legs[first].step, legs[first].start, left, freed)
