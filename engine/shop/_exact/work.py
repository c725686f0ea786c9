"""Laying out work, a setup or a changeover over the hours of its machine and its crew.

Each phase is one stretch, unless it pauses over breaks. Then time is cut into periods wherever its
machine or someone with its skills goes off, and it has an optional stretch in each. The stretches
form a chain with no gaps, except after one that runs to its period's end.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar

from .._calendar import Span
from .._core.records import BREAKS, NONE
from .._schedule import Activity
from .functions import Expression
from .hours import Hours
from .shapes import Phase, Shape


class Stretch(NamedTuple):
    """Past the known calendars, work may pause at times unknown. It then has no `interval`, and
    claims no people and no pools."""

    phase: Phase
    present: IntVar
    start: Expression
    work: Expression
    end: Expression
    interval: IntervalVar | None


class Pause(NamedTuple):
    """A pause while the machine stays on: one of the stretch's crew must go off at that time."""

    taken: IntVar
    time: int
    stretch: Stretch


@dataclass(eq=False)
class Work:
    """What a task in a mode may spend time on."""

    task: int
    mode: int
    activity: Activity
    shape: Shape
    taken: IntVar
    stretches: list[Stretch] = field(default_factory=list)
    pauses: list[Pause] = field(default_factory=list)


class Layout:
    """For work that lies within `span`, both ends included."""

    def __init__(self, cp: CpModel, hours: Hours, span: Span) -> None:
        self._cp, self._hours, self.span = cp, hours, span

    def time(self) -> IntVar:
        return self._cp.new_int_var(*self.span, "")

    def is_solid(self, shape: Shape) -> bool:
        """Whether it lasts just as long as its work."""
        return not self._pauses_over_breaks(shape) and not any(p.may_rest for p in shape.phases)

    def lay_out(self, work: Work, start: IntVar) -> Expression:
        """Returns its end, which means nothing unless it is taken."""
        cursor: Expression = start
        pausing = self._pauses_over_breaks(work.shape)
        for phase in work.shape.phases:
            if pausing:
                cursor = self._work_around_breaks(work, phase, cursor)
            else:
                cursor = self._work_straight_through(work, phase, cursor)
            if phase.may_rest:
                rested, cursor = cursor, self.time()
                self._cp.add(cursor >= rested).only_enforce_if(work.taken)
        return cursor

    def _work_straight_through(self, work: Work, phase: Phase, start: Expression) -> Expression:
        self._start_where_it_fits(work, phase, start, phase.work)
        interval = self._cp.new_optional_fixed_size_interval_var(start, phase.work, work.taken, "")
        end = start + phase.work
        work.stretches.append(Stretch(phase, work.taken, start, phase.work, end, interval))
        return end

    def _work_around_breaks(self, work: Work, phase: Phase, cursor: Expression) -> Expression:
        self._start_where_it_fits(work, phase, cursor, 1)
        is_last = phase is work.shape.phases[-1]
        periods = self._periods(work.shape.machine, phase)
        presences = [self._cp.new_bool_var("") for _ in periods]
        stretches = []
        for index, (period, present) in enumerate(zip(periods, presences, strict=True)):
            stretches.append(stretch := self._stretch(work.shape, phase, period, present, cursor))
            cursor = stretch.end
            if (pauses := self._pause(work, stretch, period[1])) is not None:
                cursor = self.time()
                self._cp.add(cursor > stretch.end).only_enforce_if(pauses)
                self._cp.add(cursor == stretch.end).only_enforce_if(~pauses)
                self._cp.add(cursor >= stretch.end)
                if is_last:
                    self._cp.add_bool_or([~pauses, *presences[index + 1 :]])
        self._cp.add(sum(stretch.work for stretch in stretches) == phase.work * work.taken)
        work.stretches += stretches
        return cursor

    def _stretch(
        self, shape: Shape, phase: Phase, period: Span, present: IntVar, start: Expression
    ) -> Stretch:
        cp, hours, (opens, closes) = self._cp, self._hours, period
        work, end = cp.new_int_var(0, min(phase.work, closes - opens), ""), self.time()
        cp.add(work >= 1).only_enforce_if(present)
        cp.add(work == 0).only_enforce_if(~present)
        cp.add(start >= opens).only_enforce_if(present)
        cp.add(end <= closes).only_enforce_if(present)
        relevant = hours.calendars_for(shape.machine, shape.crew)
        if opens < hours.known_until or all(map(hours.is_exact, relevant)):
            cp.add(end == start + work)
            interval = cp.new_optional_interval_var(start, work, end, present, "")
            return Stretch(phase, present, start, work, end, interval)
        cp.add(end >= start + work)
        cp.add(end == start).only_enforce_if(~present)
        return Stretch(phase, present, start, work, end, None)

    def _pause(self, work: Work, stretch: Stretch, time: int) -> IntVar | None:
        """Whether it pauses at the end of the stretch's period, if anything goes off then."""
        machine, hours = work.shape.machine, self._hours
        relevant = hours.calendars_for(machine, stretch.phase.crew)
        if not any(time in hours.goes_off(calendar) for calendar in relevant):
            return None
        pauses = self._cp.new_bool_var("")
        self._cp.add_implication(pauses, stretch.present)
        self._cp.add(stretch.end == time).only_enforce_if(pauses)
        if machine == NONE or time not in hours.goes_off(hours.calendar_of(machine)):
            work.pauses.append(Pause(pauses, time, stretch))
        return pauses

    def _periods(self, machine: int, phase: Phase) -> list[Span]:
        hours, (earliest, latest) = self._hours, self.span
        relevant = hours.calendars_for(machine, phase.crew)
        cuts = sorted({hours.known_until}.union(*map(hours.goes_off, relevant)))
        return [
            (opens, closes)
            for start, end in hours.workable(machine, phase.crew)
            for opens, closes in pairwise([start, *(c for c in cuts if start < c < end), end])
            if earliest + phase.done < closes and opens < latest
        ]

    def _start_where_it_fits(self, work: Work, phase: Phase, start: Expression, room: int) -> None:
        spans = self._hours.workable(work.shape.machine, phase.crew)
        starts = Domain.from_intervals([[a, b - room] for a, b in spans if b - a >= room])
        self._cp.add_linear_expression_in_domain(start, starts).only_enforce_if(work.taken)

    def _pauses_over_breaks(self, shape: Shape) -> bool:
        return shape.interrupt == BREAKS and self._hours.has_breaks(shape.machine, shape.crew)
