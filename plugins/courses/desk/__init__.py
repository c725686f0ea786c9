"""Reading and changing a timetable in the window."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from ganttry.engine import Change, Command, Desk, Drag, Explanation, Figure, Focus, Proposal, Study
from ganttry.engine.charts import Grid, Listing
from ganttry.engine.words import listed

from ..check import Charge, Wish, charges
from ..plan import CoursePlan, Lecture, Timetable
from . import reasons
from .commands import commands
from .edits import Editor, changes
from .reports import report, reports
from .sheets import sheets


class CourseDesk(Desk):
    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: CoursePlan = study.plan
        self._sheets = sheets(self._plan)
        self._timetable: Timetable = tuple(filter(self._plan.knows, study.schedule or ()))
        """Without the lectures that have no place in the grid."""
        self._editor = Editor(study, self._timetable)

    def views(self) -> Sequence[str]:
        return tuple(self._sheets)

    def chart(self, view: str) -> Grid:
        """A wish about a whole course is not marked on its lectures."""
        own = (charge for charge in self._charges if charge.wish in (Wish.SEATS, Wish.COMPANY))
        alerts = {lecture for charge in own for lecture in charge.lectures}
        grid = self._sheets[view]().grid(self._timetable, alerts)
        return replace(grid, groups=tuple(self._plan.courses))

    def reports(self) -> Sequence[str]:
        return tuple(reports(self._plan))

    def report(self, name: str) -> Listing:
        return report(self._plan, self._timetable, name)

    def figures(self) -> Sequence[Figure]:
        return () if self._study.schedule is None else reasons.figures(self._charges)

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        return [fact for each in self._held([item]) for fact in reasons.describe(self._plan, each)]

    def related(self, item: Hashable) -> Sequence[Hashable]:
        courses = [lecture.course for lecture in self._held([item])]
        return sorted(each for each in self._timetable if each.course in courses) or [item]

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        for lecture in self._held([item]):
            if self._plan.courses[lecture.course].pins.get(lecture.slot) != lecture.room:
                return self._sheets[view]().targets(lecture, row)
        return ()

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        for lecture in self._held([item]):
            course = self._plan.courses[lecture.course]
            if course.pins.get(lecture.slot) == lecture.room:
                place = f"{self._plan.week.show(lecture.slot)} in {lecture.room}"
                return f"{course.name} is pinned to {place}. Unpin it to move it."
            if row in self._plan.rooms and row not in course.rooms:
                return f"{course.name} cannot use {row}, only {listed(course.rooms)}."
        return ""

    def drag(self, drag: Drag) -> Proposal:
        sheet, held = self._sheets[drag.view](), self._held([drag.item])
        place = sheet.place(drag.row, drag.start)
        if not held or place is None:
            return Proposal(refusal="A lecture can only be dragged to a period of the week.")
        along = [other for other in self._held(drag.along) if other != held[0]]
        proposal = self._editor.move(held[0], *place, along, repair=drag.repair)
        moved = sorted(set(proposal.schedule or ()) - set(self._timetable))
        return replace(proposal, ghosts=sheet.cells(moved))

    def repair(self) -> Proposal:
        if self._study.schedule is None:
            return Proposal(refusal="There is no timetable to repair yet. Solve the plan first.")
        return self._editor.repair()

    def changes_to(self, schedule: Timetable) -> Sequence[Change]:
        return changes(self._plan, self._timetable, schedule)

    def commands(self, focus: Focus) -> Sequence[Command]:
        return list(commands(self._editor, self._held(focus.items)))

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        if self._study.schedule is None:
            return ()
        if item is None:
            return reasons.of_penalty(self._charges)
        for lecture in self._held([item]):
            return reasons.of_lecture(self._plan, self._timetable, self._charges, lecture)
        return ()

    @cached_property
    def _charges(self) -> list[Charge]:
        return list(charges(self._plan, self._timetable))

    def _held(self, items: Iterable[Hashable]) -> list[Lecture]:
        """The items that are lectures of this timetable."""
        return [item for item in items if isinstance(item, Lecture) and item in self._timetable]
