"""Which train is where and when, by name: what a repair, a crossing and a reason are read from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ..holds import Hold, hold_on, in_the_way
from ..plan import Leg, RailPlan, Timetable, Tracks, Train

Times: TypeAlias = tuple[int, ...]
"""A train's departures, one for each leg."""


class Visit(NamedTuple):
    """Over `[start, end)` a train is on one of its legs or its headway lasts, or it stands before
    that leg."""

    start: int
    end: int
    train: str
    leg: int


def departures(plan: RailPlan, timetable: Timetable) -> dict[str, Times]:
    """Of the trains that have one for every leg."""
    found = {}
    for name, train in plan.trains.items():
        calls = timetable.calls.get(name, ())
        times = tuple(call.departure for call in calls[:-1] if call.departure is not None)
        if len(times) == len(train.legs) and tuple(c.station for c in calls) == train.stations:
            found[name] = times
    return found


def tracks_of(plan: RailPlan, leg: Leg) -> Tracks:
    return plan.sections[leg.section].tracks_from(leg.origin)


def runs(plan: RailPlan, train: Train, times: Times) -> Iterator[tuple[Tracks, Visit]]:
    for at, (leg, time) in enumerate(zip(train.legs, times, strict=True)):
        clear = time + leg.run_time + plan.sections[leg.section].headway
        yield tracks_of(plan, leg), Visit(time, clear, train.name, at)


def stays(train: Train, times: Times) -> Iterator[tuple[str, Visit]]:
    for at in range(1, len(times)):
        arrival = times[at - 1] + train.legs[at - 1].run_time
        yield train.legs[at].origin, Visit(arrival, times[at] + 1, train.name, at)


def visits_of(plan: RailPlan, train: Train, times: Times) -> Iterator[tuple[Tracks | str, Visit]]:
    yield from runs(plan, train, times)
    yield from stays(train, times)


class Usage:
    """The visits to each track and station. Those `under` it count too, but for the trains that
    are `gone`: so a few changes to a large timetable cost little."""

    def __init__(
        self,
        plan: RailPlan,
        times: Mapping[str, Times],
        under: "Usage | None" = None,
        gone: Collection[str] = (),
    ) -> None:
        self.plan, self.times, self._under, self._gone = plan, times, under, gone
        self._visits: dict[Tracks | str, list[Visit]] = defaultdict(list)
        for name, own in times.items():
            for place, visit in visits_of(plan, plan.trains[name], own):
                self._visits[place].append(visit)
        self._longest = {}
        for place, visits in self._visits.items():
            visits.sort()
            self._longest[place] = max(visit.end - visit.start for visit in visits)

    def changed(self, moved: Mapping[str, Times], lifted: Collection[str] = ()) -> "Usage":
        return Usage(self.plan, moved, self, {*moved, *lifted})

    def during(self, place: Tracks | str, start: int, end: int) -> list[Visit]:
        below = self._under.during(place, start, end) if self._under else ()
        found = [visit for visit in below if visit.train not in self._gone]
        if visits := self._visits.get(place):
            first, last = (bisect_left(visits, (t,)) for t in (start - self._longest[place], end))
            found += [visit for visit in visits[first:last] if visit.end > start]
        return found

    def in_the_way(
        self, place: Tracks | str, visit: Visit, ignored: Collection[str] = ()
    ) -> list[Visit]:
        """Other trains that between them leave this one no track, in a section or a station."""
        if isinstance(place, str):
            tracks = self.plan.stations[place].tracks
        else:
            tracks = self.plan.sections[place[0]].usable_tracks
        if tracks is None:
            return []
        others = {
            other: self._hold(place, other)
            for other in self.during(place, visit.start, visit.end)
            if other.train != visit.train and other.train not in ignored
        }
        return in_the_way(self._hold(place, visit), others, tracks)

    def _hold(self, place: Tracks | str, visit: Visit) -> Hold:
        if isinstance(place, str):
            return Hold.throughout(visit.start, visit.end)
        section, leg = self.plan.sections[place[0]], self.plan.trains[visit.train].legs[visit.leg]
        return hold_on(section, leg.origin, visit.start, visit.end - section.headway)
