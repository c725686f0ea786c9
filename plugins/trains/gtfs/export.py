"""A timetable as a GTFS feed of one day.

Each class is a route. Where a train has no stop, its times are given with nobody getting on or off.
"""

import csv
import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import accumulate, pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

from ganttry.engine import InputError, Study
from ganttry.engine.tables import Reader

from ..plan import RailPlan, Timetable, Train
from ..reading import read_settings
from .feed import PLACEHOLDER, day_begins
from .stations import KM_PER_DEGREE

_Rows = Iterator[Sequence[object]]
_RAIL = 2
_OPEN_SEA = (-20.0, -20.0)


def write_feed(study: Study, path: Path) -> None:
    plan, timetable = study.plan, study.schedule
    if gap := _gap(plan, timetable):
        raise InputError(f"{path.name}: {gap}")
    settings = read_settings(Reader(study.document, study.kind.tables))
    zone = plan.clock.zone if isinstance(plan.clock.zone, ZoneInfo) else ZoneInfo("Etc/UTC")
    first = plan.clock.moment(min(timetable.calls[name][0].departure for name in plan.trains))
    day = first.astimezone(zone).date()
    day -= timedelta(first.timestamp() < day_begins(day, zone))
    operator = settings.get("operator", plan.name or "Railway")
    agency = ("1", operator, settings.get("website", "https://example.com"), zone.key)
    offset = int(plan.clock.moment(0).timestamp()) - day_begins(day, zone)
    files = {
        "agency": [("agency_id", "agency_name", "agency_url", "agency_timezone"), agency],
        "calendar_dates": _dates(day),
        "routes": _routes(plan),
        "stops": _stops(plan),
        "trips": _trips(plan),
        "stop_times": _stop_times(plan, timetable, offset),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as feed:
        for name, rows in files.items():
            feed.writestr(f"{name}.txt", _text(rows))


def objection(plan: object) -> str | None:
    if plan is None:
        return "a GTFS feed takes a rail plan whose tables have no faults."
    if not isinstance(plan, RailPlan):
        return "a .zip file is a GTFS feed, and takes a rail plan. Use .xlsx or .ganttry."
    if not plan.clock.dated:
        return 'a GTFS feed needs dates. Add the setting "start", such as 2027-05-03 05:00.'
    return None if plan.trains else "the plan has no trains to write."


def _gap(plan: RailPlan, timetable: Timetable | None) -> str | None:
    """Trains may be in conflict with each other, as a published timetable's often seem to be."""
    if timetable is None:
        return "there is no timetable to write. Solve the plan first."
    for name in (*plan.stranded, *plan.trains):
        if name in plan.stranded or not _is_whole(plan.trains[name], timetable):
            return f"the times of {name} are missing or out of order. Repair the timetable first."
    return None


def _is_whole(train: Train, timetable: Timetable) -> bool:
    calls = timetable.calls.get(train.name, ())
    times = [time for call in calls for time in (call.arrival, call.departure)][1:-1]
    known = [time for time in times if time is not None]
    return tuple(call.station for call in calls) == train.stations and times == sorted(known)


def _text(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _dates(day: date) -> _Rows:
    yield "service_id", "date", "exception_type"
    yield "day", f"{day:%Y%m%d}", 1


def _route(train: Train) -> str:
    return train.category or "Train"


def _routes(plan: RailPlan) -> _Rows:
    yield "route_id", "agency_id", "route_short_name", "route_long_name", "route_type"
    for route in dict.fromkeys(map(_route, plan.trains.values())):
        yield route, "1", "", route, _RAIL


def _stops(plan: RailPlan) -> _Rows:
    """GTFS requires positions, so stations without one are strung out where no railway is."""
    yield "stop_id", "stop_name", "stop_desc", "stop_lat", "stop_lon"
    served = {station for train in plan.trains.values() for station in train.stations}
    for number, (name, station) in enumerate(plan.stations.items()):
        if name in served:
            south = (number if station.km is None else station.km) / KM_PER_DEGREE % 60
            north, east = station.position or (_OPEN_SEA[0] - south, _OPEN_SEA[1])
            yield name, name, "" if station.position else PLACEHOLDER, f"{north:.6f}", f"{east:.6f}"


def _trips(plan: RailPlan) -> _Rows:
    yield "route_id", "service_id", "trip_id", "trip_short_name", "trip_headsign"
    for name, train in plan.trains.items():
        yield _route(train), "day", name, name, train.stations[-1]


def _stop_times(plan: RailPlan, timetable: Timetable, offset: int) -> _Rows:
    def clock_time(ticks: int) -> str:
        minutes, seconds = divmod(offset + ticks * plan.clock.tick, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"

    yield (
        *("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"),
        *("pickup_type", "drop_off_type", "shape_dist_traveled"),
    )
    for name, train in plan.trains.items():
        stops = {train.stations[0], *train.stops, train.stations[-1]}
        calls = zip(timetable.calls[name], _travelled(plan, train), strict=True)
        for number, (call, km) in enumerate(calls, 1):
            times = [
                clock_time(time) for time in (call.arrival, call.departure) if time is not None
            ]
            passes = int(call.station not in stops)
            yield name, times[0], times[-1], call.station, number, passes, passes, km


def _travelled(plan: RailPlan, train: Train) -> list[str]:
    """Blank unless every station has a km of its own."""
    posts = [km for name in train.stations if (km := plan.stations[name].km) is not None]
    lengths = [round(abs(there - here), 3) for here, there in pairwise(posts)]
    if len(lengths) < len(train.legs) or not all(lengths):
        return [""] * len(train.stations)
    return [f"{km:.3f}" for km in accumulate(lengths, initial=0.0)]
