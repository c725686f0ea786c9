"""Where trains cross and overtake in stations, and how a change moves that."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .usage import Times, Usage, stays


class Crossing(NamedTuple):
    train: str
    verb: str
    other: str
    station: str
    time: int


def crossings(usage: Usage, name: str, times: Times) -> Iterator[Crossing]:
    """Trains that meet with more than one track on both sides do not cross."""
    trains, sections = usage.plan.trains, usage.plan.sections
    legs = trains[name].legs
    for station, stay in stays(trains[name], times):
        way = legs[stay.leg - 1].origin, legs[stay.leg].destination
        is_single = any(sections[legs[at].section].tracks == 1 for at in (stay.leg - 1, stay.leg))
        for other in usage.during(station, stay.start, stay.end):
            theirs = trains[other.train].legs
            if theirs[other.leg - 1].origin == way[1] or theirs[other.leg].destination == way[0]:
                if not is_single:
                    continue
                verb = "crosses"
            elif other.start < stay.start and stay.end < other.end:
                verb = "overtakes"
            elif stay.start < other.start and other.end < stay.end:
                verb = "is overtaken by"
            else:
                continue
            time = (max(stay.start, other.start) + min(stay.end, other.end) - 1) // 2
            yield Crossing(name, verb, other.train, station, time)


def moved_crossings(before: Usage, moved: Mapping[str, Times]) -> list[tuple[Crossing, str]]:
    """Those that are new or in another station, each with a sentence."""
    after = before.changed(moved)
    found: dict[frozenset[str], tuple[Crossing, str]] = {}
    for name, times in moved.items():
        had = crossings(before, name, before.times[name]) if name in before.times else ()
        was = {crossing.other: crossing.station for crossing in had}
        for crossing in crossings(after, name, times):
            _, verb, other, station, _ = crossing
            if was.get(other) != station:
                instead = f", not {was[other]}" if other in was else ""
                words = f"{name} {verb} {other} at {station}{instead}."
                found.setdefault(frozenset((name, other)), (crossing, words))
    return list(found.values())
