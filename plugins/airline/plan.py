"""The airline plan and its schedule."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from .day import Day


class Departure(NamedTuple):
    airline: str
    time: Fraction


Departures: TypeAlias = tuple[Departure, ...]


class Flight(NamedTuple):
    """An airline's departures are numbered from 1 in the order of their rows."""

    airline: str
    number: int

    def __str__(self) -> str:
        return f"{self.airline} {self.number}"


class Band(NamedTuple):
    """A stretch of the day with an even `density`: a share of the passengers per unit of time."""

    begin: Fraction
    end: Fraction
    density: Fraction


@dataclass(frozen=True, eq=False)
class AirlinePlan:
    """`demand` covers the day in order. To leave `d` off the ideal time costs `delay_cost` d²."""

    day: Day
    flights: Mapping[str, int]
    demand: tuple[Band, ...]
    pins: Departures = ()
    delay_cost: Fraction = Fraction(1)

    @property
    def scale(self) -> Fraction:
        """What a fare, profit or loss of 1 on a day from 0 to 1 comes to in this plan."""
        return self.delay_cost * self.day.length**2

    @property
    def extensions(self) -> dict[str, str]:
        """The ways in which the plan goes past the paper's game, by name and in words."""
        found = {}
        if len(self.flights) > 2:
            found["airlines"] = "more than two airlines"
        if max(self.flights.values()) > 1:
            found["flights"] = "several flights per airline"
        if len({band.density for band in self.demand}) > 1:
            found["demand"] = "uneven demand"
        return found

    def unpinned(self) -> list[str]:
        """The airline of each flight that no pin holds, in turns."""
        held = Counter(pin.airline for pin in self.pins)
        turns = range(max(self.flights.values()))
        return [a for turn in turns for a, count in self.flights.items() if turn < count - held[a]]

    def free(self, departures: Departures, airlines: Iterable[str]) -> list[int]:
        """The rows of these airlines' departures that no pin holds, in order of time."""
        pins, wanted, rows = Counter(self.pins), set(airlines), []
        for row, departure in enumerate(departures):
            pins[departure] -= 1
            if pins[departure] < 0 and departure.airline in wanted:
                rows.append(row)
        return sorted(rows, key=lambda row: departures[row].time)

    def in_order(self, departures: Iterable[Departure]) -> Departures:
        """By airline, then by time."""
        order = list(self.flights)
        return tuple(sorted(departures, key=lambda each: (order.index(each.airline), each.time)))


def flights_of(departures: Departures) -> list[Flight]:
    """The flight of each row."""
    seen: Counter[str] = Counter()
    flights = []
    for airline, _ in departures:
        seen[airline] += 1
        flights.append(Flight(airline, seen[airline]))
    return flights


def moved(departures: Departures, times: Mapping[int, Fraction]) -> Departures:
    """The departures with new times for some rows."""
    return tuple(Departure(a, times.get(row, time)) for row, (a, time) in enumerate(departures))


def amount(value: Fraction | float) -> str:
    """A fare, a profit or a loss, to four figures."""
    return f"{Decimal(f'{float(value):.4g}'):,f}"
