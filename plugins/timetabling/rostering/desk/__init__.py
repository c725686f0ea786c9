"""Reading and changing a roster in the window."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cached_property

from ganttry.engine import (
    Appointment,
    Change,
    Command,
    Desk,
    Drag,
    Explanation,
    Figure,
    Focus,
    Proposal,
    Study,
)
from ganttry.engine.charts import Grid, Listing

from ..plan import Duty, Roster, RosterPlan, duties_of
from . import grid, reasons
from .commands import commands
from .edits import Editor, changes
from .reports import REPORTS, calendars

VIEW = "Roster"


class RosterDesk(Desk):
    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: RosterPlan = study.plan

    def views(self) -> Sequence[str]:
        return (VIEW,)

    def chart(self, view: str) -> Grid:
        if view != VIEW:
            raise KeyError(view)
        return grid.grid(self._plan, self._roster)

    def reports(self) -> Sequence[str]:
        return tuple(REPORTS)

    def report(self, name: str) -> Listing:
        return REPORTS[name](self._plan, self._roster)

    def calendars(self) -> Mapping[str, Sequence[Appointment]]:
        return calendars(self._plan, self._roster)

    def figures(self) -> Sequence[Figure]:
        return reasons.figures(self._plan, self._roster) if self._study.schedule else ()

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        duty = self._duty(item)
        return grid.describe(self._plan, self._roster, duty) if duty else ()

    def related(self, item: Hashable) -> Sequence[Hashable]:
        duty = self._duty(item)
        return duties_of(duty.worker, self._roster.line(duty.worker)) if duty else (item,)

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        duty, workers = self._duty(item), self._plan.workers
        if duty is None or workers[duty.worker].pins.get(duty.day) == duty.shift:
            return ()
        return [w.name for w in workers.values() if w.takes(duty.shift) or w.name == duty.worker]

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        duty = self._duty(item)
        if duty is None or row not in self._plan.workers:
            return ""
        if self._plan.workers[duty.worker].pins.get(duty.day) == duty.shift:
            return f"{duty.worker} is pinned to {duty.shift} on {self._plan.period.show(duty.day)}."
        return (
            ""
            if self._plan.workers[row].takes(duty.shift)
            else f"{row} does not take {duty.shift}."
        )

    def drag(self, drag: Drag) -> Proposal:
        duty = self._duty(drag.item)
        if duty is None or drag.row not in self._plan.workers:
            return Proposal(refusal="A shift can only be dragged onto a worker's row.")
        along = [other for item in drag.along if (other := self._duty(item)) and other != duty]
        return self._editor.move(duty, drag.row, drag.start, along, repair=drag.repair)

    def repair(self) -> Proposal:
        if self._study.schedule is None:
            return Proposal(refusal="There is no roster to repair yet. Solve the plan first.")
        return self._editor.repair()

    def changes_to(self, schedule: Roster) -> Sequence[Change]:
        return changes(self._plan, self._roster, schedule, self._plan.workers)

    def commands(self, focus: Focus) -> Sequence[Command]:
        duties = [duty for item in focus.items if (duty := self._duty(item))]
        return list(commands(self._editor, focus, duties))

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        if self._study.schedule is None:
            return ()
        if item is None:
            return reasons.of_penalty(self._plan, self._roster)
        duty = self._duty(item)
        return reasons.of_duty(self._plan, self._roster, duty) if duty else ()

    @cached_property
    def _roster(self) -> Roster:
        """Without the duties that have no place in the grid."""
        duties = self._study.schedule.duties if self._study.schedule else ()
        return Roster(tuple({(d.worker, d.day): d for d in duties if self._plan.knows(d)}.values()))

    @cached_property
    def _editor(self) -> Editor:
        return Editor(self._study, self._plan, self._roster)

    def _duty(self, item: Hashable) -> Duty | None:
        if isinstance(item, Duty) and self._roster.line(item.worker).get(item.day) == item.shift:
            return item
        return None
