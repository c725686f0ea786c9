"""Which train is where and when, by name: what a repair, a crossing and a reason are read from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ..plan import Leg, RailPlan, Timetable, Train

Times: TypeAlias = tuple[int, ...]
"""A train's departures, one for each leg."""


class Visit(NamedTuple):
    """Over `[start, end)` a train holds the track of one of its legs, or stands before that leg."""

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


def track_of(plan: RailPlan, leg: Leg) -> Hashable:
    return leg.section, leg.origin if plan.sections[leg.section].tracks > 1 else None


def runs(plan: RailPlan, train: Train, times: Times) -> Iterator[tuple[Hashable, Visit]]:
    for at, (leg, time) in enumerate(zip(train.legs, times, strict=True)):
        clear = time + leg.run_time + plan.sections[leg.section].headway
        yield track_of(plan, leg), Visit(time, clear, train.name, at)


def stays(train: Train, times: Times) -> Iterator[tuple[str, Visit]]:
    for at in range(1, len(times)):
        arrival = times[at - 1] + train.legs[at - 1].run_time
        yield train.legs[at].origin, Visit(arrival, times[at] + 1, train.name, at)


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
        self._visits: dict[Hashable, list[Visit]] = defaultdict(list)
        for name, own in times.items():
            for place, visit in (
                *runs(plan, plan.trains[name], own),
                *stays(plan.trains[name], own),
            ):
                self._visits[place].append(visit)
        self._longest = {}
        for place, visits in self._visits.items():
            visits.sort()
            self._longest[place] = max(visit.end - visit.start for visit in visits)

    def changed(self, moved: Mapping[str, Times], lifted: Collection[str] = ()) -> "Usage":
        return Usage(self.plan, moved, self, {*moved, *lifted})

    def during(self, place: Hashable, start: int, end: int) -> list[Visit]:
        below = self._under.during(place, start, end) if self._under else ()
        found = [visit for visit in below if visit.train not in self._gone]
        if visits := self._visits.get(place):
            first, last = (bisect_left(visits, (t,)) for t in (start - self._longest[place], end))
            found += [visit for visit in visits[first:last] if visit.end > start]
        return found

    def crowd(self, station: str, stay: Visit, ignored: Collection[str] = ()) -> list[Visit]:
        """The other trains that are there when the station first has no track left for this one."""
        tracks = self.plan.stations[station].tracks
        if tracks is None:
            return []
        others = self.during(station, stay.start, stay.end)
        others = sorted(v for v in others if v.train != stay.train and v.train not in ignored)
        for last in others:
            time = max(last.start, stay.start)
            if len(present := [v for v in others if v.start <= time < v.end]) >= tracks:
                return present
        return []
