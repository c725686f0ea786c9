"""Which trips run on which day, and the choice of a date and of routes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from ganttry.engine import InputError, Limits
from ganttry.engine.tables import CellType, Column

from .feed import Feed, Row, as_name

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_RAILWAYS = {2, *range(100, 200), *range(300, 400)}
_ON_RAILS = {0, 1, 5, 7, 12, *range(400, 500), *range(900, 1000), 1400}
_BUSES = {3, 11, *range(200, 300), *range(700, 900)}
_YEAR = 366


class Choice(NamedTuple):
    day: date
    trips: list[Row]
    routes: dict[str, str]
    """The names of those that run on the day, by id."""
    agency: str
    note: str


@dataclass
class _Calendar:
    first: date = date.max
    last: date = date.min
    weekdays: frozenset[int] = frozenset()
    exceptions: dict[date, bool] = field(default_factory=dict)

    def runs(self, day: date) -> bool:
        is_usual = self.first <= day <= self.last and day.weekday() in self.weekdays
        return self.exceptions.get(day, is_usual)

    def days_near(self, day: date) -> Iterator[date]:
        """Among them are its nearest days on either side, unless those are a year away."""
        yield from (added for added, runs in self.exceptions.items() if runs)
        if self.first <= self.last:
            middle = min(max(day, self.first), self.last).toordinal()
            first = max(self.first.toordinal(), middle - _YEAR)
            last = min(self.last.toordinal(), middle + _YEAR)
            yield from _days_on(self.weekdays, first, last).difference(self.exceptions)


@lru_cache(maxsize=256)
def _days_on(weekdays: frozenset[int], first: int, last: int) -> frozenset[date]:
    days = map(date.fromordinal, range(first, last + 1))
    return frozenset(day for day in days if day.weekday() in weekdays)


class Services:
    def __init__(self, feed: Feed) -> None:
        self._feed = feed
        self._routes = {row["route_id"]: row for row in feed.rows("routes.txt", "route_id")}
        self._trips = list(feed.rows("trips.txt", "route_id", "service_id", "trip_id"))
        self._calendars = _calendars(feed, {trip["service_id"] for trip in self._trips})
        for trip in self._trips:
            if trip["route_id"] not in self._routes:
                raise trip.fault("route_id", "is not in routes.txt")

    def questions(self) -> list[tuple[Column, str]]:
        routes = self._usual_routes() or set(self._routes)
        covered = f"The feed covers {self._covered(self._trips)}."
        names = tuple(dict.fromkeys(map(_name, self._routes.values())))
        blank = "Blank for every railway." if self._usual_routes() else f"{self._without_rails()}."
        which = f"One or several, which share their tracks. {blank}"
        return [
            (Column("date", CellType.TIME, covered), str(self._busiest(self._on(routes)))),
            (Column("route", CellType.NAMES, which, choices=names), ""),
        ]

    def choose(self, answers: Mapping[str, str]) -> Choice:
        routes = self._named(answers["route"]) if "route" in answers else self._usual_routes()
        if not routes:
            advice = "To open some as if they ran on tracks, name them: --set route=NAME"
            known = _some(map(_name, self._routes.values()))
            raise InputError(
                f"{self._feed.name}: {self._without_rails()}. {advice}. It has {known}."
            )
        offered = self._on(routes)
        day = self._date(answers["date"]) if "date" in answers else self._busiest(offered)
        trips = [trip for trip in offered if self._calendars[trip["service_id"]].runs(day)]
        if not trips:
            raise InputError(self._no_service(offered, day, answers.get("route")))
        names = {trip["route_id"]: _name(self._routes[trip["route_id"]]) for trip in trips}
        note = f"This is {_show(day)}, on {_some(names.values())}."
        if "date" not in answers:
            note += (
                f" No date was chosen, so it is the first of the busiest days from "
                f"{self._covered(offered)}. Choose with --set date=YYYY-MM-DD."
            )
        if left_out := [_name(row) for id_, row in self._routes.items() if id_ not in routes]:
            note += f" Not taken: {_some(left_out)}."
        return Choice(day, trips, names, self._routes[trips[0]["route_id"]]["agency_id"], note)

    def _usual_routes(self) -> set[str]:
        """The railways or, failing those, whatever runs on rails or, failing that, those that do
        not say what they are."""
        used = {trip["route_id"] for trip in self._trips}
        for types in (set(map(str, _RAILWAYS)), set(map(str, _ON_RAILS)), {""}):
            if found := {id_ for id_ in used if self._routes[id_]["route_type"] in types}:
                return found
        return set()

    def _without_rails(self) -> str:
        types = {self._routes[trip["route_id"]]["route_type"] for trip in self._trips}
        if types and types <= set(map(str, _BUSES)):
            return "This feed has only buses, and no trains"
        return "This feed has no trips on rails"

    def _named(self, text: str) -> set[str]:
        found = set()
        for name in filter(None, map(str.strip, text.split(";"))):
            matches = {
                id_
                for id_, row in self._routes.items()
                if name.casefold() in map(str.casefold, (id_, _name(row), row["route_long_name"]))
            }
            if not matches:
                known = _some(map(_name, self._routes.values()), 30)
                raise InputError(f'{self._feed.name}: there is no route "{name}". It has {known}.')
            found |= matches
        return found

    def _on(self, routes: set[str]) -> list[Row]:
        return [trip for trip in self._trips if trip["route_id"] in routes]

    def _date(self, text: str) -> date:
        with suppress(ValueError):
            day = date.fromisoformat(re.sub(r" \d\d:\d\d$", "", text))
            if Limits.first_year < day.year < Limits.last_year:
                return day
        raise InputError(f'{self._feed.name}: "{text}" is not a date. Write it like 2027-05-03.')

    def _days_near(self, trips: list[Row], day: date) -> set[date]:
        services = {trip["service_id"] for trip in trips}
        days = {near for service in services for near in self._calendars[service].days_near(day)}
        if not days:
            raise InputError(
                f"{self._feed.name}: the calendar gives these routes no trip on any date."
            )
        return days

    def _busiest(self, trips: list[Row]) -> date:
        """Within the feed's first year."""
        first = min(self._days_near(trips, date.min))
        running: Counter[date] = Counter()
        for service, count in Counter(trip["service_id"] for trip in trips).items():
            running.update(dict.fromkeys(self._calendars[service].days_near(first), count))
        return max(
            sorted(day for day in running if (day - first).days < _YEAR), key=running.__getitem__
        )

    def _covered(self, trips: list[Row]) -> str:
        return f"{min(self._days_near(trips, date.min))} to {max(self._days_near(trips, date.max))}"

    def _no_service(self, trips: list[Row], day: date, route: str | None) -> str:
        days = self._days_near(trips, day)
        nearest = min(days, key=lambda other: (abs(other - day), other))
        on, whose = (f" on {route}", "That service") if route else ("", "The feed")
        return (
            f"{self._feed.name}: no train runs{on} on {_show(day)}. {whose} covers "
            f"{self._covered(trips)}, and the nearest day with trains is {_show(nearest)}."
        )


