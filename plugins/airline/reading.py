"""Tables to a plan, and to its departures."""

import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from itertools import pairwise

from ganttry.engine import Place
from ganttry.engine.tables import CellType, Reader, Record, Table, TableSpec

from .day import Day
from .plan import AirlinePlan, Band, Departure, Departures
from .tables import AIRLINES, DEMAND, DEPARTURES, PINS, SETTINGS

_MOST_FLIGHTS = 120
_MOST_ROWS = 300
"""Of Demand and of Departures. Exact fares take time by the square of either."""
_CLOCK = re.compile(r"([0-4]?\d):([0-5]\d)(?::00)?")


def read_plan(reader: Reader) -> AirlinePlan | None:
    settings = reader.settings(SETTINGS)
    if (delay_cost := Fraction(settings.get("delay cost", 1))) == 0:
        settings.complain("delay cost", "it must be above 0, or no flight is better than another.")
    day, flights = _day(reader, settings), _flights(reader)
    if day is None:
        return None
    return AirlinePlan(day, flights, _demand(reader, day), _pins(reader, day, flights), delay_cost)


def read_departures(plan: AirlinePlan, reader: Reader) -> Departures | None:
    """Unknown airlines and times outside the day are kept, for the checker and the repair."""
    rows = _few_rows(reader, DEPARTURES)
    times = ((row, _time(reader, row, "departure", plan.day.clock)) for row in rows)
    return tuple(Departure(row["airline"], at) for row, at in times if at is not None) or None


def written(spec: TableSpec, day: Day, departures: Departures) -> Table:
    rows = ((airline, day.cell(time)) for airline, time in departures)
    return spec.filled(rows)


def _few_rows(reader: Reader, spec: TableSpec) -> list[Record]:
    if len(rows := reader.rows(spec)) <= _MOST_ROWS:
        return rows
    cause = f"there are {len(rows):,} rows, and the limit is {_MOST_ROWS}."
    reader.complain(Place(spec.name), cause)
    return []


def _time(reader: Reader, row: Record, column: str, clock: bool) -> Fraction | None:
    return row.attempt(column, _clock_time if clock else partial(_number, reader))


def _clock_time(text: str) -> Fraction:
    if not (match := _CLOCK.fullmatch(text)):
        raise ValueError("is not a time of day in whole minutes. Write it like 07:30")
    return int(match[1]) + Fraction(int(match[2]), 60)


def _number(reader: Reader, text: str) -> Fraction:
    if ":" in text:
        raise ValueError('is a time of day, so the settings "opens" and "closes" must be too')
    return Fraction(reader.parse(CellType.NUMBER, text))


def _day(reader: Reader, settings: Record) -> Day | None:
    ends = ("opens", "closes")
    clock = any(":" in settings.text(end) for end in ends)
    for end in ends:
        if clock and not settings.text(end):
            settings.complain(end, f'add the setting "{end}", as a time of day.')
    opens, closes = (_time(reader, settings, end, clock) for end in ends)
    day = Day(opens or Fraction(0), Fraction(1) if closes is None else closes, clock)
    if settings.ok and day.length <= 0:
        hint = " Write 01:00 of the next day as 25:00." if clock else ""
        settings.complain("closes", f"it must close after it opens, {day.show(day.opens)}.{hint}")
    elif settings.ok and clock and day.length > 24:
        settings.complain("closes", "the airport's day is at most 24 hours long.")
    return day if settings.ok else None


def _flights(reader: Reader) -> dict[str, int]:
    flights: dict[str, int] = {}
    for name, row in reader.named(AIRLINES).items():
        flights[name] = row.get("flights", 1)
        if row["flights"] == 0:
            row.complain("flights", "an airline has at least one flight. Or delete the row.")
    if len(flights) < 2 and not reader.failed:
        cause = "add at least two airlines: a fare is the margin over the nearest rival."
        reader.complain(Place(AIRLINES.name), cause)
    if (total := sum(flights.values())) > _MOST_FLIGHTS:
        cause = f"there are {total:,} flights in all, and the limit is {_MOST_FLIGHTS}."
        reader.complain(Place(AIRLINES.name), cause)
    return flights


def _in_day(reader: Reader, row: Record, column: str, day: Day) -> Fraction | None:
    time = _time(reader, row, column, day.clock)
    if time is not None and not day.opens <= time <= day.closes:
        hours = f"{day.show(day.opens)} to {day.show(day.closes)}"
        row.complain(column, f'"{row.text(column)}" is outside the airport\'s day, {hours}.')
    return time


def _demand(reader: Reader, day: Day) -> tuple[Band, ...]:
    rows = _few_rows(reader, DEMAND)
    bands = [band for row in rows if (band := _band(reader, row, day))]
    total = sum(band.density * (band.end - band.begin) for band in bands)
    if rows and not total and all(row.ok for row in rows):
        reader.complain(Place(DEMAND.name), "every share is 0, so nobody wants to fly.")
    if not total:
        return (Band(day.opens, day.closes, 1 / day.length),)
    edges = sorted({day.opens, day.closes, *(edge for band in bands for edge in band[:2])})
    return tuple(
        Band(begin, end, Fraction(sum(b.density for b in bands if b.begin <= begin < b.end), total))
        for begin, end in pairwise(edges)
    )


def _band(reader: Reader, row: Record, day: Day) -> Band | None:
    begin, end = (_in_day(reader, row, column, day) for column in ("from", "to"))
    begin, end = day.opens if begin is None else begin, day.closes if end is None else end
    if row.ok and end <= begin:
        row.complain("to", f"it must be after {day.show(begin)}, where the row begins.")
    return Band(begin, end, row["share"] / (end - begin)) if row.ok else None


def _pins(reader: Reader, day: Day, flights: Mapping[str, int]) -> Departures:
    pins: list[Departure] = []
    held: Counter[str] = Counter()
    for row in reader.rows(PINS):
        name, time = row["airline"], _in_day(reader, row, "departure", day)
        if row.ok and time is not None and row.known("airline", name, flights, "airline"):
            held[name] += 1
            pins.append(Departure(name, time))
            if held[name] > flights[name]:
                row.complain("airline", f"{name} has more pins than flights. Delete one.")
    return tuple(pins)
