"""The rail plan and its timetable: typed, immutable, and in ticks of the plan's clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ganttry.engine import Number, Objective
from ganttry.engine.tables import Clock


class Station(NamedTuple):
    """A train takes one of the `tracks` from its arrival to its departure, both instants included,
    except at its own two ends. None is unlimited."""

    name: str
    km: float | None = None
    tracks: int | None = None
    position: tuple[float, float] | None = None
    """Latitude and longitude."""


class Section(NamedTuple):
    """An even number of `tracks` is divided between the directions, and an odd number serves both.

    A train that is on a track over `[departure, arrival)` keeps others off it until
    `arrival + headway`. With `block_signals` it only keeps them from each end for `headway`, which
    is then more than 0: trains on one track pass both ends in the same order.

    No train is in the section during a closure. `run_times` are by class, where they differ.
    """

    ends: tuple[str, str]
    tracks: int
    run_time: int
    headway: int = 0
    closures: tuple[tuple[int, int], ...] = ()
    run_times: Mapping[str, int] = {}
    block_signals: bool = False

    def __str__(self) -> str:
        return "–".join(self.ends)

    @property
    def is_two_way(self) -> bool:
        """Whether trains of both directions use the same tracks."""
        return self.tracks % 2 == 1

    @property
    def usable_tracks(self) -> int:
        """How many a train can choose from."""
        return self.tracks if self.is_two_way else self.tracks // 2

    def tracks_from(self, origin: str) -> "Tracks":
        return self.ends, "" if self.is_two_way else origin


Tracks: TypeAlias = tuple[tuple[str, str], str]
"""The tracks that some trains share: a section, and their origin if they serve one direction."""


class Leg(NamedTuple):
    """A train's way over one section, which takes exactly `run_time`: it waits only in stations.

    It leaves `origin` at least `dwell` after its arrival there, not before `earliest`, and at
    `pinned` if that is set. `section` is a key of the plan's sections.
    """

    origin: str
    destination: str
    section: tuple[str, str]
    run_time: int
    dwell: int = 0
    earliest: int = 0
    pinned: int | None = None


@dataclass(frozen=True)
class Train:
    """It has at least one leg, and comes to no station twice."""

    name: str
    legs: tuple[Leg, ...]
    category: str = ""
    """Its class."""
    due: int | None = None
    weight: Number = 1
    stops: frozenset[str] = frozenset()
    """Where it has a row in Stops, however short the stay."""

    @property
    def stations(self) -> tuple[str, ...]:
        return (self.legs[0].origin, *(leg.destination for leg in self.legs))


@dataclass(frozen=True)
class RailPlan:
    """Its measures are `makespan`, the last arrival, and `tardiness`, weight times time late."""

    name: str
    clock: Clock
    objective: Objective
    stations: Mapping[str, Station]
    sections: Mapping[tuple[str, str], Section]
    """By their `ends`."""
    trains: Mapping[str, Train] = field(default_factory=dict)
    stranded: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """The trains that have no path, each with two of its stations that nothing joins. They are not
    among `trains`."""
    keeps_order: bool = True
    """Whether a repair lets the queue slide, rather than move as few trains as it can."""

    def measure(self, ticks: Number) -> Number:
        """Ticks in the unit of measures and bounds, which is the minute in a dated plan."""
        value = Fraction(ticks * self.clock.tick, 60)
        return value.numerator if value.denominator == 1 else value


class Call(NamedTuple):
    """A train at a station. It has no arrival at its origin, and no departure at its end."""

    station: str
    arrival: int | None
    departure: int | None


@dataclass(frozen=True)
class Timetable:
    """Each train's calls, in the order in which it makes them."""

    calls: Mapping[str, tuple[Call, ...]]


def calls_of(train: Train, departures: Sequence[int]) -> tuple[Call, ...]:
    """The calls of a train that sets out on each of its legs at these times."""
    arrivals = [time + leg.run_time for time, leg in zip(departures, train.legs, strict=True)]
    return tuple(map(Call, train.stations, [None, *arrivals], [*departures, None]))
