"""A roster as a grid of workers by shifts, with demand against cover."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ..._objective import plain
from ...charts import Cell, Cover, Grid, Row
from .._calendar import WEEK, Calendar, Span, levels, merge, subtract
from .._plan import Key, ShopPlan, Staffing
from .._roster import labour_cost, option_of
from .._schedule import Duty, Piece, Schedule

ROSTER = "Roster"


class RosterPainter:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule

    @cached_property
    def shifts(self) -> dict[str, list[Span]]:
        """The shifts on offer with their hours, in order of time: the grid's columns."""
        offered = {o.shift: o.hours for w in self._plan.workers.values() for o in w.options}
        hours = {shift: self._windows(calendar) for shift, calendar in offered.items()}
        return dict(sorted(hours.items(), key=lambda item: (item[1][:1], item[0])))

    def grid(self) -> Grid:
        plan, columns = self._plan, list(self.shifts)
        rows = []
        for worker in (worker for worker in plan.workers.values() if worker.options):
            offered = {option.shift for option in worker.options}
            closed = merge((at, at + 1) for at, shift in enumerate(columns) if shift not in offered)
            cost = labour_cost(plan, (d for d in self._schedule.roster if d.worker == worker.name))
            rows.append(Row(worker.name, closed, str(plain(cost)) if cost else ""))
        headings = [self._heading(shift) for shift in columns]
        return Grid(rows, headings, self.cells(self._schedule.roster), covers=self._covers())

    def cells(self, duties: Iterable[Duty]) -> list[Cell]:
        columns = {shift: at for at, shift in enumerate(self.shifts)}
        cells = []
        for duty in duties:
            if option := option_of(self._plan, duty):
                label = duty.machine or duty.skill or duty.shift
                note, group = f"cost {plain(option.cost)}", duty.skill or duty.shift
                cells.append(
                    Cell(duty, duty.worker, columns[duty.shift], label, group, note, option.pinned)
                )
        return cells

    def work_in(self, duty: Duty) -> list[Key]:
        pieces = self._during(duty.shift)
        return list(dict.fromkeys(p.key for p in pieces if duty.worker in dict(p.crew)))

    def duties_of(self, key: Key) -> list[Duty]:
        crew = {worker for piece in self._schedule.work.get(key, ()) for worker, _ in piece.crew}
        return [d for d in self._schedule.roster if d.worker in crew and key in self.work_in(d)]

    def describe(self, duty: Duty) -> list[tuple[str, str]]:
        option, length = option_of(self._plan, duty), self._plan.clock.show_duration
        hours = self.shifts.get(duty.shift, [])
        busy = merge(
            (p.start, p.end) for p in self._during(duty.shift) if duty.worker in dict(p.crew)
        )
        worked = sum(end - start for start, end in subtract(busy, subtract(busy, hours)))
        facts = [("Skill", duty.skill or ""), ("Machine", duty.machine or "")]
        facts += [("Cost", str(plain(option.cost)))] if option else []
        facts += [("Busy for", f"{length(worked)} of {length(sum(b - a for a, b in hours))}")]
        facts += [("Works on", ", ".join(map(str, self.work_in(duty)[:8])))]
        return [(label, text) for label, text in facts if text]

    def _heading(self, shift: str) -> str:
        hours, clock = self.shifts[shift], self._plan.clock
        if not hours or hours[1:]:
            return shift
        start, end = hours[0]
        return (
            f"{shift}\n{clock.show(start).rsplit(' ', 1)[0] if clock.dated else f'{start}–{end}'}"
        )

    def _covers(self) -> list[Cover]:
        """For each skill: who is there all through a shift, against the most that it needs."""
        plan = self._plan
        skills = sorted({s for piece in self._schedule.pieces for _, s in piece.crew})
        present = {shift: self._present(shift) for shift in self.shifts}
        during = {shift: self._during(shift) for shift in self.shifts}
        return [
            Cover(
                skill,
                [
                    (sum(skill in able for able in present[s]), _demand(plan, during[s], skill))
                    for s in self.shifts
                ],
            )
            for skill in skills
        ]

    def _present(self, shift: str) -> list[tuple[str, ...]]:
        """The skills that each worker may serve, of those who are there in the shift at all."""
        hours, found = self.shifts[shift], []
        for worker in self._plan.workers.values():
            duties = [d for d in self._schedule.roster if d.worker == worker.name]
            duties = [d for d in duties if _meet(hours, self.shifts.get(d.shift, []))]
            if _meet(hours, self._windows(worker.calendar)) or any(not d.skill for d in duties):
                found.append(worker.skills)
            elif duties:
                found.append(tuple(duty.skill or "" for duty in duties))
        return found

    def _during(self, shift: str) -> list[Piece]:
        hours = self.shifts.get(shift, [])
        return [p for p in self._schedule.pieces if p.crew and _meet(hours, [(p.start, p.end)])]

    def _windows(self, calendar: Calendar) -> list[Span]:
        last = max([self._schedule.extent[1], WEEK, *(end for _, end in calendar.stretches)])
        return calendar.windows(0, last)


def _meet(spans: list[Span], others: list[Span]) -> bool:
    return any(a < d and c < b for a, b in spans for c, d in others)


def _demand(plan: ShopPlan, pieces: list[Piece], skill: str) -> int:
    """Posted people cannot move, so each machine counts with its own peak."""
    uses: dict[str | None, list[tuple[int, int, int]]] = defaultdict(list)
    for piece in pieces:
        people = sum(served == skill for _, served in piece.crew)
        post = piece.machine if plan.staffing is Staffing.POSTED else None
        uses[post].append((piece.start, piece.end, people))
    return sum(max((level for _, level in levels(some)), default=0) for some in uses.values())
