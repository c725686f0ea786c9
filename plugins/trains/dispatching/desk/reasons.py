"""Why a train is late: each of its waits, and the train that it waited for."""

from collections.abc import Iterator

from ganttry.engine import Explanation, Reason

from ..plan import Step
from ..routing.network import least_cost
from .runs import Hold, Leg, Runs, place_of

_MOST_TRAINS = 8


def about(runs: Runs, train: str) -> Explanation:
    clock, cost, late = runs.plan.clock, runs.cost(train), runs.lateness(train)
    state = f"is {clock.show_duration(late)} late" if late else "is on time"
    reasons = [reason for reason, _ in waits(runs, train)]
    if least := min(cost, least_cost(runs.plan.trains[train], clock.horizon)):
        reasons.append(Reason(f"With no other train about, it would still cost {least:,}.", train))
    for leg in runs.legs[train]:
        if penalty := sum(c.penalty for c in leg.operation.costs if leg.start >= c.due):
            words = f"Entering {place_of(leg.operation)} then has a penalty of {penalty:,}."
            reasons.append(Reason(words, leg.step))
    title = f"{train} {state}, at a cost of {cost:,}" if cost else f"{train} {state}"
    return Explanation(title, reasons or [Reason("It never waits for another train.", train)])


def summary(runs: Runs) -> list[Explanation]:
    """Of the trains that cost most."""
    costly = sorted(filter(runs.cost, runs.legs), key=runs.cost, reverse=True)
    return [about(runs, train) for train in costly[:_MOST_TRAINS]]


def critical(runs: Runs) -> list[Step]:
    """Back from the train that ends last, and at each wait over to the train that caused it."""
    chain: dict[Step, None] = {}
    train = max(runs.legs, key=lambda train: runs.legs[train][-1].start, default="")
    legs = list(runs.legs.get(train, ()))
    while legs and (leg := legs.pop()).step not in chain:
        chain[leg.step] = None
        ready = _ready(legs[-1] if legs else None, leg)
        if hold := _last_in_the_way(runs, leg, ready):
            legs = [each for each in runs.legs[hold.step.train] if each.start < (hold.left or 0)]
        elif not legs or leg.start > legs[-1].start + legs[-1].operation.duration:
            break
    return list(chain)[::-1]


def _ready(before: Leg | None, leg: Leg) -> int:
    return max(leg.operation.earliest, before.start + before.operation.duration if before else 0)


def waits(runs: Runs, train: str) -> Iterator[tuple[Reason, int]]:
    """Each with its length. Waiting for an operation's earliest time is none."""
    legs, span = runs.legs[train], runs.plan.clock.show_duration
    for before, leg in zip([None, *legs], legs, strict=False):
        ready = _ready(before, leg)
        if leg.start <= ready:
            continue
        where = f" in {place_of(before.operation)}" if before and before.operation.tracks else ""
        waited = f"It waits {span(leg.start - ready)}{where}"
        causes: tuple[Step, ...] = ()
        if leg.operation.pin and leg.operation.pin.start is not None:
            words = f"{waited}, as its entry to {place_of(leg.operation)} is pinned."
        elif hold := _last_in_the_way(runs, leg, ready):
            causes, spare = (hold.step,), leg.start - (hold.freed or 0)
            words = f"{waited} for {hold.step.train} to clear {hold.track}"
            words += f", and {span(spare)} of that with the way clear." if spare else "."
        else:
            words = f"{waited}, although the way into {place_of(leg.operation)} is clear."
        yield Reason(words, leg.step, ((ready, leg.start),), causes), leg.start - ready


def _last_in_the_way(runs: Runs, leg: Leg, ready: int) -> Hold | None:
    holds = (
        hold
        for track in leg.operation.tracks
        for hold in runs.by_track[track]
        if hold.step.train != leg.step.train and ready < (hold.freed or 0) <= leg.start
    )
    return max(holds, key=lambda hold: hold.freed or 0, default=None)