def _calendars(feed: Feed, used: set[str]) -> dict[str, _Calendar]:
    if not feed.has("calendar.txt") and not feed.has("calendar_dates.txt"):
        raise InputError(f"{feed.name}: the feed has neither calendar.txt nor calendar_dates.txt.")
    calendars: dict[str, _Calendar] = defaultdict(_Calendar)
    for row in feed.rows("calendar.txt", "service_id", *_WEEKDAYS, optional=True):
        weekdays = frozenset(at for at, name in enumerate(_WEEKDAYS) if row.whole(name))
        calendars[row["service_id"]] = _Calendar(
            row.date("start_date"), row.date("end_date"), weekdays
        )
    for row in feed.rows("calendar_dates.txt", "service_id", "date", optional=True, only=used):
        if (change := row["exception_type"]) not in ("1", "2"):
            raise row.fault("exception_type", "is neither 1 nor 2")
        calendars[row["service_id"]].exceptions[row.date("date")] = change == "1"
    return calendars


def _name(route: Row) -> str:
    return as_name(route["route_short_name"] or route["route_long_name"] or route["route_id"])


def _show(day: date) -> str:
    return f"{_WEEKDAYS[day.weekday()].capitalize()} {day}"


def _some(names: Iterable[str], most: int = 8) -> str:
    listed = list(dict.fromkeys(names))
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return "; ".join(listed[:most]) + more
