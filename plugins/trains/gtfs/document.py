"""One day of a feed as the tables of a rail plan, with notes on what had to be assumed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from functools import cache, partial
from itertools import pairwise
from zoneinfo import ZoneInfo

import networkx

from ganttry.engine import InputError
from ganttry.engine.tables import Clock, Document, Table, TableSpec
from ganttry.engine.words import listed

from ..tables import RUN_TIMES, SECTIONS, SETTINGS, STATIONS, STOPS, TIMETABLE, TRAINS
from .feed import Feed, Row, day_begins
from .layout import Layout
from .network import Ends, Network, ends_of
from .runs import Runs
from .services import Choice
from .stations import Stations
from .trips import read_trips

_Cells = dict[str, object]
_ASSUMED = (
    "GTFS says nothing of tracks, so Stations and Sections assume the least that this timetable "
    "needs: {double} of {sections} sections double, {signals} signals between stations, and no "
    "headway. Run times are the published ones, and passing times are interpolated. "
    "Correct those tables from what you know of the line."
)


def document_of(feed: Feed, choice: Choice) -> Document:
    trips, stations = read_trips(feed, choice)
    empty = [trip.name for trip in trips if len(trip.halts) < 2]
    trips = [trip for trip in trips if len(trip.halts) > 1]
    if not trips:
        raise InputError(f"{feed.name}: no trip on {choice.day} has times at two stations.")
    network = Network(trips, stations.positions)
    runs = Runs(trips, network)
    day = _Day(runs, network, stations, _agency(feed, choice), choice)
    notes = [choice.note, *day.assumptions()]
    for names, what in (
        (empty, "Left out, for want of two stations"),
        (runs.split, "Split into several trains, as they come to a station twice"),
        (runs.stretched, "Moved by seconds, where two stations have the same published time"),
    ):
        notes += [f"{what}: {listed(names, most=6)}."] * bool(names)
    return Document(day.tables(), notes=tuple(notes))


def _agency(feed: Feed, choice: Choice) -> Row:
    rows = list(feed.rows("agency.txt", "agency_timezone"))
    if not rows:
        raise InputError(f"{feed.name}, agency.txt: there is no agency, and so no time zone.")
    return next((row for row in rows if row["agency_id"] == choice.agency), rows[0])


class _Day:
    def __init__(
        self, runs: Runs, network: Network, stations: Stations, agency: Row, choice: Choice
    ) -> None:
        self._runs, self._network, self._agency, self._day = runs.all, network, agency, choice.day
        self._positions = stations.positions
        self._layout = Layout(runs.all, network)
        self._passages = self._layout.passages
        self._posts = network.posts()
        order = {station: at for at, station in enumerate(self._posts)}
        pairs = (sorted(ends, key=order.__getitem__) for ends in network.graph.edges)
        self._sections = [(a, b) for a, b in sorted(pairs, key=lambda pair: order[pair[1]])]
        self._usual = self._usual_run_times()
        try:
            self._zone = ZoneInfo(agency["agency_timezone"])
        except (KeyError, ValueError, OSError):
            raise agency.fault("agency_timezone", "is not a time zone") from None
        self._cell = cache(partial(self._moment, Clock.cell))
        self._iso = cache(partial(self._moment, Clock.iso))

    def tables(self) -> tuple[Table, ...]:
        return (
            _table(SETTINGS, self._settings()),
            _table(STATIONS, self._stations()),
            _table(SECTIONS, self._blocks()),
            _table(TRAINS, self._trains()),
            _table(RUN_TIMES, self._run_times()),
            _table(STOPS, self._stops()),
            _table(TIMETABLE, self._timetable()),
        )

    def assumptions(self) -> Iterator[str]:
        signals = sum(len(self._layout.points(*ends)) - 2 for ends in self._sections)
        double, sections = len(self._layout.double), len(self._sections)
        yield _ASSUMED.format(double=double, sections=sections, signals=signals or "no")
        if not self._layout.is_clear:
            yield (
                "Some trains run closer than two tracks allow, perhaps coupled or on further "
                "tracks. They are shown as published, and listed as conflicts."
            )

    def _moment(self, write: Callable[[Clock, int], str], seconds: int) -> str:
        begins = datetime.fromtimestamp(day_begins(self._day, self._zone), self._zone)
        tick = 1 if seconds % 60 else 60
        return write(Clock(begins, tick), seconds // tick)

    def _settings(self) -> Iterator[_Cells]:
        values = {
            "name": f"{self._agency['agency_name']} {self._day}".strip(),
            "start": self._cell(self._runs[0].hops[0].departure // 3600 * 3600),
            "timezone": self._zone.key,
            "operator": self._agency["agency_name"],
            "website": self._agency["agency_url"],
        }
        return ({"setting": name, "value": value} for name, value in values.items())

    def _stations(self) -> Iterator[_Cells]:
        needed, graph = self._layout.station_tracks(), self._network.graph
        leading_to = defaultdict(list)
        for here, there in self._sections:
            leading_to[there].append(here)
        for station, km in self._posts.items():
            for before in leading_to[station]:
                signals = self._layout.points(before, station)[1:-1]
                step = (km - self._posts[before]) / (len(signals) + 1)
                for number, signal in enumerate(signals, 1):
                    yield {
                        "station": signal,
                        "km": f"{self._posts[before] + number * step:.2f}",
                        "tracks": max(needed[signal], self._tracks(before, station)),
                        "note": "Assumed: trains follow or overtake each other here",
                    }
            beside = (self._tracks(station, neighbour) for neighbour in graph[station])
            north, east = self._positions[station] or (None, None)
            yield {
                "station": station,
                "km": f"{km:.2f}",
                "tracks": max(needed[station], *beside) if station in needed else None,
                "latitude": north,
                "longitude": east,
                "note": "Tracks assumed" if station in needed else "No train passes through",
            }

    def _tracks(self, here: str, there: str) -> int:
        return 2 if ends_of(here, there) in self._layout.double else 1

    def _blocks(self) -> Iterator[_Cells]:
        for ends in self._sections:
            tracks = self._tracks(*ends)
            note = "Assumed: trains meet here" if tracks > 1 else "Assumed: no trains meet here"
            for here, there in pairwise(self._layout.points(*ends)):
                time = _length(self._usual[None, ends_of(here, there)])
                cells = {"tracks": tracks, "run time": time, "headway": 0, "note": note}
                yield {"from": here, "to": there, **cells}

    def _usual_run_times(self) -> dict[tuple[str | None, Ends], int]:
        """The commonest: of each class in each direction and, under None, of all trains."""
        counts: dict[tuple[str | None, Ends], Counter[int]] = defaultdict(Counter)
        for run in self._runs:
            for passage in self._passages[run.name]:
                way = passage.here, passage.there
                for key in ((None, ends_of(*way)), (run.category, way)):
                    counts[key][passage.leaves - passage.enters] += 1
        return {key: times.most_common(1)[0][0] for key, times in counts.items()}

    def _trains(self) -> Iterator[_Cells]:
        has_choices = not networkx.is_forest(self._network.graph)
        for run in self._runs:
            first, *others = self._passages[run.name]
            yield {
                "train": run.name,
                "from": first.here,
                "to": run.hops[-1].way[-1],
                "via": "; ".join(passage.here for passage in others if has_choices),
                "class": run.category,
                "earliest": self._cell(first.enters),
                "due": self._cell(run.hops[-1].arrival),
            }

    def _run_times(self) -> Iterator[_Cells]:
        for (category, (here, there)), time in self._usual.items():
            back = self._usual.get((category, (there, here)), time)
            if category and {time, back} != {self._usual[None, ends_of(here, there)]}:
                yield {"class": category, "from": here, "to": there, "run time": _length(time)}
        for run in self._runs:
            for passage in self._passages[run.name]:
                here, there, time = passage.here, passage.there, passage.leaves - passage.enters
                if time != self._usual[run.category, (here, there)]:
                    yield {"train": run.name, "from": here, "to": there, "run time": _length(time)}

    def _stops(self) -> Iterator[_Cells]:
        for run in self._runs:
            for before, after in pairwise(run.hops):
                if after.way[0] in run.stops:
                    yield {
                        "train": run.name,
                        "station": after.way[0],
                        "dwell": _length(after.departure - before.arrival),
                        "earliest": self._cell(after.departure),
                    }

    def _timetable(self) -> Iterator[_Cells]:
        for train, passages in self._passages.items():
            arrival = None
            for passage in passages:
                times = {"arrival": arrival, "departure": self._iso(passage.enters)}
                yield {"train": train, "station": passage.here, **times}
                arrival = self._iso(passage.leaves)
            yield {"train": train, "station": passages[-1].there, "arrival": arrival}


def _table(spec: TableSpec, rows: Iterable[_Cells]) -> Table:
    return spec.filled([row.get(column.name) for column in spec.columns] for row in rows)


def _length(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes} min {rest} s".removeprefix("0 min ") if rest else str(minutes)
