"""The line: its stations, and its sections with their closures and run times."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

from ganttry.engine import Place
from ganttry.engine.tables import Reader, Record

from ..plan import Section, Station
from ..tables import CLOSURES, RUN_TIMES, SECTIONS, STATIONS

Ends = tuple[str, str]


@dataclass
class Line:
    stations: dict[str, Station]
    sections: dict[Ends, Section] = field(default_factory=dict)
    run_times: dict[tuple[str, str], dict[Ends, Record]] = field(default_factory=dict)
    """The rows of Run times, by `("class", name)` or `("train", name)` and then by direction."""

    def section(self, here: str, there: str) -> Section | None:
        return self.sections.get((here, there)) or self.sections.get((there, here))

    def run_time(self, section: Section, way: Ends, category: str, train: str = "") -> int:
        for whose in (("train", train), ("class", category)):
            rows = self.run_times.get(whose)
            if rows and (row := rows.get(way) or rows.get((way[1], way[0]))):
                return int(row["run time"])
        return section.run_time

    def knows(self, row: Record, *columns: str) -> bool:
        """Whether the row is sound, and these of its cells name stations."""
        for column in filter(row.__getitem__, columns):
            row.known(column, row[column], self.stations, "station")
        return row.ok


def read_line(reader: Reader) -> Line | None:
    """None if the sections have faults, since every train's way would then be in doubt."""
    line = Line({name: _station(row) for name, row in reader.named(STATIONS).items()})
    rows, is_listed = reader.rows(SECTIONS), bool(line.stations)
    if not rows and not reader.failed:
        reader.complain(Place(SECTIONS.name), "add at least one section between two stations.")
    for row in rows:
        _add_stations(line, row, is_listed)
        _add_section(line, row)
    if not rows or not all(row.ok for row in rows):
        return None
    _add_closures(reader, line)
    _add_run_times(reader, line)
    return line


def _station(row: Record) -> Station:
    north = row.attempt("latitude", partial(_degrees, 90))
    east = row.attempt("longitude", partial(_degrees, 180))
    position = None if north is None or east is None else (north, east)
    km = None if row["km"] is None else float(row["km"])
    return Station(row["station"], km, row["tracks"], position)


def _degrees(most: int, text: str) -> float:
    try:
        if abs(degrees := float(text.replace(",", ".").replace("−", "-"))) <= most:
            return degrees
    except ValueError:
        pass
    raise ValueError(f"is not a number of degrees from -{most} to {most}")


def _add_stations(line: Line, row: Record, is_listed: bool) -> None:
    for column in ("from", "to"):
        if (name := row[column]) and name not in line.stations:
            line.stations[name] = Station(name)
            if is_listed:
                cause = f'"{name}" is not in Stations, so it holds any number of trains.'
                row.complain(column, cause, warning=True)


def _add_section(line: Line, row: Record) -> None:
    ends, tracks = (row["from"], row["to"]), row.get("tracks", 1)
    headway, has_signals = row.get("headway", 0), row["block signals"] == "yes"
    if not tracks:
        row.complain("tracks", "a section has at least 1 track. To shut it, use Closures.")
    if row.ok and has_signals and not headway:
        row.complain("headway", "with block signals, say how closely trains may follow.")
    _need_time(row)
    if row.ok and ends[0] == ends[1]:
        row.complain("to", f'the section begins and ends at "{ends[0]}".')
    elif row.ok and (twin := line.section(*ends)):
        row.complain("to", f"{twin} is listed twice. One row serves both directions.")
    elif row.ok:
        line.sections[ends] = Section(
            ends, tracks, row["run time"], headway, block_signals=has_signals
        )


def _need_time(row: Record) -> None:
    if row["run time"] == 0:
        row.complain("run time", "a run time must be more than 0.")


def _section_of(line: Line, row: Record) -> Section | None:
    if not line.knows(row, "from", "to"):
        return None
    here, there = row["from"], row["to"]
    section = line.section(here, there)
    if section is None:
        beside = ", ".join(end for e in line.sections if here in e for end in e if end != here)
        hint = f" Next to {here}: {beside}." if beside else ""
        row.complain("to", f"there is no section between {here} and {there}.{hint}")
    return section


def _add_closures(reader: Reader, line: Line) -> None:
    closures = defaultdict(list)
    for row in reader.rows(CLOSURES):
        if section := _section_of(line, row):
            if row["end"] <= row["start"]:
                row.complain("end", f'"{row.text("end")}" is not after the start.')
            closures[section.ends].append((row["start"], row["end"]))
    for ends, times in closures.items():
        line.sections[ends] = line.sections[ends]._replace(closures=tuple(sorted(times)))


def _add_run_times(reader: Reader, line: Line) -> None:
    for row in reader.rows(RUN_TIMES):
        _need_time(row)
        column = "train" if row["train"] else "class"
        if not row[column]:
            row.complain(column, "name a class or a train.")
        if section := _section_of(line, row):
            rows = line.run_times.setdefault((column, row[column]), {})
            if rows.setdefault((row["from"], row["to"]), row) is not row:
                row.complain(column, f"{row[column]} has two run times for {section}.")
            elif column == "class":
                by_class = {row[column]: row["run time"], **section.run_times}
                line.sections[section.ends] = section._replace(run_times=by_class)
