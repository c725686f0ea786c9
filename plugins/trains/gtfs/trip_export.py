"""Trains as the rows of `trips.txt`, `stop_times.txt` and `frequencies.txt`.

The trains that an import made of one trip become that trip again, unless edits have parted them.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from itertools import accumulate, count, pairwise
from typing import NamedTuple, TypeAlias

from ganttry.engine import InputError

from ..plan import RailPlan, Timetable, Train
from ..tables import FEED
from .feed import as_name, seconds_of
from .keeping import Kept
from .trips import is_stop

Fields: TypeAlias = dict[str, str]


class _Call(NamedTuple):
    """Times are in seconds of the feed's day."""

    fields: Fields
    arrival: int
    departure: int


class _Trip(NamedTuple):
    train: str
    fields: Fields
    calls: list[_Call]


def unused(wanted: str, taken: Container[str]) -> str:
    names = (f"{wanted} ({number})" if number > 1 else wanted for number in count(1))
    return next(name for name in names if name not in taken)


class TripWriter:
    def __init__(
        self,
        plan: RailPlan,
        timetable: Timetable,
        kept: Mapping[str, list[Kept]],
        stop_ids: Mapping[str, str],
        route_ids: Mapping[str, str],
        offset: int,
    ) -> None:
        """`stop_ids` are by station and `route_ids` by train. The plan starts `offset` seconds
        into the feed's day."""
        self.trips: list[Fields] = []
        self.stop_times: list[Fields] = []
        self.frequencies: list[Fields] = []
        self._plan, self._timetable, self._offset = plan, timetable, offset
        self._stop_ids, self._route_ids = stop_ids, route_ids
        self._is_imported = bool(kept["trips.txt"])
        self._patterns: dict[str, dict[str, list[Fields]]] = defaultdict(dict)
        for row in kept["stop_times.txt"]:
            self._patterns[row.key].setdefault(row.station, []).append(row.fields)
        repeats = defaultdict(list)
        for row in kept["frequencies.txt"]:
            repeats[row.fields["trip_id"]].append(row.fields)
        own = {row.train: row for row in kept["trips.txt"] if row.train in plan.trains}
        imported = self._imported(list(own.values()))
        self._ids = set(imported)
        for id_, trips in imported.items():
            if _is_repeated(trips, repeats[id_]):
                self.frequencies += repeats[id_]
                self._write(trips[0], id_)
                continue
            for number, trip in enumerate(trips):
                self._write(trip, None if number else id_)
        for name, train in plan.trains.items():
            if name not in own:
                names = {
                    "trip_id": name,
                    "trip_short_name": name,
                    "trip_headsign": train.stations[-1],
                }
                fields = {"route_id": route_ids[name], "service_id": "day"} | names
                self._write(_Trip(name, fields, self._calls(train, {})))
        if any("timepoint" in row for row in self.stop_times):
            for fields in self.stop_times:
                fields.setdefault("timepoint", "1")

    def _imported(self, rows: list[Kept]) -> dict[str, list[_Trip]]:
        """By the id that they had. A trip that was split is joined again."""
        parts: dict[tuple[str, str], list[_Trip]] = defaultdict(list)
        for row in rows:
            pattern, _, start = row.key.partition(";")
            calls = self._calls(self._plan.trains[row.train], self._patterns[pattern])
            edits = {"route_id": self._route_ids[row.train]}
            if _is_renamed(row):
                edits["trip_short_name"] = row.train
            trip = _Trip(row.train, row.fields | edits, calls)
            before = parts[row.fields["trip_id"], start]
            if before and (joined := _joined(before[-1], trip)):
                before[-1] = joined
            else:
                before.append(trip)
        found: dict[str, list[_Trip]] = defaultdict(list)
        for (id_, _), trips in parts.items():
            found[id_] += trips
        return found

    def _calls(self, train: Train, pattern: Mapping[str, list[Fields]]) -> list[_Call]:
        stops = {train.stations[0], *train.stops, train.stations[-1]}
        kms = [""] * len(train.stations) if self._is_imported else _travelled(self._plan, train)
        calls = []
        for call, km in zip(self._timetable.calls[train.name], kms, strict=True):
            times = [self._offset + t * self._plan.clock.tick for t in call[1:] if t is not None]
            stops_here, is_end = call.station in stops, len(times) == 1
            boarding = dict.fromkeys(("pickup_type", "drop_off_type"), str(int(not stops_here)))
            if rows := pattern.get(call.station):
                is_edited = (
                    not is_end and any(is_stop(defaultdict(str, row)) for row in rows) != stops_here
                )
                edits = boarding if is_edited else {}
                calls += [_timed(row | edits, times[0], times[-1]) for row in rows]
            elif stops_here or not pattern:
                place = {"stop_id": self._stop_ids[call.station], "stop_sequence": ""}
                fields = place | boarding | {"shape_dist_traveled": km}
                calls.append(_Call(fields, times[0], times[-1]))
        return calls

    def _write(self, trip: _Trip, id_: str | None = None) -> None:
        if id_ is None:
            id_ = unused(trip.train, self._ids)
            self._ids.add(id_)
        self.trips.append(trip.fields | {"trip_id": id_})
        numbers = [call.fields["stop_sequence"] for call in trip.calls]
        if not all(map(str.isdecimal, numbers)) or numbers != sorted(numbers, key=int):
            numbers = [str(number + 1) for number in range(len(numbers))]
        latest = 0
        for (fields, arrival, departure), number in zip(trip.calls, numbers, strict=True):
            times = max(latest, arrival), (latest := max(latest, arrival, departure))
            first = {
                "trip_id": id_,
                "arrival_time": _time(times[0]),
                "departure_time": _time(latest),
            }
            self.stop_times.append(first | fields | first | {"stop_sequence": number})


