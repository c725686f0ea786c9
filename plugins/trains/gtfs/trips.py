"""The day's trips as they are published, in seconds from the beginning of the day."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ganttry.engine import InputError, Limits

from .feed import Feed, Row
from .services import Choice
from .stations import Stations

_MOST_TRAINS = 20_000
_DAY = 24 * 3600
_COLUMNS = ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence")


class StopTime(NamedTuple):
    """A row of `stop_times.txt`, with its two times counted from those of its halt."""

    row: Row
    offsets: tuple[int, int] | None


class Halt(NamedTuple):
    """A trip at a station. Only the first and the last must have times."""

    station: str
    times: tuple[int, int] | None
    is_stop: bool
    travelled: float | None
    rows: tuple[StopTime, ...]
    """Several if it goes from one platform to another."""


class Trip(NamedTuple):
    name: str
    category: str
    halts: tuple[Halt, ...]
    row: Row
    repeat: int | None = None
    """When it starts, if it is one of several that `frequencies.txt` makes of a row."""


class Trips:
    """`wrapped` names those whose times begin again at midnight."""

    def __init__(self, feed: Feed, choice: Choice, report: Callable[[float], None]) -> None:
        rows: dict[str, list[Row]] = {trip["trip_id"]: [] for trip in choice.trips}
        chosen = feed.rows("stop_times.txt", *_COLUMNS, only=rows, report=lambda at: report(at / 2))
        for count, row in enumerate(chosen, 1):
            _refuse_over(Limits.operations, count, feed, "calls at stations")
            rows[row["trip_id"]].append(row)
        self.stations = Stations(feed, {row["stop_id"] for each in rows.values() for row in each})
        self.all: list[Trip] = []
        self.wrapped: list[str] = []
        repeats = defaultdict(list)
        for row in feed.rows("frequencies.txt", "trip_id", optional=True):
            repeats[row["trip_id"]].append(row)
        numbers = Counter(trip["trip_short_name"] for trip in choice.trips)
        calls = 0
        for count, row in enumerate(choice.trips):
            report((1 + count / len(choice.trips)) / 2)
            id_, number = row["trip_id"], row["trip_short_name"]
            if id_ not in rows:
                raise row.fault("trip_id", "is listed twice")
            name = number if number and numbers[number] == 1 else id_
            trip = Trip(name, choice.routes[row["route_id"]], self._halts(name, rows.pop(id_)), row)
            for each in _repeated(trip, repeats[id_]) if repeats[id_] and trip.halts else [trip]:
                self.all.append(each)
                calls += len(each.halts)
                _refuse_over(_MOST_TRAINS, len(self.all), feed, "trains")
                _refuse_over(Limits.operations, calls, feed, "calls at stations")

    def _halts(self, name: str, rows: list[Row]) -> tuple[Halt, ...]:
        rows.sort(key=lambda row: row.whole("stop_sequence"))
        halts: list[Halt] = []
        latest = 0
        for row in rows:
            if (station := self.stations.of_stop.get(row["stop_id"])) is None:
                raise row.fault("stop_id", "is not in stops.txt")
            if times := self._times(name, row, latest):
                latest = times[1]
            elif row is rows[0] or row is rows[-1]:
                raise row.fault("arrival_time", "is blank at one end of a trip")
            own = (StopTime(row, times and (0, 0)),)
            halt = Halt(station, times, is_stop(row), row.number("shape_dist_traveled"), own)
            halts.append(
                _joined(halts.pop(), halt) if halts and halts[-1].station == station else halt
            )
        return tuple(halts)

    def _times(self, name: str, row: Row, latest: int) -> tuple[int, int] | None:
        """A time over half a day before the last one is on the next day."""
        times = []
        for column in ("arrival_time", "departure_time"):
            if row[column]:
                time = row.seconds(column)
                if time < latest - _DAY // 2:
                    time += _DAY
                    self.wrapped += [name] * (name not in self.wrapped[-1:])
                if time < latest:
                    raise row.fault(column, "is earlier than the time before it")
                times.append(latest := time)
        return (times[0], latest) if times else None


def is_stop(row: Row | Mapping[str, str]) -> bool:
    """Whether anybody can get on or off."""
    return not row["pickup_type"] == row["drop_off_type"] == "1"


def _joined(first: Halt, second: Halt) -> Halt:
    known = [halt.times for halt in (first, second) if halt.times]
    times = (known[0][0], known[-1][1]) if known else None
    rows = []
    for halt in (first, second):
        for row, offsets in halt.rows:
            if times and halt.times and offsets:
                arrival, departure = (halt.times[at] + offsets[at] - times[at] for at in (0, 1))
                rows.append(StopTime(row, (arrival, departure)))
            else:
                rows.append(StopTime(row, None))
    return Halt(
        first.station, times, first.is_stop or second.is_stop, second.travelled, tuple(rows)
    )


def _refuse_over(limit: int, count: int, feed: Feed, things: str) -> None:
    if count > limit:
        raise InputError(f"{feed.name}: over {limit:,} {things}. Choose fewer routes.")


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
            yield Trip(name, trip.category, tuple(halts), trip.row, start)
