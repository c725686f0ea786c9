"""What each train could do with the railway to itself, and the proofs that follow from it."""

from collections.abc import Iterator

from ganttry.engine import Problem

from .plan import DispatchPlan, Train, open_successors, start_window


def earliest_alone(train: Train, horizon: int) -> dict[int, int]:
    """The first possible start of each operation that the train can reach in time."""
    arrivals, starts = {0: 0}, {}
    for at, successors in enumerate(open_successors(train)):
        operation = train.operations[at]
        first, last = start_window(operation, horizon)
        if at in arrivals and max(first, arrivals[at]) <= last:
            starts[at] = max(first, arrivals[at])
            end = starts[at] + operation.duration
            for following in successors:
                arrivals[following] = min(end, arrivals.get(following, end))
    return starts


def obstacles(plan: DispatchPlan) -> Iterator[Problem]:
    for name, train in plan.trains.items():
        operations = train.operations
        starts = earliest_alone(train, plan.clock.horizon)
        if len(operations) - 1 in starts:
            continue
        successors = open_successors(train)
        if len(operations) > 1 and not successors[0]:
            yield Problem(f"No route of {name} takes all its pinned operations.", items=(name,))
            continue
        missed = operations[successors[max(starts)][0] if starts else 0]
        latest = plan.clock.show(start_window(missed, plan.clock.horizon)[1])
        text = f'{name} cannot start "{missed.name}" by {latest}, even with no other train about.'
        yield Problem(text, items=(name,))