def _is_renamed(trip: Kept) -> bool:
    """An import names a train by its number or its id, and may add to that."""
    names = (as_name(trip.fields.get(column, "")) for column in ("trip_short_name", "trip_id"))
    return not any(name and f"{trip.train} ".startswith(f"{name} ") for name in names)


def _timed(fields: Fields, arrival: int, departure: int) -> _Call:
    """A time that the feed left blank is marked as an estimate."""
    if not fields["arrival_time"]:
        return _Call(fields | {"timepoint": "0"}, arrival, departure)
    try:
        after = int(fields["arrival_time"]), int(fields["departure_time"])
    except ValueError:
        cause = "in the rows of stop_times.txt, each time must be a whole number of seconds"
        raise InputError(f"{FEED.name}: {cause}.") from None
    return _Call(fields, arrival + after[0], departure + after[1])


def _joined(first: _Trip, second: _Trip) -> _Trip | None:
    """Both have the rows of the station at which the one ends and the other starts."""
    *earlier, end = first.calls
    number = end.fields["stop_sequence"]
    for at, call in enumerate(second.calls):
        is_joint = number and call.fields["stop_sequence"] == number
        if is_joint and first.fields == second.fields and end.arrival <= call.departure:
            joint = end._replace(departure=call.departure)
            return first._replace(calls=[*earlier, joint, *second.calls[at + 1 :]])
    return None


def _is_repeated(trips: list[_Trip], frequencies: list[Fields]) -> bool:
    """Whether they are alike, and are just those that the rows of `frequencies.txt` give."""

    def shape(trip: _Trip) -> object:
        start = trip.calls[0].departure
        return trip.fields, [
            (fields, came - start, left - start) for fields, came, left in trip.calls
        ]

    starts = sorted(start for row in frequencies for start in _starts(row))
    is_on_time = starts == sorted(trip.calls[0].departure for trip in trips)
    return is_on_time and all(shape(trip) == shape(trips[0]) for trip in trips)


def _starts(frequency: Fields) -> Iterator[int]:
    first, end = seconds_of(frequency["start_time"]), seconds_of(frequency["end_time"])
    headway = int(frequency["headway_secs"]) if frequency["headway_secs"].isdecimal() else 0
    if first is not None and end is not None and headway:
        yield from range(first, end, headway)


def _time(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _travelled(plan: RailPlan, train: Train) -> list[str]:
    """Blank unless every station has a km of its own."""
    posts = [km for name in train.stations if (km := plan.stations[name].km) is not None]
    lengths = [round(abs(there - here), 3) for here, there in pairwise(posts)]
    if len(lengths) < len(train.legs) or not all(lengths):
        return [""] * len(train.stations)
    return [f"{km:.3f}" for km in accumulate(lengths, initial=0.0)]
