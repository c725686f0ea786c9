"""Reports: the timetable of each station and each train, and the late trains."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from datetime import date
from functools import partial

from ganttry.engine.charts import Listing

from .charts import lateness
from .editor import Editor
from .facts import STATION_COLUMNS, calls_at, remarks
from .reasons import about

_Value = str | float | date
_Line = tuple[Hashable, Sequence[_Value]]


def _stations(editor: Editor) -> Listing:
    clock = editor.plan.clock

    def lines(station: str) -> Iterator[_Line]:
        for time, name, arrival, departure, words in calls_at(editor, station):
            day = [clock.moment(time).date()] if clock.dated else []
            yield name, (*day, _when(editor, arrival), _when(editor, departure), name, *words)

    columns, stations = STATION_COLUMNS[not clock.dated :], list(editor.plan.stations)
    return Listing("Station", stations, columns, lambda at: list(lines(at)), grouped=clock.dated)


def _trains(editor: Editor) -> Listing:
    columns = ("Station", "Arrival", "Departure", "Remarks")
    return Listing("Train", list(editor.plan.trains), columns, partial(_journey, editor))


def _journey(editor: Editor, name: str) -> list[_Line]:
    train, when = editor.plan.trains[name], partial(_when, editor)
    return [
        (name, (at, when(comes), when(goes), remarks(editor, train, at, comes, goes)))
        for at, comes, goes in editor.timetable.calls.get(name, ())
    ]


def _late_trains(editor: Editor) -> Listing:
    clock, lines = editor.plan.clock, list[_Line]()
    late = Counter(
        {n: lateness(train, editor.timetable) for n, train in editor.plan.trains.items()}
    )
    for name, by in (+late).most_common():
        train = editor.plan.trains[name]
        times = _when(editor, train.due), _when(editor, (train.due or 0) + by)
        why = "\n".join(reason.text for each in about(editor, train) for reason in each.reasons)
        length = clock.show_duration(by) if clock.dated else by
        lines.append((name, (name, train.category, train.stations[-1], *times, length, why)))
    columns = ("Train", "Class", "To", "Due", "Arrives", "Late by", "Why")
    return Listing("", ["Late trains"], columns, lambda _: lines)


def _when(editor: Editor, time: int | None) -> _Value:
    clock = editor.plan.clock
    return "" if time is None else clock.moment(time) if clock.dated else time


REPORTS: dict[str, Callable[[Editor], Listing]] = {
    "Station timetables": _stations,
    "Train timetables": _trains,
    "Late trains": _late_trains,
}
