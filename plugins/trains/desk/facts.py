"""Key figures, facts about a train, and the timetable of a station."""

from collections.abc import Hashable, Sequence
from functools import partial

from ganttry.engine import Figure, Finish
from ganttry.engine.charts import Listing
from ganttry.engine.words import listed

from ..check import measures
from ..plan import Train
from .charts import lateness
from .crossings import crossings
from .editor import Editor
from .reasons import waits
from .words import hour, measured

STATION_COLUMNS = ("Day", "Arrival", "Departure", "Train", "Class", "From", "To", "Remarks")


def figures(editor: Editor) -> list[Figure]:
    plan, timetable, clock = editor.plan, editor.timetable, editor.plan.clock
    values, trains = measures(plan, timetable), plan.trains.values()
    arrivals = (calls[-1].arrival or 0 for calls in timetable.calls.values() if calls)
    last = clock.show(max(arrivals, default=0))
    found = [Figure("Last arrival" if clock.dated else "Makespan", last, measure="makespan")]
    if any(train.due is not None for train in trains):
        late = sum(lateness(train, timetable) > 0 for train in trains)
        found.append(Figure("Late trains", f"{late} of {len(trains)}", bool(late)))
        delay = measured(clock, values["tardiness"])
        found.append(Figure("Weighted delay", delay, bool(late), "tardiness"))
    else:
        found.append(Figure("Trains", str(len(trains))))
    waited = sum(_waited(editor, plan.trains[name]) for name in editor.times)
    return [*found, Figure("Waiting", clock.show_duration(waited))]


def finishes(editor: Editor) -> list[Finish]:
    plan, timetable = editor.plan, editor.timetable
    return [
        Finish(name, (name,), plan.clock, arrival, lateness(plan.trains[name], timetable) > 0)
        for name, calls in timetable.calls.items()
        if name in plan.trains and calls and (arrival := calls[-1].arrival) is not None
    ]


def describe(editor: Editor, train: Train) -> list[tuple[str, str]]:
    clock, way, facts = editor.plan.clock, train.stations, [("Class", train.category)]
    if times := editor.times.get(train.name):
        arrival, waited = times[-1] + train.legs[-1].run_time, _waited(editor, train)
        facts.append(("Leaves", f"{way[0]}, {clock.show(times[0])}"))
        facts.append(("Reaches", f"{way[-1]}, {clock.show(arrival)}"))
        facts.append(("Journey", clock.show_duration(arrival - times[0])))
        facts.append(("Waits", clock.show_duration(waited) if waited else ""))
    if train.due is not None:
        late = lateness(train, editor.timetable)
        verdict = f", {clock.show_duration(late)} late" if late else ""
        facts.append(("Due", clock.show(train.due) + verdict))
    facts.append(("Weight", f"{float(train.weight):g}" if train.weight != 1 else ""))
    if pins := [leg.origin for leg in train.legs if leg.pinned is not None]:
        facts.append(
            ("Pinned", "All the way" if len(pins) == len(train.legs) else listed(pins, most=4))
        )
    return [(label, text) for label, text in facts if text]


def station_timetables(editor: Editor) -> Listing:
    columns = STATION_COLUMNS if editor.plan.clock.dated else STATION_COLUMNS[1:]
    return Listing("Station", list(editor.plan.stations), columns, partial(_lines, editor))


def calls_at(
    editor: Editor, station: str
) -> list[tuple[int, str, int | None, int | None, tuple[str, ...]]]:
    """In order of time: that, the train, its arrival and departure, and the remaining columns."""
    calls = []
    for name, train in editor.plan.trains.items():
        for where, arrival, departure in editor.timetable.calls.get(name, ()):
            if where == station and (time := departure if arrival is None else arrival) is not None:
                ends = train.legs[0].origin, train.legs[-1].destination
                words = train.category, *ends, remarks(editor, train, station, arrival, departure)
                calls.append((time, name, arrival, departure, words))
    return sorted(calls, key=lambda call: call[:2])


def _lines(editor: Editor, station: str) -> list[tuple[Hashable, Sequence[str]]]:
    clock, lines = editor.plan.clock, list[tuple[Hashable, Sequence[str]]]()
    for time, name, arrival, departure, words in calls_at(editor, station):
        day = [clock.show(time).rpartition(" ")[0]] * clock.dated
        lines.append((name, (*day, hour(clock, arrival), hour(clock, departure), name, *words)))
    return lines


def remarks(
    editor: Editor, train: Train, station: str, arrival: int | None, departure: int | None
) -> str:
    if arrival is None or departure is None:
        late = lateness(train, editor.timetable) if departure is None else 0
        role = "Starts here" if arrival is None else "Ends here"
        return f"{role}, {editor.plan.clock.show_duration(late)} late" if late else role
    role = "Stops" if station in train.stops else "Passes" if arrival == departure else "Waits"
    times = editor.times.get(train.name)
    met = crossings(editor.usage, train.name, times) if times else ()
    return ", ".join([role, *(f"{c.verb} {c.other}" for c in met if c.station == station)])


def _waited(editor: Editor, train: Train) -> int:
    return sum(end - start for _, start, end in waits(train, editor.times[train.name]))
