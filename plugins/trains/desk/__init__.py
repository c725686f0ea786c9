"""Reading and changing a timetable."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from ganttry.engine import (
    Change,
    Command,
    Desk,
    Drag,
    Explanation,
    Figure,
    Finish,
    Focus,
    Proposal,
    Study,
)
from ganttry.engine.charts import Bar, Cell, Gantt, Listing, Mark

from ..check import Conflict, conflicts
from ..plan import Timetable, Train
from ..tables import KEEP_THE_ORDER, MOVE_FEW
from . import charts, facts, reasons
from .corridors import Corridor, corridors, named
from .disruptions import disruption_commands
from .dragging import TrainDrag
from .editor import Editor
from .pins import pin_commands
from .reports import REPORTS

STATIONS, OCCUPATION = "Stations", "Occupation"


class RailDesk(Desk):
    """Its items are the names of trains."""

    def __init__(self, study: Study) -> None:
        self._editor = Editor(study)
        self._plan = self._editor.plan

    def views(self) -> Sequence[str]:
        return (*self._corridors, STATIONS, OCCUPATION)

    def chart(self, view: str) -> Gantt | Listing:
        editor, plan = self._editor, self._plan
        if view == STATIONS:
            return facts.station_timetables(editor)
        if view == OCCUPATION:
            return charts.occupation(plan, editor.timetable, self._corridors.values())
        return charts.diagram(plan, editor.timetable, self._corridors[view], editor.conflicts)

    def reports(self) -> Sequence[str]:
        return tuple(REPORTS)

    def report(self, name: str) -> Listing:
        return REPORTS[name](self._editor)

    def figures(self) -> Sequence[Figure]:
        return () if self._editor.study.schedule is None else facts.figures(self._editor)

    def finishes(self) -> Sequence[Finish]:
        return facts.finishes(self._editor)

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        train = self._plan.trains.get(str(item))
        return facts.describe(self._editor, train) if train else ()

    def critical(self) -> Sequence[Hashable]:
        return reasons.critical(self._editor)

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        return (row,) if item in self._editor.times else ()

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        if item not in self._editor.times:
            return f"{item} has no complete timetable. Repair gives it one."
        return f'{item} keeps to its way. To send it another, use "via" in Trains.'

    def prepare(self) -> None:
        if self._editor.study.schedule is not None:
            _ = self._editor.fewest_moves, self._plan.keeps_order and self._editor.sliding

    def drag(self, drag: Drag) -> Proposal:
        trains = self._timed((drag.item, *(() if drag.onward else drag.along)))
        if not trains or trains[0].name != drag.item:
            return Proposal(refusal=self.why_not(drag.view, drag.item, drag.from_row, drag.row))
        origins = trains[0].stations[:-1]
        if drag.view != OCCUPATION and drag.row not in origins:
            return Proposal(refusal=f"{drag.item} does not leave {drag.row}.")
        leg = 0 if drag.view == OCCUPATION else origins.index(drag.row)
        taken = TrainDrag(self._editor, [train.name for train in trains], leg, onward=drag.onward)
        proposal = taken.to(drag.start, repair=drag.repair)
        if proposal.schedule is None:
            return proposal
        broken = [] if drag.repair else conflicts(self._plan, proposal.schedule)
        own = [conflict.text for conflict in broken if drag.item in conflict.trains]
        ghosts = self._ghosts(drag, proposal, broken)
        return replace(proposal, ghosts=ghosts, harms=(*own[:1], *proposal.harms))

    def improve(self, drag: Drag) -> Proposal | None:
        from .improving import improved

        trains = [train.name for train in self._timed((drag.item, *drag.along))]
        return improved(self._editor, trains) if trains and self._editor.study.valid else None

    def repair(self) -> Proposal:
        return self._editor.repair()

    def changes_to(self, schedule: Timetable) -> Sequence[Change]:
        return self._editor.changes_to(schedule)

    def commands(self, focus: Focus) -> Sequence[Command]:
        editor, trains = self._editor, self._timed(focus.items)
        if editor.study.schedule is None:
            return ()
        other = MOVE_FEW if self._plan.keeps_order else KEEP_THE_ORDER
        compress = Command("Compress", lambda _: editor.compress(), "Schedule")
        return [
            *pin_commands(editor, focus, trains),
            *disruption_commands(editor, focus, trains),
            *[compress] * editor.study.valid,
            Command(f"Make repairs {other}", lambda _: editor.repair_by(other), "Schedule"),
        ]

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        if self._editor.study.schedule is None:
            return ()
        if item is None:
            return reasons.summary(self._editor)
        train = self._plan.trains.get(str(item))
        return reasons.about(self._editor, train) if train else ()

    @cached_property
    def _corridors(self) -> dict[str, Corridor]:
        return named(corridors(self._plan))

    def _timed(self, items: Sequence[Hashable]) -> list[Train]:
        names = dict.fromkeys(map(str, items))
        return [self._plan.trains[name] for name in names if name in self._editor.times]

    def _ghosts(
        self, drag: Drag, proposal: Proposal, broken: list[Conflict]
    ) -> list[Bar | Cell | Mark]:
        plan, timetable = self._plan, proposal.schedule
        moved = [drag.item, *(change.item for change in proposal.changes if change.moved)]
        names = list(dict.fromkeys(map(str, moved)))
        if drag.view not in self._corridors:
            return [*charts.occupation_bars(plan, timetable, names)]
        bars = charts.diagram_bars(plan, timetable, self._corridors[drag.view], names)
        return [*bars, *proposal.ghosts, *charts.alerts(plan, broken)]
