"""A plain line: like trains from both ends of a single track, all ready at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..plan import Leg, RailPlan, Station, Timetable, Train, calls_of


class Departures(NamedTuple):
    """For each train of either direction, when it sets out on each of its legs."""

    up: Sequence[Sequence[int]]
    down: Sequence[Sequence[int]]


@dataclass(frozen=True)
class PlainLine:
    """Stations and sections are in the order of the up trains. The two ends have unlimited
    tracks, as no train takes one there."""

    stations: tuple[Station, ...]
    run_times: tuple[int, ...]
    up: tuple[Train, ...]
    down: tuple[Train, ...]

    @property
    def has_loops(self) -> bool:
        """Whether trains can cross anywhere between the ends."""
        return any(station.tracks != 1 for station in self.stations[1:-1])

    def mirrored(self) -> "PlainLine":
        return PlainLine(self.stations[::-1], self.run_times[::-1], self.down, self.up)

    def timetable(self, departures: Departures) -> Timetable:
        pairs = zip((*self.up, *self.down), (*departures.up, *departures.down), strict=True)
        return Timetable({train.name: calls_of(train, times) for train, times in pairs})

    def makespan(self, departures: Departures) -> int:
        return max(
            [times[-1] + self.run_times[-1] for times in departures.up]
            + [times[-1] + self.run_times[0] for times in departures.down]
        )


def plain_line(plan: RailPlan) -> PlainLine | None:
    """None unless the plan is such a line, whatever its objective, and all can run.

    Up is the direction with more trains.
    """
    trains = plan.trains.values()
    if not trains or plan.stranded or not all(_runs_plainly(plan, train) for train in trains):
        return None
    if any(s.tracks > 1 or s.headway or s.closures for s in plan.sections.values()):
        return None
    first = next(iter(trains))
    origin, *between, end = first.stations
    line = PlainLine(
        stations=(Station(origin), *(plan.stations[name] for name in between), Station(end)),
        run_times=tuple(leg.run_time for leg in first.legs),
        up=tuple(train for train in trains if train.legs[0].origin == origin),
        down=tuple(train for train in trains if train.legs[0].origin == end),
    )
    if any(station.tracks == 0 for station in line.stations):
        return None
    return line if len(line.up) >= len(line.down) else line.mirrored()


def _runs_plainly(plan: RailPlan, train: Train) -> bool:
    """Over every section, in the section's own run time, and with no rule for its departures."""
    return len(train.legs) == len(plan.sections) and all(
        leg == Leg(leg.origin, leg.destination, leg.section, plan.sections[leg.section].run_time)
        for leg in train.legs
    )
