"""A change of schedule in words: what moves, and what gets worse."""

from collections.abc import Iterator

from ganttry.engine import Change, Proposal
from ganttry.engine.words import counted, listed

from ..plan import Events
from .runs import Runs, place_of


def proposal(old: Runs, events: Events) -> Proposal:
    new = Runs(old.plan, events)
    listing = changes(old, new)
    count = sum(change.moved for change in listing)
    moves = f"{counted(count, 'train')} move{'s' * (count == 1)}" if count else "Nothing moves"
    steps = {train: new.cost(train) - old.cost(train) for train in new.legs}
    step = sum(steps.values())
    worse = sorted((t for t in old.legs if steps.get(t, 0) > 0), key=lambda t: -steps[t])
    return Proposal(
        events,
        changes=listing,
        summary=f"{moves}. Delay cost {f'{step:+,}' if step else 'unchanged'}.",
        harms=tuple(_harm(old, new, train, steps[train]) for train in worse),
    )


def changes(old: Runs, new: Runs) -> list[Change]:
    listing = [
        Change(train, f"{train}: {', '.join(_differences(old, new, train))}")
        for train, legs in new.legs.items()
        if legs != old.legs.get(train)
    ]
    gone = dict.fromkeys(e.train for e in old.events if e.train not in old.plan.trains)
    stayed = {event.train for event in new.events}
    return listing + [
        Change(train, f"{train}: left out, as it is not in the plan", False)
        for train in gone
        if train not in stayed
    ]


def _harm(old: Runs, new: Runs, train: str, step: int) -> str:
    before, after = old.lateness(train), new.lateness(train)
    if after <= before:
        return f"{train} costs {step:,} more."
    span = old.plan.clock.show_duration
    was = f"it was {span(before)} late" if before else "it was on time"
    return f"{train} is {span(after)} late; {was}."


def _differences(old: Runs, new: Runs, train: str) -> Iterator[str]:
    clock, legs = old.plan.clock, new.legs[train]
    had = {leg.step: leg.start for leg in old.legs.get(train, ())}
    if not had:
        yield f"gets a route, and ends at {clock.show(legs[-1].start)}"
        return

    def shift(step: int) -> str:
        return f"{clock.show_duration(abs(step))} {'later' if step > 0 else 'earlier'}"

    if detours := [place_of(leg.operation) for leg in legs if leg.step not in had]:
        yield f"goes by {listed(dict.fromkeys(detours), most=3)}"
    for leg in legs[:-1]:
        if step := leg.start - had.get(leg.step, leg.start):
            yield f"enters {place_of(leg.operation)} {shift(step)}"
            break
    step = legs[-1].start - old.legs[train][-1].start
    yield f"ends {shift(step) if step else 'as before'}"
