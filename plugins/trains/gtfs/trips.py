"""The day's trips as they are published, in seconds from the beginning of the day."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine import InputError, Limits

from .feed import Feed, Row
from .services import Choice
from .stations import Stations

_MOST_TRAINS = 20_000
_COLUMNS = ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence")


class Halt(NamedTuple):
    """A row of `stop_times.txt`. Only the first and the last must have times."""

    station: str
    times: tuple[int, int] | None
    is_stop: bool
    travelled: float | None


class Trip(NamedTuple):
    name: str
    category: str
    halts: tuple[Halt, ...]


def read_trips(feed: Feed, choice: Choice) -> tuple[list[Trip], Stations]:
    rows: dict[str, list[Row]] = {trip["trip_id"]: [] for trip in choice.trips}
    chosen = (row for row in feed.rows("stop_times.txt", *_COLUMNS) if row["trip_id"] in rows)
    for count, row in enumerate(chosen, 1):
        _refuse_over(Limits.operations, count, feed, "calls at stations")
        rows[row["trip_id"]].append(row)
    stations = Stations(feed, {row["stop_id"] for theirs in rows.values() for row in theirs})
    repeats = defaultdict(list)
    for row in feed.rows("frequencies.txt", "trip_id", optional=True):
        repeats[row["trip_id"]].append(row)
    numbers = Counter(trip["trip_short_name"] for trip in choice.trips)
    trips: list[Trip] = []
    calls = 0
    for row in choice.trips:
        id_, number = row["trip_id"], row["trip_short_name"]
        if id_ not in rows:
            raise row.fault("trip_id", "is listed twice")
        name = number if number and numbers[number] == 1 else id_
        trip = Trip(name, choice.routes[row["route_id"]], _halts(rows.pop(id_), stations))
        for each in _repeated(trip, repeats[id_]) if repeats[id_] and trip.halts else [trip]:
            trips.append(each)
            calls += len(each.halts)
            _refuse_over(_MOST_TRAINS, len(trips), feed, "trains")
            _refuse_over(Limits.operations, calls, feed, "calls at stations")
    return trips, stations


def _refuse_over(limit: int, count: int, feed: Feed, things: str) -> None:
    if count > limit:
        raise InputError(f"{feed.name}: over {limit:,} {things}. Choose fewer routes.")


def _halts(rows: list[Row], stations: Stations) -> tuple[Halt, ...]:
    rows.sort(key=lambda row: row.whole("stop_sequence"))
    halts: list[Halt] = []
    latest = 0
    for row in rows:
        if row["stop_id"] not in stations.of_stop:
            raise row.fault("stop_id", "is not in stops.txt")
        times = _times(row, latest, is_needed=row is rows[0] or row is rows[-1])
        latest = times[1] if times else latest
        station = stations.of_stop[row["stop_id"]]
        if halts and halts[-1].station == station:
            before = halts.pop().times
            times = (before[0], times[1]) if before and times else before or times
        is_stop = not row["pickup_type"] == row["drop_off_type"] == "1"
        halts.append(Halt(station, times, is_stop, row.number("shape_dist_traveled")))
    return tuple(halts)


def _times(row: Row, latest: int, *, is_needed: bool) -> tuple[int, int] | None:
    columns = [column for column in ("arrival_time", "departure_time") if row[column]]
    if not columns and is_needed:
        raise row.fault("arrival_time", "is blank at one end of a trip")
    for column in columns:
        if row.seconds(column) < latest:
            raise row.fault(column, "is earlier than the time before it")
        latest = row.seconds(column)
    return (row.seconds(columns[0]), latest) if columns else None


def _repeated(trip: Trip, rows: list[Row]) -> Iterator[Trip]:
    assert trip.halts[0].times is not None
    for row in rows:
        if not (headway := row.whole("headway_secs")):
            raise row.fault("headway_secs", "must be more than 0")
        for start in range(row.seconds("start_time"), row.seconds("end_time"), headway):
            shift = start - trip.halts[0].times[1]
            halts = (
                halt._replace(times=halt.times and (halt.times[0] + shift, halt.times[1] + shift))
                for halt in trip.halts
            )
            name = f"{trip.name} {start // 3600:02}:{start // 60 % 60:02}"
            yield Trip(name, trip.category, tuple(halts))
