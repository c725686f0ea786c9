"""A timetable as a GTFS feed of one day.

What the table Feed has kept is written back, with the plan's times and edits. Anything else is made
from the plan: each class is a route, and where a train has no stop, its times are given with nobody
getting on or off.
"""

import csv
import io
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from ganttry.engine import InputError, Study
from ganttry.engine.tables import Reader

from ..plan import RailPlan, Station, Timetable, Train
from ..reading import read_settings
from .feed import PLACEHOLDER, day_begins
from .keeping import OPERATOR, Kept, kept_rows, station_key
from .stations import KM_PER_DEGREE
from .trip_export import Fields, TripWriter, unused

_RAIL = "2"
_OPEN_SEA = (-20.0, -20.0)


def write_feed(study: Study, path: Path) -> None:
    if gap := _gap(study.plan, study.schedule):
        raise InputError(f"{path.name}: {gap}")
    files = _Export(study).files()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as feed:
        for name, rows in files.items():
            if rows:
                feed.writestr(name, _text(rows))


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


def _text(rows: Sequence[Fields]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(column for row in rows for column in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


class _Export:
    def __init__(self, study: Study) -> None:
        self._plan: RailPlan = study.plan
        self._timetable: Timetable = study.schedule
        self._settings = read_settings(Reader(study.document, study.kind.tables))
        self._kept = kept_rows(study.document)
        zone = self._plan.clock.zone
        self._zone = zone if isinstance(zone, ZoneInfo) else ZoneInfo("Etc/UTC")

    def files(self) -> dict[str, list[Fields]]:
        day, agencies = self._day(), list(self._agencies())
        stops, stop_ids = self._stops()
        routes, route_ids = self._routes(agencies)
        offset = int(self._plan.clock.moment(0).timestamp()) - day_begins(day, self._zone)
        writer = TripWriter(self._plan, self._timetable, self._kept, stop_ids, route_ids, offset)
        files = {file: [row.fields for row in rows] for file, rows in self._kept.items()}
        services = dict.fromkeys(trip["service_id"] for trip in writer.trips)
        trip_ids = {"", *(trip["trip_id"] for trip in writer.trips)}
        for rows in files.values():
            rows[:] = [
                row for row in rows if all(row[c] in trip_ids for c in row if c.endswith("trip_id"))
            ]
        return files | {
            "agency.txt": agencies,
            "calendar_dates.txt": [
                {"service_id": service, "date": f"{day:%Y%m%d}", "exception_type": "1"}
                for service in services
            ],
            "routes.txt": routes,
            "stops.txt": stops,
            "trips.txt": writer.trips,
            "stop_times.txt": writer.stop_times,
            "frequencies.txt": writer.frequencies,
        }

    def _day(self) -> date:
        """The one that was imported, if the first train still runs on it."""
        calls = self._timetable.calls
        first = self._plan.clock.moment(min(calls[n][0].departure or 0 for n in self._plan.trains))
        day = first.astimezone(self._zone).date()
        day -= timedelta(first.timestamp() < day_begins(day, self._zone))
        before = day - timedelta(1)
        imported = [row.fields["date"] for row in self._kept["calendar_dates.txt"]]
        return before if imported == [f"{before:%Y%m%d}"] else day

    def _agencies(self) -> Iterator[Fields]:
        blank = {"agency_id": "1", "agency_name": self._plan.name or "Railway"}
        new = Kept(OPERATOR, "", "", blank | {"agency_url": "https://example.com"})
        for row in self._kept["agency.txt"] or [new]:
            fields = row.fields | {"agency_timezone": self._zone.key}
            for column, setting in (("agency_name", "operator"), ("agency_url", "website")):
                if row.key == OPERATOR and self._settings[setting]:
                    fields[column] = self._settings[setting]
            yield fields

    def _routes(self, agencies: list[Fields]) -> tuple[list[Fields], dict[str, str]]:
        """And each train's. It keeps its own route for as long as it keeps its class."""
        routes = [row.fields for row in self._kept["routes.txt"]]
        classes = {row.fields["route_id"]: row.key for row in self._kept["routes.txt"]}
        of_class = {category: id_ for id_, category in classes.items()}
        own = {row.train: row.fields["route_id"] for row in self._kept["trips.txt"]}
        ids = {}
        for name, train in self._plan.trains.items():
            if (category := train.category or "Train") not in of_class:
                id_ = of_class[category] = unused(category, {*classes, *of_class.values()})
                agency = {"route_id": id_, "agency_id": agencies[0].get("agency_id", "")}
                names = {"route_short_name": "", "route_long_name": category}
                routes.append(agency | names | {"route_type": _RAIL})
            is_own = name in own and classes.get(own[name]) == category
            ids[name] = own[name] if is_own else of_class[category]
        return routes, ids

    def _stops(self) -> tuple[list[Fields], dict[str, str]]:
        """And one of each station at which trains can call."""
        stations, stops, ids = self._plan.stations, [], dict[str, str]()
        for row in self._kept["stops.txt"]:
            stops.append(row.fields | _edits(row, stations.get(row.station)))
            if row.fields.get("location_type", "") in ("", "0"):
                ids.setdefault(row.station, row.fields["stop_id"])
        taken = {stop["stop_id"] for stop in stops}
        served = {station for train in self._plan.trains.values() for station in train.stations}
        for number, (name, station) in enumerate(stations.items()):
            if name in served and name not in ids:
                ids[name] = unused(name, taken)
                taken.add(ids[name])
                stops.append({"stop_id": ids[name], "stop_name": name} | _place(station, number))
        return stops, ids


def _edits(stop: Kept, station: Station | None) -> Fields:
    """What the planner has changed of the stop's station."""
    if station is None:
        return {}
    name = stop.key.partition(";")[0]
    edits = {} if name == station.name else {"stop_name": station.name}
    if station.position and station_key(name, station.position) != stop.key:
        edits |= _place(station, 0)
        if stop.fields["stop_desc"] != PLACEHOLDER:
            del edits["stop_desc"]
    return edits


def _place(station: Station, number: int) -> Fields:
    """GTFS requires positions, so stations without one are strung out where no railway is."""
    south = (number if station.km is None else station.km) / KM_PER_DEGREE % 60
    north, east = station.position or (_OPEN_SEA[0] - south, _OPEN_SEA[1])
    note = "" if station.position else PLACEHOLDER
    return {"stop_desc": note, "stop_lat": f"{north:.6f}", "stop_lon": f"{east:.6f}"}
