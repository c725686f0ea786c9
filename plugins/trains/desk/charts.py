"""The space-time diagram, and the Gantt chart of who occupies which track."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ganttry.engine.charts import Bar, Gantt, Mark, Paths, Row
from ganttry.engine.words import counted

from ..check import Conflict
from ..plan import RailPlan, Section, Timetable, Train
from .corridors import Corridor, positions, sections_of
from .words import hour


def lateness(train: Train, timetable: Timetable) -> int:
    calls = timetable.calls.get(train.name)
    arrival = calls[-1].arrival if calls else None
    return 0 if arrival is None or train.due is None else max(0, arrival - train.due)


def diagram(plan: RailPlan, timetable: Timetable, line: Corridor, found: list[Conflict]) -> Paths:
    dues = [
        Mark(train.due, f"Due {hour(plan.clock, train.due)}", name, train.legs[-1].destination)
        for name, train in plan.trains.items()
        if train.due is not None
    ]
    gaps = [
        Row(str(section), section.closures, "Single track" if section.tracks == 1 else "")
        for section in sections_of(plan, line)
    ]
    return Paths(
        plan.clock,
        [Row(station, note=_tracks(plan, station)) for station in line],
        diagram_bars(plan, timetable, line, plan.trains),
        marks=[*dues, *alerts(plan, found)],
        positions=positions(plan, line),
        gaps=gaps,
        tracks=[section.tracks for section in sections_of(plan, line)],
    )


def diagram_bars(
    plan: RailPlan, timetable: Timetable, line: Corridor, names: Iterable[str]
) -> list[Bar]:
    shown = {*pairwise(line), *pairwise(line[::-1])}
    return [bar for bar in _runs(plan, timetable, names) if (bar.row, bar.to_row) in shown]


def alerts(plan: RailPlan, found: Iterable[Conflict]) -> Iterator[Mark]:
    for text, _, place, start, end in found:
        row = place if isinstance(place, str) else str(plan.sections[place])
        yield Mark((start + end) // 2, text, "", row, alert=True)


def occupation(plan: RailPlan, timetable: Timetable, lines: Iterable[Corridor]) -> Gantt:
    bars = occupation_bars(plan, timetable, plan.trains)
    span = max((bar.end for bar in bars), default=1) - min((bar.start for bar in bars), default=0)
    busy: dict[str, int] = {}
    for bar in bars:
        busy[bar.row] = busy.get(bar.row, 0) + bar.end - bar.start
    rows: dict[str, Row] = {}
    for line in lines:
        for station, section in zip(line, [*sections_of(plan, line), None], strict=True):
            if station in busy:
                rows[station] = Row(station, note=_tracks(plan, station))
            for origin in sorted(section.ends, key=line.index) if section else ():
                assert section
                name = _track_name(section, origin)
                note = _equipment(section) or f"{busy.get(name, 0) / (span or 1):.0%}"
                rows[name] = Row(name, section.closures, note)
    return Gantt(plan.clock, list(rows.values()), bars)


def occupation_bars(plan: RailPlan, timetable: Timetable, names: Iterable[str]) -> list[Bar]:
    """A train that passes a station takes a track for an instant, which shows if tracks count."""
    bars: list[Bar] = []
    for run in _runs(plan, timetable, names):
        last = bars[-1] if bars and bars[-1].item == run.item else None
        if last and last.end + (plan.stations[run.row].tracks is None) <= run.start:
            bars.append(run._replace(start=last.end, end=run.start, to_row="", pinned=False))
        section = plan.sections.get((run.row, run.to_row)) or plan.sections[run.to_row, run.row]
        bars.append(run._replace(row=_track_name(section, run.row), to_row=""))
    return bars


def section_at(plan: RailPlan, row: str | None) -> Section | None:
    """The one that a row of either chart stands for."""
    for section in plan.sections.values():
        if row in (str(section), *(_track_name(section, end) for end in section.ends)):
            return section
    return None


def _runs(plan: RailPlan, timetable: Timetable, names: Iterable[str]) -> Iterator[Bar]:
    """As the timetable has them, right or wrong."""
    for name in names:
        train = plan.trains[name]
        legs = {(leg.origin, leg.destination): leg for leg in train.legs}
        late = lateness(train, timetable) > 0
        for (here, _, start), (there, end, _) in pairwise(timetable.calls.get(name, ())):
            if (leg := legs.get((here, there))) and start is not None and end is not None:
                pinned = leg.pinned is not None
                yield Bar(
                    name,
                    here,
                    start,
                    end,
                    name,
                    train.category,
                    late=late,
                    pinned=pinned,
                    to_row=there,
                )


def _track_name(section: Section, origin: str) -> str:
    if section.is_two_way:
        return str(section)
    return " → ".join(section.ends if origin == section.ends[0] else section.ends[::-1])


def _equipment(section: Section) -> str:
    """Of a row of the occupation chart that holds several trains at once."""
    tracks = [counted(section.usable_tracks, "track")] * (section.usable_tracks > 1)
    return ", ".join(tracks + ["signals"] * section.block_signals)


def _tracks(plan: RailPlan, station: str) -> str:
    tracks = plan.stations[station].tracks
    return "" if tracks is None else counted(tracks, "track")
