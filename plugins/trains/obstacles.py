"""Quick proofs that a rail plan has no timetable."""

from collections.abc import Iterator
from dataclasses import replace

from ganttry.engine import Problem

from .check import conflicts
from .plan import Leg, RailPlan, Timetable, Train, calls_of


def obstacles(plan: RailPlan) -> list[Problem]:
    found = [
        Problem(f"{name} has no path: no sections lead from {here} to {there}.", items=(name,))
        for name, (here, there) in plan.stranded.items()
    ]
    for train in plan.trains.values():
        texts = (*_trackless_stations(plan, train), *_missed_time(plan, train))
        found += [Problem(text, items=(train.name,)) for text in texts]
    return found or list(_clashing_pins(plan))


def _trackless_stations(plan: RailPlan, train: Train) -> Iterator[str]:
    for station in train.stations[1:-1]:
        if plan.stations[station].tracks == 0:
            yield f"{train.name} can never pass {station}, which has no track."


def _missed_time(plan: RailPlan, train: Train) -> Iterator[str]:
    """A pin or the horizon, although the train runs alone, and as early as it can."""
    show = plan.clock.show
    arrival, cause = 0, ""
    for leg in train.legs:
        ready = arrival + leg.dwell
        if leg.earliest >= ready:
            ready, cause = (
                leg.earliest,
                f"it may not leave {leg.origin} before {show(leg.earliest)}",
            )
        if leg.pinned is not None:
            pin = f"{train.name} is pinned to leave {leg.origin} at {show(leg.pinned)}"
            if leg.pinned < ready:
                so = "" if ready == leg.earliest else f", so it is not ready until {show(ready)}"
                yield f"{pin}, but {cause}{so}."
                return
            if (opens := _open_from(plan, leg, leg.pinned)) > leg.pinned:
                yield f"{pin}, but {plan.sections[leg.section]} is closed until {show(opens)}."
                return
            ready, cause = leg.pinned, f"it is also pinned at {leg.origin} to {show(leg.pinned)}"
        if (opens := _open_from(plan, leg, ready)) > ready:
            ready, cause = opens, f"{plan.sections[leg.section]} is closed until {show(opens)}"
        arrival = ready + leg.run_time
    if arrival > plan.clock.horizon:
        limit = f"by {plan.clock.cell(plan.clock.horizon)}, the limit of every plan"
        yield f"{train.name} cannot arrive {limit}. Look for a time that is too late or too long."


def _open_from(plan: RailPlan, leg: Leg, time: int) -> int:
    for closes, opens in sorted(plan.sections[leg.section].closures):
        if time < opens and closes < time + leg.run_time:
            time = opens
    return time


def _clashing_pins(plan: RailPlan) -> Iterator[Problem]:
    """Stretches that the pins leave no play are in every timetable, and so are their conflicts."""
    pieces, calls, whose = {}, {}, {}
    for train in plan.trains.values():
        for number, stretch in enumerate(_fixed_stretches(train)):
            name = train.name + "\0" * number
            pieces[name] = Train(name, tuple(leg for leg, _ in stretch))
            calls[name] = calls_of(pieces[name], [departure for _, departure in stretch])
            whose[name] = train.name
    for conflict in conflicts(replace(plan, trains=pieces), Timetable(calls)):
        text = conflict.text.replace("\0", "")
        trains = tuple(whose[name] for name in conflict.trains)
        yield Problem(f"The pins cannot all be kept: {text}", items=trains)


def _fixed_stretches(train: Train) -> Iterator[list[tuple[Leg, int]]]:
    """Runs of legs whose earliest departure is also their latest, with that departure."""
    latest: list[int | None] = []
    limit = None
    for leg in reversed(train.legs):
        onward = None if limit is None else limit - leg.run_time
        latest.append(leaves := onward if leg.pinned is None else leg.pinned)
        limit = None if leaves is None else leaves - leg.dwell
    stretch: list[tuple[Leg, int]] = []
    arrival = 0
    for leg, last in zip(train.legs, reversed(latest), strict=True):
        first = max(arrival + leg.dwell, leg.earliest, leg.pinned or 0)
        arrival = first + leg.run_time
        if first == last:
            stretch.append((leg, first))
        elif stretch:
            yield stretch
            stretch = []
    if stretch:
        yield stretch
