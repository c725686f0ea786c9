"""One day of a feed as the tables of a rail plan, with notes on what had to be assumed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache, partial
from itertools import pairwise
from zoneinfo import ZoneInfo

import networkx

from ganttry.engine import InputError, report_progress
from ganttry.engine.tables import Clock, Document, Table
from ganttry.engine.words import counted, listed

from ..tables import RUN_TIMES, SECTIONS, SETTINGS, STATIONS, STOPS, TIMETABLE, TRAINS
from .feed import Feed, Row, day_begins
from .keeping import Keeper
from .layout import Layout
from .network import Ends, Network, ends_of
from .runs import Run, Runs
from .services import Choice
from .stations import Stations
from .trips import Trips

_Cells = dict[str, object]
_ASSUMED = (
    "GTFS says nothing of tracks, so Stations and Sections assume the least that this timetable "
    "needs. Sections: {tracks}; {signals} with block signals, at the longest headway that the "
    "trains keep. Run times are the published ones, and passing times are interpolated. "
    "Correct those tables from what you know of the line."
)
_TRACK_NOTES = {1: "no trains meet here", 2: "trains meet or overtake here"}


def document_of(feed: Feed, choice: Choice) -> Document:
    def stage(doing: str, first: float, last: float) -> Callable[[float], None]:
        return lambda share: report_progress(first + share * (last - first), doing)

    read = Trips(feed, choice, stage("Reading the trips", 0, 0.35))
    empty = [trip.name for trip in read.all if len(trip.halts) < 2]
    trips = [trip for trip in read.all if len(trip.halts) > 1]
    if not trips:
        raise InputError(f"{feed.name}: no trip on {choice.day} has times at two stations.")
    network, agency = Network(trips, read.stations.positions), _agency(feed, choice)
    runs = Runs(trips, network, stage("Finding the line", 0.35, 0.45))
    layout = Layout(runs.all, network, stage("Finding the tracks that it needs", 0.45, 0.8))
    day = _Day(runs.all, network, layout, read.stations, agency, choice)
    tables = list(day.tables(stage("Making the tables", 0.8, 0.95)))
    keeper = Keeper(feed, choice, runs.all)
    tables.insert(-1, keeper.table(read.stations, agency))
    notes = [choice.note, *day.assumptions()]
    for names, what in (
        (empty, "Left out, for want of two stations"),
        (read.wrapped, "Taken to run into the next day, as their times begin again at midnight"),
        (runs.split, "Split into several trains, as they come to a station twice"),
        (runs.stretched, "Moved by seconds, where two stations have the same published time"),
        (keeper.left_out, "Not kept for an export, as they cannot be read or are too long"),
    ):
        notes += [f"{what}: {listed(names, most=6)}."] * bool(names)
    return Document(tuple(tables), notes=tuple(notes))


def _agency(feed: Feed, choice: Choice) -> Row:
    rows = list(feed.rows("agency.txt", "agency_timezone"))
    if not rows:
        raise InputError(f"{feed.name}, agency.txt: there is no agency, and so no time zone.")
    return next((row for row in rows if row["agency_id"] == choice.agency), rows[0])


class _Day:
    def __init__(
        self,
        runs: list[Run],
        network: Network,
        layout: Layout,
        stations: Stations,
        agency: Row,
        choice: Choice,
    ) -> None:
        self._runs, self._network, self._agency, self._day = runs, network, agency, choice.day
        self._layout, self._passages, self._positions = layout, layout.passages, stations.positions
        self._posts = network.posts()
        order = {station: at for at, station in enumerate(self._posts)}
        pairs = (sorted(ends, key=order.__getitem__) for ends in network.graph.edges)
        self._sections = [(a, b) for a, b in sorted(pairs, key=lambda pair: order[pair[1]])]
        self._usual = self._usual_run_times()
        try:
            self._zone = ZoneInfo(agency["agency_timezone"])
        except (KeyError, ValueError, OSError):
            raise agency.fault("agency_timezone", "is not a time zone") from None
        begins = datetime.fromtimestamp(day_begins(self._day, self._zone), self._zone)
        self._minutes, self._seconds = Clock(begins, 60), Clock(begins, 1)
        self._cell = cache(partial(self._moment, Clock.cell))
        self._iso = cache(partial(self._moment, Clock.iso))

    def tables(self, report: Callable[[float], None]) -> Iterator[Table]:
        small = {SETTINGS: self._settings, STATIONS: self._stations, SECTIONS: self._section_rows}
        for spec, cells in (*small.items(), (TRAINS, self._trains), (RUN_TIMES, self._run_times)):
            report(0)
            yield spec.filled([row.get(column.name) for column in spec.columns] for row in cells())
        for share, spec, rows in ((0.3, STOPS, self._stops), (0.6, TIMETABLE, self._timetable)):
            report(share)
            yield spec.filled(()).with_rows(rows())

    def assumptions(self) -> Iterator[str]:
        sections = [self._layout.section(*ends) for ends in self._sections]
        counts = sorted(Counter(section.tracks for section in sections).items())
        tracks = ", ".join(f"{count} with {counted(width, 'track')}" for width, count in counts)
        signals = sum(section.block_signals for section in sections)
        yield _ASSUMED.format(tracks=tracks, signals=signals or "none")
        if wide := ["–".join(ends) for ends in self._sections if self._tracks(*ends) > 2]:
            yield (
                "Trains run side by side, which may also mean that they are coupled, or that "
                f"their times are rounded. More than two tracks are assumed on "
                f"{listed(wide, most=6)}."
            )

    def _moment(self, write: Callable[[Clock, int], str], seconds: int) -> str:
        clock = self._seconds if seconds % 60 else self._minutes
        return write(clock, seconds // clock.tick)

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
        for station, km in self._posts.items():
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
        return self._layout.section(here, there).tracks

    def _section_rows(self) -> Iterator[_Cells]:
        for here, there in self._sections:
            section = self._layout.section(here, there)
            note = _TRACK_NOTES.get(section.tracks, "trains run side by side here, or coupled")
            yield {
                "from": here,
                "to": there,
                "tracks": section.tracks,
                "run time": _length(self._usual[None, ends_of(here, there)]),
                "headway": _length(section.headway),
                "block signals": "yes" if section.block_signals else None,
                "note": f"Assumed: {note}{'; some follow closely' * section.block_signals}",
            }

    def _usual_run_times(self) -> dict[tuple[str | None, Ends], int]:
        """The commonest: of each class in each direction and, under None, of all trains."""
        each = Counter(
            (run.category, passage.origin, passage.destination, passage.leaves - passage.enters)
            for run in self._runs
            for passage in self._passages[run.name]
        )
        counts: dict[tuple[str | None, Ends], Counter[int]] = defaultdict(Counter)
        for (category, here, there, time), count in each.items():
            for key in ((None, ends_of(here, there)), (category, (here, there))):
                counts[key][time] += count
        return {key: times.most_common(1)[0][0] for key, times in counts.items()}

    def _trains(self) -> Iterator[_Cells]:
        has_choices = not networkx.is_forest(self._network.graph)
        for run in self._runs:
            first, *others = self._passages[run.name]
            yield {
                "train": run.name,
                "from": first.origin,
                "to": run.hops[-1].way[-1],
                "via": "; ".join(passage.origin for passage in others if has_choices),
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
                here, there = passage.origin, passage.destination
                time = passage.leaves - passage.enters
                if time != self._usual[run.category, (here, there)]:
                    yield {"train": run.name, "from": here, "to": there, "run time": _length(time)}

    def _stops(self) -> Iterator[tuple[str, ...]]:
        for run in self._runs:
            for (before, after), halt in zip(pairwise(run.hops), run.halts[1:], strict=False):
                if halt.is_stop:
                    dwell = _length(after.departure - before.arrival)
                    yield run.name, halt.station, dwell, self._cell(after.departure)

    def _timetable(self) -> Iterator[tuple[str, ...]]:
        for train, passages in self._passages.items():
            arrival = ""
            for passage in passages:
                yield train, passage.origin, arrival, self._iso(passage.enters)
                arrival = self._iso(passage.leaves)
            yield train, passages[-1].destination, arrival, ""


@cache
def _length(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes} min {rest} s".removeprefix("0 min ") if rest else str(minutes)
