"""The checker: every broken rule of a timetable, and its measures. It shares nothing with a solver.

A problem's items are the names of the trains concerned.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ganttry.engine import Number, Problem, Verdict
from ganttry.engine.words import listed

from .plan import Call, RailPlan, Section, Timetable, Tracks, Train


class Conflict(NamedTuple):
    """A broken rule, with its place, a station or the ends of a section, and its time."""

    text: str
    trains: tuple[str, ...]
    place: str | tuple[str, str]
    start: int
    end: int


class _Visit(NamedTuple):
    start: int
    end: int
    train: str
    is_reversed: bool = False
    """Whether it runs from the second end of its section to the first."""


def check(plan: RailPlan, timetable: Timetable) -> Verdict:
    problems = [Problem(text, items=(train,)) for train, text in _gaps(plan, timetable)]
    problems += [Problem(found.text, items=found.trains) for found in conflicts(plan, timetable)]
    problems += _past_the_horizon(plan, timetable)
    return Verdict(tuple(problems), measures(plan, timetable))


def _past_the_horizon(plan: RailPlan, timetable: Timetable) -> Iterator[Problem]:
    clock = plan.clock
    for train, calls in timetable.calls.items():
        if calls and (calls[-1].arrival or 0) > clock.horizon:
            text = f"{train} arrives after {clock.cell(clock.horizon)}, the limit of every plan."
            yield Problem(text, items=(train,), past_horizon=True)


def measures(plan: RailPlan, timetable: Timetable) -> dict[str, Number]:
    makespan = 0
    tardiness: Number = 0
    for name, train in plan.trains.items():
        calls = timetable.calls.get(name)
        if calls and (arrival := calls[-1].arrival) is not None:
            makespan = max(makespan, arrival)
            tardiness += 0 if train.due is None else train.weight * max(0, arrival - train.due)
    return {"makespan": plan.measure(makespan), "tardiness": plan.measure(tardiness)}


def conflicts(plan: RailPlan, timetable: Timetable) -> list[Conflict]:
    """In order of time. Trains whose calls are incomplete are left out."""
    found: list[Conflict] = []
    runs: dict[Tracks, list[_Visit]] = defaultdict(list)
    stays: dict[str, list[_Visit]] = defaultdict(list)
    for name, train in plan.trains.items():
        calls = timetable.calls.get(name, ())
        if _gap(train, calls):
            continue
        found += _own_rules(plan, train, calls)
        for leg, (here, there) in zip(train.legs, pairwise(calls), strict=True):
            assert here.departure is not None and there.arrival is not None
            run = _Visit(here.departure, there.arrival, name, leg.origin != leg.section[0])
            runs[plan.sections[leg.section].tracks_from(leg.origin)].append(run)
            if here.arrival is not None:
                stays[here.station].append(_Visit(here.arrival, here.departure, name))
    for (ends, _), visits in runs.items():
        found += _shared_tracks(plan, plan.sections[ends], visits)
        found += _closures(plan, plan.sections[ends], visits)
    for station, visits in stays.items():
        found += _crowding(plan, station, visits)
    return sorted(found, key=lambda conflict: conflict.start)


def _gaps(plan: RailPlan, timetable: Timetable) -> Iterator[tuple[str, str]]:
    for name in plan.stranded:
        yield name, f"{name} cannot run, as it has no path."
    for name in timetable.calls:
        if name not in plan.trains and name not in plan.stranded:
            yield name, f"{name} is in the timetable, but not among the trains."
    for name, train in plan.trains.items():
        if gap := _gap(train, timetable.calls.get(name, ())):
            yield name, f"{name} {gap}."


def _gap(train: Train, calls: tuple[Call, ...]) -> str | None:
    if not calls:
        return "is not in the timetable"
    way, called = train.stations, tuple(call.station for call in calls)
    if called != way:
        if stray := [station for station in called if station not in way]:
            return f"calls at {listed(stray)}, off its way from {way[0]} to {way[-1]}"
        if missed := [station for station in way if station not in called]:
            return f"has no times at {listed(missed)}"
        return f"must call once at each of {listed(way, most=len(way))}, in that order"
    for station, arrival, departure in calls:
        if (arrival is None) != (station == way[0]):
            has = "no arrival at" if arrival is None else "an arrival at its origin,"
            return f"has {has} {station}"
        if (departure is None) != (station == way[-1]):
            has = "no departure from" if departure is None else "a departure from its end,"
            return f"has {has} {station}"
    return None


def _own_rules(plan: RailPlan, train: Train, calls: tuple[Call, ...]) -> Iterator[Conflict]:
    show, length, name = plan.clock.show, plan.clock.show_duration, train.name
    for leg, (here, there) in zip(train.legs, pairwise(calls), strict=True):
        station, came, left = here
        assert left is not None and there.arrival is not None
        faults = []
        if left < leg.earliest:
            faults.append(f"but may not before {show(leg.earliest)}")
        if leg.pinned is not None and left != leg.pinned:
            faults.append(f"but is pinned to {show(leg.pinned)}")
        if came is not None and left < came:
            faults.append(f"before it arrives at {show(came)}")
        elif came is not None and left < came + leg.dwell:
            faults.append(f"after {length(left - came)} of a stop of {length(leg.dwell)}")
        for fault in faults:
            text = f"{name} leaves {station} at {show(left)}, {fault}."
            yield Conflict(text, (name,), station, left, left)
        if (taken := there.arrival - left) != leg.run_time:
            text = (
                f"{name} takes {length(taken)} from {station} to {there.station}, "
                f"but its run time is {length(leg.run_time)}."
            )
            yield Conflict(text, (name,), leg.section, *sorted((left, there.arrival)))


def _shared_tracks(plan: RailPlan, section: Section, visits: list[_Visit]) -> Iterator[Conflict]:
    """Tracks are too few exactly where more trains than tracks all clash with each other
    (Dilworth's theorem). Such a group is found when its last train enters."""
    tracks, present = section.usable_tracks, list[_Visit]()
    for visit in sorted(visits):
        present = [other for other in present if other.end + section.headway > visit.start]
        rivals = [other for other in present if not _can_follow(section, other, visit)]
        present.append(visit)
        if len(rivals) < tracks:
            continue
        if tracks == 1:
            yield _too_close(plan, section, max(rivals, key=lambda other: other.end), visit)
        elif group := _clashing(section, rivals, tracks):
            trains = (*(other.train for other in group), visit.train)
            whose = "" if section.is_two_way else " in its direction"
            text = (
                f"{visit.train} enters {section} at {plan.clock.show(visit.start)}, but the "
                f"{tracks} tracks{whose} are taken by {listed(trains[:-1])}."
            )
            end = min(other.end for other in (*group, visit))
            yield Conflict(text, trains, section.ends, visit.start, max(visit.start, end))


def _can_follow(section: Section, ahead: _Visit, behind: _Visit) -> bool:
    """On the same track."""
    if section.block_signals and ahead.is_reversed == behind.is_reversed:
        return min(behind.start - ahead.start, behind.end - ahead.end) >= section.headway
    return behind.start - ahead.end >= section.headway


def _clashing(section: Section, visits: list[_Visit], count: int) -> list[_Visit]:
    """As many trains that each need a track of their own, or none. All are in the section."""
    if not section.block_signals:
        return visits[-count:]
    if _tracks_needed(section, visits) < count:
        return []
    for visit in list(visits):
        rest = [other for other in visits if other is not visit]
        if _tracks_needed(section, rest) >= count:
            visits = rest
    return visits


def _tracks_needed(section: Section, visits: list[_Visit]) -> int:
    """In the order in which they pass one end, each takes the track that it can follow on most
    closely at the other end. No other choice needs fewer."""

    def at_ends(visit: _Visit) -> tuple[int, int]:
        return (visit.end, visit.start) if visit.is_reversed else (visit.start, visit.end)

    last_on_track: list[_Visit] = []
    for visit in sorted(visits, key=at_ends):
        if free := [last for last in last_on_track if _can_follow(section, last, visit)]:
            last_on_track.remove(max(free, key=lambda last: at_ends(last)[1]))
        last_on_track.append(visit)
    return len(last_on_track)


def _too_close(plan: RailPlan, section: Section, ahead: _Visit, visit: _Visit) -> Conflict:
    show, length = plan.clock.show, plan.clock.show_duration
    headway = f"but the headway is {length(section.headway)}"
    enters = f"{visit.train} enters {section} at {show(visit.start)}"
    start, end = visit.start, min(ahead.end, visit.end)
    if not section.block_signals or ahead.is_reversed != visit.is_reversed:
        if visit.start < ahead.end:
            text = (
                f"{ahead.train} and {visit.train} are on the same track of {section} "
                f"from {show(start)} to {show(end)}."
            )
        else:
            text = (
                f"{enters}, {length(start - ahead.end)} after {ahead.train} has left it, {headway}."
            )
            end = ahead.end + section.headway
    elif visit.start - ahead.start < section.headway:
        text, end = (
            f"{enters}, {length(start - ahead.start)} behind {ahead.train}, {headway}.",
            start,
        )
    elif visit.end < ahead.end:
        text = f"{enters}, and overtakes {ahead.train} on the same track."
    else:
        behind = f"{length(visit.end - ahead.end)} behind {ahead.train}"
        text = f"{visit.train} leaves {section} at {show(visit.end)}, {behind}, {headway}."
        start = end = visit.end
    return Conflict(text, (ahead.train, visit.train), section.ends, start, end)


def _closures(plan: RailPlan, section: Section, visits: list[_Visit]) -> Iterator[Conflict]:
    for closes, opens in section.closures:
        for start, end, train, _ in visits:
            if start < opens and closes < end:
                when = f"from {plan.clock.show(closes)} to {plan.clock.show(opens)}"
                text = f"{train} is in {section} while it is closed, {when}."
                yield Conflict(text, (train,), section.ends, max(start, closes), min(end, opens))


def _crowding(plan: RailPlan, station: str, visits: list[_Visit]) -> Iterator[Conflict]:
    tracks = plan.stations[station].tracks
    if tracks is None:
        return
    present: list[_Visit] = []
    for visit in sorted(visits):
        present = [*(other for other in present if other.end >= visit.start), visit]
        if len(present) > tracks:
            trains = tuple(other.train for other in present[-tracks - 1 :])
            has = {0: "no track", 1: "one track"}.get(tracks, f"{tracks} tracks")
            text = (
                f"{station} has {has}, but holds {listed(trains)} "
                f"at {plan.clock.show(visit.start)}."
            )
            end = min(other.end for other in present[-tracks - 1 :])
            yield Conflict(text, trains, station, visit.start, max(visit.start, end))
