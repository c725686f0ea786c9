"""The trains: each one's way, with its stops and pins."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import islice, pairwise

from ganttry.engine import Limits
from ganttry.engine.tables import Reader, Record, TableSpec
from ganttry.engine.words import did_you_mean

from ..plan import Leg, Train
from ..tables import PINS, STOPS, TRAINS
from .line import Ends, Line
from .routes import NoPathError, Routes

_MOST_CLASSES_COMPARED = 100
"""Looking for a similar name is slow."""

_ByStation = dict[str, Record]


def read_trains(reader: Reader, line: Line) -> tuple[dict[str, Train], dict[str, Ends]]:
    """Those that have a path, and those that have none."""
    rows = reader.named(TRAINS)
    stops, pins = (_by_train(reader, spec, rows, line) for spec in (STOPS, PINS))
    _check_run_times(line, rows)
    _check_classes(line, rows)
    routes = Routes(line)
    trains, stranded = {}, {}
    runs = 0
    for name, row in rows.items():
        try:
            way = _way(row, line, routes)
        except NoPathError as error:
            stranded[name] = (error.args[0], error.args[1])
            continue
        if way and (runs := runs + len(way) - 1) > Limits.operations:
            limit = f"{Limits.operations:,} runs over a section"
            row.complain("train", f"with {name}, the trains pass the limit of {limit}.")
            break
        if way:
            _check_calls(name, way, stops[name], pins[name])
            trains[name] = _train(row, line, way, stops[name], pins[name])
    return trains, stranded


def _by_train(
    reader: Reader, spec: TableSpec, trains: Mapping[str, Record], line: Line
) -> dict[str, _ByStation]:
    found: dict[str, _ByStation] = defaultdict(dict)
    for row in reader.rows(spec):
        if line.knows(row, "station") and row.known("train", row["train"], trains, "train"):
            station = row["station"] or trains[row["train"]]["from"]
            if found[row["train"]].setdefault(station, row) is not row:
                row.complain("station", f"{row['train']} at {station} is listed twice.")
    return found


def _check_run_times(line: Line, trains: Mapping[str, Record]) -> None:
    classes = {row["class"] for row in trains.values()}
    for (column, name), rows in line.run_times.items():
        first = next(iter(rows.values()))
        if column == "train":
            first.known(column, name, trains, "train")
        elif name not in classes:
            first.complain(column, f'no train is of the class "{name}".', warning=True)


def _check_classes(line: Line, trains: Mapping[str, Record]) -> None:
    """A class needs no run times, but one that nearly has them is likely a slip of the hand."""
    timed: defaultdict[str, list[str]] = defaultdict(list)
    for column, name in line.run_times:
        if column == "class":
            timed[_digits(name)].append(name)
    firsts: dict[str, Record] = {}
    for row in trains.values():
        firsts.setdefault(row.get("class", ""), row)
    for name, row in islice(firsts.items(), _MOST_CLASSES_COMPARED):
        is_untimed = name and ("class", name) not in line.run_times
        if is_untimed and (hint := did_you_mean(name, timed[_digits(name)])):
            cause = f'"{name}" is not in Run times, so it takes the run times of the sections.'
            row.complain("class", cause + hint, warning=True)


def _digits(name: str) -> str:
    """Classes with other numbers, such as RE 10 and RE 11, are meant to differ."""
    return "".join(filter(str.isdigit, name))


def _way(row: Record, line: Line, routes: Routes) -> list[str] | None:
    for station in row.get("via", ()):
        row.known("via", station, line.stations, "station")
    if not line.knows(row, "from", "to"):
        return None
    advice = "Make it two trains, one out and one back."
    if row["from"] == row["to"]:
        row.complain("to", f"{row['train']} starts and ends at {row['to']}. {advice}")
        return None
    way = routes.through((row["from"], *row.get("via", ()), row["to"]), row.get("class", ""))
    if twice := [station for station, visits in Counter(way).items() if visits > 1]:
        row.complain("via", f"{row['train']} would come to {twice[0]} twice. {advice}")
        return None
    return way


def _check_calls(train: str, way: list[str], stops: _ByStation, pins: _ByStation) -> None:
    on_the_way = set(way)
    for station, row in (*stops.items(), *pins.items()):
        if station not in on_the_way:
            cause = f"{station} is not on the way of {train} from {way[0]} to {way[-1]}."
            row.complain("station", f'{cause} To send it there, use "via" in Trains.')
    ends_here = f"{train} ends at {way[-1]}, so it has no departure there."
    if pin := pins.get(way[-1]):
        pin.complain("station", ends_here)
    if (stop := stops.get(way[-1])) and stop["earliest"] is not None:
        stop.complain("earliest", ends_here, warning=True)


def _train(row: Record, line: Line, way: list[str], stops: _ByStation, pins: _ByStation) -> Train:
    name, category = row["train"], row.get("class", "")
    legs: list[Leg] = []
    for here, there in pairwise(way):
        section, stop = line.section(here, there), stops.get(here)
        assert section is not None
        run_time = line.run_time(section, (here, there), category, name)
        dwell = stop.get("dwell", 0) if stop and legs else 0
        earliest = max(
            0, stop.get("earliest", 0) if stop else 0, 0 if legs else row["earliest"] or 0
        )
        pinned = pins[here]["departure"] if here in pins else None
        legs.append(Leg(here, there, section.ends, run_time, dwell, earliest, pinned))
    return Train(name, tuple(legs), category, row["due"], row.get("weight", 1), frozenset(stops))
