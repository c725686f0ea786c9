"""A train taken to another time or another track."""

from collections.abc import Sequence
from dataclasses import replace

from ganttry.engine import Proposal

from ..obstacles import earliest_alone, obstacles
from ..plan import Step, start_window
from .mending import StuckError, Wish, mend, wished
from .proposals import proposal
from .runs import Leg, Runs, place_of


def shifted(runs: Runs, leg: Leg, shift: int, *, onward: bool) -> Wish:
    """With `onward`, a train that is to be later keeps its times up to the leg, and waits there."""
    step = min(shift, 0) if onward else shift
    not_before = {each.operation.name: each.start + step for each in runs.legs[leg.step.train]}
    return Wish(leg.step, leg.start + shift, not_before)


def rerouted(runs: Runs, leg: Leg, operation: str, shift: int = 0) -> Wish:
    """Without a shift, the time is left to the repair."""
    _, start, not_before = shifted(runs, leg, shift, onward=True)
    return Wish(Step(leg.step.train, operation), start if shift else None, not_before)


def grant(runs: Runs, wishes: Sequence[Wish], *, repair: bool = True) -> Proposal:
    """With a refusal it still gives the nearest schedule, if the time is all that is wrong."""
    if refusal := next(filter(None, (_own_pin(runs, wish) for wish in wishes)), ""):
        return Proposal(refusal=refusal)
    possible = [_within_reach(runs, wish) for wish in wishes]
    refusal = next(filter(None, (words for _, words in possible)), "")
    wishes = [wish for wish, _ in possible]
    plan = wished(runs.plan, wishes)
    moved = {wish.step.train: plan.trains[wish.step.train] for wish in wishes}
    if obstacle := next(obstacles(replace(plan, trains=moved)), None):
        return Proposal(refusal=obstacle.text)
    try:
        events = mend(runs, wishes, alone=not repair)
    except StuckError as error:
        stuck = f"No route was found for {error}: a pin, or a train on the line, is in the way."
        return Proposal(refusal=refusal or stuck)
    if not repair:
        others = (event for event in runs.events if event.train not in moved)
        events = tuple(sorted((*others, *events), key=lambda event: event.time))
    made = proposal(runs, events)
    return (
        Proposal(refusal=refusal)
        if refusal and not made.changes
        else replace(made, refusal=refusal)
    )


def _own_pin(runs: Runs, wish: Wish) -> str:
    train = runs.plan.trains[wish.step.train]
    operation = train.operations[train.index[wish.step.operation]]
    if operation.pin is None or operation.pin.start in (None, wish.start):
        return ""
    when = runs.plan.clock.show(operation.pin.start or 0)
    return f"{train.name} is pinned to enter {place_of(operation)} at {when}. Unpin it first."


def _within_reach(runs: Runs, wish: Wish) -> tuple[Wish, str]:
    """The wish at the nearest time that the train could keep alone, and why if that is another."""
    clock, train = runs.plan.clock, runs.plan.trains[wish.step.train]
    at = train.index[wish.step.operation]
    first = earliest_alone(train, clock.horizon).get(at)
    last = start_window(train.operations[at], clock.horizon)[1]
    if wish.start is None or first is None or first <= wish.start <= last:
        return wish, ""
    start, side = (first, "before") if wish.start < first else (last, "after")
    not_before = {name: time + start - wish.start for name, time in wish.not_before.items()}
    words = (
        f"{train.name} cannot enter {place_of(train.operations[at])} {side} {clock.show(start)}."
    )
    return Wish(wish.step, start, not_before), words
