"""The table Feed: the feed's own rows about the trips that were taken, kept for the export.

Each file has a row whose key is `header`. The other keys are:

- in `agency.txt`, `operator` for the agency that Settings names;
- in `routes.txt`, the class that the route became;
- in `stops.txt`, the name and position that its station was given, so that edits can be told;
- in `trips.txt`, the number of its pattern, and its start if `frequencies.txt` repeats it;
- in `stop_times.txt`, the number of a pattern. Trips that differ only in their times share one. In
  place of each time stand the seconds by which it lay after the timetable's.
"""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from ganttry.engine import InputError
from ganttry.engine.tables import Document, Table

from ..tables import FEED
from .feed import Feed, Row
from .runs import Run
from .services import Choice
from .stations import Position, Stations

HEADER, OPERATOR = "header", "operator"

_OWN_FILES = {"agency", "routes", "stops", "trips", "stop_times", "calendar", "calendar_dates"}
_MOST_OTHER_ROWS = 500_000
_Cells: TypeAlias = tuple[str, str, str, str, str]


class Kept(NamedTuple):
    key: str
    train: str
    station: str
    fields: dict[str, str]


def station_key(name: str, position: Position | None) -> str:
    return "; ".join(map(str, (name, *(position or ()))))


def kept_rows(document: Document) -> dict[str, list[Kept]]:
    """By file."""
    headers: dict[str, list[str]] = {}
    found = defaultdict(list)
    rows = sorted(enumerate(FEED.records(document)), key=lambda row: row[1]["key"] != HEADER)
    table = FEED.table(document)
    for number, row in rows:
        if not (file := row["file"]):
            continue
        place = f"{FEED.name}, row {table.number(number)}"
        try:
            cells = next(csv.reader([row["record"]]), [])
        except csv.Error as error:
            raise InputError(f"{place}, record: it is not one row of a file ({error}).") from error
        if not file.endswith(".txt") or "/" in file or "\\" in file:
            raise InputError(f'{place}, file: "{file}" is not a name such as trips.txt.')
        if file not in headers and row["key"] != HEADER:
            raise InputError(f'{place}: no row of {file} has the key "{HEADER}".')
        if (header := headers.setdefault(file, cells)) is not cells:
            fields = defaultdict(str, zip(header, cells, strict=False))
            found[file].append(Kept(row["key"], row["train"], row["station"], fields))
    return found


class Keeper:
    """`left_out` names the files that could not be read, or are too long."""

    def __init__(self, feed: Feed, choice: Choice, runs: Sequence[Run]) -> None:
        self.left_out: list[str] = []
        self._feed, self._choice, self._runs = feed, choice, runs
        self._rows: list[_Cells] = []
        self._files: set[str] = set()
        self._ids: dict[str, set[str]] = defaultdict(set)
        """What is kept, by the column that names it."""

    def table(self, stations: Stations, operator: Row) -> Table:
        self._keep_trips()
        self._keep_stops(stations)
        for row in self._feed.rows("routes.txt", "route_id", only=self._ids["route_id"]):
            self._keep("routes.txt", row, self._choice.routes[row["route_id"]])
            self._ids["agency_id"].add(row["agency_id"] or operator["agency_id"])
        for row in self._feed.rows("agency.txt"):
            if (is_operator := row.cells == operator.cells) or self._is_wanted(row):
                self._keep("agency.txt", row, OPERATOR * is_operator)
        day = f"{self._choice.day:%Y%m%d}"
        self._rows.append(("calendar_dates.txt", HEADER, "", "", "date"))
        self._rows.append(("calendar_dates.txt", "", "", "", day))
        self._keep_other_files()
        return FEED.filled(self._rows)

    def _keep(
        self,
        file: str,
        row: Row,
        key: str = "",
        *,
        train: str = "",
        station: str = "",
        cells: Sequence[str] = (),
    ) -> None:
        if file not in self._files:
            self._files.add(file)
            self._rows.append((file, HEADER, "", "", _record(row.columns)))
        record = _record((cells or row.cells)[at].strip() for at in row.columns.values())
        self._rows.append((file, key, train, station, record))

    def _keep_trips(self) -> None:
        patterns: dict[tuple[tuple[str, ...], ...], str] = {}
        trips = []
        for run in self._runs:
            calls = list(_without_times(run))
            pattern = tuple(cells for *_, cells in calls)
            if (key := patterns.get(pattern)) is None:
                key = patterns[pattern] = str(len(patterns) + 1)
                for station, row, cells in calls:
                    self._keep("stop_times.txt", row, key, station=station, cells=cells)
            trips.append(key if run.trip.repeat is None else f"{key}; {run.trip.repeat}")
        for run, key in zip(self._runs, trips, strict=True):
            self._keep("trips.txt", run.trip.row, key, train=run.name)
            for column in ("trip_id", "route_id", "service_id", "shape_id"):
                self._ids[column].add(run.trip.row[column])

    def _keep_stops(self, stations: Stations) -> None:
        """Those that are served, their parents, and what belongs to either, such as entrances."""
        stops, served = stations.stops, stations.of_stop
        names = {stops[id_]["parent_station"]: name for id_, name in served.items()} | served
        for id_, row in stops.items():
            if name := id_ and names.get(id_):
                key = station_key(name, stations.positions[name])
                self._keep("stops.txt", row, key, station=name)
            elif row["parent_station"] and row["parent_station"] in names:
                self._keep("stops.txt", row)
            else:
                continue
            self._ids["stop_id"].add(id_)
            self._ids["zone_id"].add(row["zone_id"])
        for column in ("origin_id", "destination_id", "contains_id"):
            self._ids[column] = self._ids["zone_id"]

    def _keep_other_files(self) -> None:
        room = _MOST_OTHER_ROWS
        for file in self._feed.files():
            if file.removesuffix(".txt") in _OWN_FILES:
                continue
            try:
                rows = list(islice(filter(self._is_wanted, self._feed.rows(file)), room + 1))
            except InputError:
                self.left_out.append(file)
                continue
            if len(rows) > room:
                self.left_out.append(file)
                continue
            room -= len(rows)
            for row in rows:
                self._keep(file, row)

    def _is_wanted(self, row: Row) -> bool:
        """Unless it names a trip, a stop or the like that is not kept."""
        for column in row.columns:
            ids = self._ids.get(column.removeprefix("from_").removeprefix("to_"))
            if ids is not None and row[column] and row[column] not in ids:
                return False
        return True


def _without_times(run: Run) -> Iterator[tuple[str, Row, tuple[str, ...]]]:
    arrivals = [run.hops[0].departure, *(hop.arrival for hop in run.hops)]
    departures = [*(hop.departure for hop in run.hops), run.hops[-1].arrival]
    columns = run.halts[0].rows[0].row.columns
    trip, arrives, leaves = (columns[c] for c in ("trip_id", "arrival_time", "departure_time"))
    for halt, arrival, departure in zip(run.halts, arrivals, departures, strict=True):
        for row, offsets in halt.rows:
            cells = row.cells.copy()
            cells[trip] = ""
            if halt.times and offsets:
                cells[arrives] = str(halt.times[0] + offsets[0] - arrival)
                cells[leaves] = str(halt.times[1] + offsets[1] - departure)
            yield halt.station, row, tuple(cells)


def _record(cells: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue().removesuffix("\r\n")
