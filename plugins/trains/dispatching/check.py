"""The checker. It replays the events one by one, and shares no logic with the solvers."""

from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine import Problem, Verdict

from .plan import COST, DispatchPlan, Event, Events, Operation, Step, Train, by_train, known_events


class Conflict(NamedTuple):
    """At `time`, the `taker` takes a track that the `holder` has not yet freed."""

    text: str
    track: str
    time: int
    holder: Step
    taker: Step


def check(plan: DispatchPlan, events: Events) -> Verdict:
    runs = by_train(event for event, _ in known_events(plan, events))
    problems = list(dict.fromkeys(_listing_problems(plan, events)))
    for name, train in plan.trains.items():
        problems += route_problems(plan, train, runs.get(name, []))
    problems += (
        Problem(found.text, items=(found.taker, found.holder)) for found in conflicts(plan, events)
    )
    cost = sum(
        penalty + weight * (event.time - due)
        for event, operation in known_events(plan, events)
        for due, weight, penalty in operation.costs
        if event.time >= due
    )
    return Verdict(tuple(problems), {COST: cost})


def conflicts(plan: DispatchPlan, events: Events) -> Iterator[Conflict]:
    show = plan.clock.show
    running: dict[str, Operation] = {}
    # By track and train: the operation that took it, and when it is free, or None while in use.
    claims: dict[str, dict[str, tuple[str, int | None]]] = {}
    closed_until: dict[tuple[str, str], int] = {}
    for (time, train, name), operation in known_events(plan, events):
        before = running.get(train)
        for track, release in before.tracks.items() if before else ():
            free = closed_until[track, train] = max(
                time + release, closed_until.get((track, train), time)
            )
            claims[track][train] = claims[track][train][0], free
        running[train] = operation
        for track in operation.tracks:
            holders = claims.setdefault(track, {})
            if before and track in before.tracks:
                holders[train] = holders[train][0], None
                continue
            for other, (taken_by, until) in list(holders.items()):
                if until is not None and until <= time:
                    del holders[other]
                elif other != train:
                    why = f"while {other} holds it"
                    if until is not None:
                        why = f"but it is closed behind {other} until {show(until)}"
                    text = f"{train} takes {track} at {show(time)}, {why}."
                    yield Conflict(text, track, time, Step(other, taken_by), Step(train, name))
            holders[train] = name, None


def _listing_problems(plan: DispatchPlan, events: Events) -> Iterator[Problem]:
    for at, (time, train, operation) in enumerate(events):
        if train not in plan.trains:
            yield Problem(f'An event is for "{train}", which is no train of the plan.')
        elif operation not in plan.trains[train].index:
            yield Problem(f'{train} has no operation "{operation}".', items=(train,))
        if at and time < events[at - 1].time:
            yield Problem(f"{Step(train, operation)} is listed after a later event.")
    if events and events[-1].time > plan.clock.horizon:
        yield Problem("The events go on past the last time that a table holds.", past_horizon=True)


def route_problems(plan: DispatchPlan, train: Train, run: list[Event]) -> Iterator[Problem]:
    name, operations = train.name, train.operations
    if not run:
        yield Problem(f"{name} has no events.", items=(name,))
        return
    for event, end, verb in ((run[0], operations[0], "begin"), (run[-1], operations[-1], "end")):
        if event.operation != end.name:
            text = f'{name} {verb}s with "{event.operation}", but must {verb} with "{end.name}".'
            yield Problem(text, items=(name,))
    for event, following in zip(run, [*run[1:], None], strict=True):
        step = Step(name, event.operation)
        for fault in _faults(plan, train, event, following):
            yield Problem(f"{step} {fault}.", items=(step,))
    taken = {event.operation for event in run}
    for operation in operations:
        if operation.pin and operation.name not in taken:
            text = f'{name} is pinned to take "{operation.name}", but goes another way.'
            yield Problem(text, items=(name,))


def _faults(plan: DispatchPlan, train: Train, event: Event, after: Event | None) -> Iterator[str]:
    show, span = plan.clock.show, plan.clock.show_duration
    operation, time = train.operations[train.index[event.operation]], event.time
    if time < operation.earliest:
        yield f"starts at {show(time)}, before its earliest time, {show(operation.earliest)}"
    if operation.latest is not None and time > operation.latest:
        yield f"starts at {show(time)}, after its latest time, {show(operation.latest)}"
    if operation.pin and operation.pin.start is not None and operation.pin.start != time:
        yield f"starts at {show(time)}, but is pinned to {show(operation.pin.start)}"
    if after and train.index[after.operation] not in operation.successors:
        yield f'is followed by "{after.operation}", which it does not lead to'
    if after and after.time - time < operation.duration:
        yield f"lasts {span(after.time - time)}, but needs {span(operation.duration)}"
