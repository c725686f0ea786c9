"""The variables of one operation, and the rules that concern it alone.

Each phase of a mode is one stretch of work, unless it pauses over breaks. Then time is cut into
periods wherever its machine or someone with its skills goes off, and it has an optional stretch
in each. The stretches form a chain with no gaps, except after one that runs to its period's end.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from ganttry.engine.shop import Interrupt, Key, Mode

from ..hours import Hours, Span, calendars_for
from ..phases import Phase, allowed_modes, phases

Expression: TypeAlias = LinearExpr | int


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


class Stay(NamedTuple):
    """A time for which an operation has its machine."""

    start: Expression
    end: Expression
    interval: IntervalVar


@dataclass(eq=False)
class Choice:
    key: Key
    mode: Mode
    taken: IntVar
    stretches: list[Stretch] = field(default_factory=list)
    pauses: list[Pause] = field(default_factory=list)
    stays: list[Stay] = field(default_factory=list)


class Task:
    """What is left of an operation, somewhere within `span`."""

    def __init__(self, cp: CpModel, hours: Hours, key: Key, span: Span) -> None:
        self._cp, self._hours, self._plan, self._span = cp, hours, hours.plan, span
        self.start, self.end = self._time(), self._time()
        modes = allowed_modes(self._plan, key)
        self.choices = [Choice(key, mode, cp.new_bool_var("")) for mode in modes]
        cp.add_exactly_one(choice.taken for choice in self.choices)
        for choice in self.choices:
            self._lay_out(choice)
            self._occupy_machine(choice)
        work = sum(choice.mode.work * choice.taken for choice in self.choices)
        if all(map(self._is_solid, modes)):
            cp.add(self.end == self.start + work)
        else:
            cp.add(self.end >= self.start + work)

    def _lay_out(self, choice: Choice) -> None:
        cursor: Expression = self.start
        pausing = self._pauses_over_breaks(choice.mode)
        for phase in phases(choice.mode):
            if pausing:
                cursor = self._work_around_breaks(choice, phase, cursor)
            else:
                cursor = self._work_straight_through(choice, phase, cursor)
            if phase.may_rest:
                rested, cursor = cursor, self._time()
                self._cp.add(cursor >= rested).only_enforce_if(choice.taken)
        self._cp.add(self.end == cursor).only_enforce_if(choice.taken)

    def _work_straight_through(self, choice: Choice, phase: Phase, start: Expression) -> Expression:
        self._start_where_it_fits(choice, phase, start, phase.work)
        interval = self._cp.new_optional_fixed_size_interval_var(
            start, phase.work, choice.taken, ""
        )
        end = start + phase.work
        choice.stretches.append(Stretch(phase, choice.taken, start, phase.work, end, interval))
        return end

    def _work_around_breaks(self, choice: Choice, phase: Phase, cursor: Expression) -> Expression:
        self._start_where_it_fits(choice, phase, cursor, 1)
        is_last = phase.done + phase.work == choice.mode.work
        periods = self._periods(choice.mode, phase)
        presences = [self._cp.new_bool_var("") for _ in periods]
        stretches = []
        for index, (period, present) in enumerate(zip(periods, presences, strict=True)):
            stretches.append(stretch := self._stretch(choice.mode, phase, period, present, cursor))
            cursor = stretch.end
            if (pauses := self._pause(choice, stretch, period[1])) is not None:
                cursor = self._time()
                self._cp.add(cursor > stretch.end).only_enforce_if(pauses)
                self._cp.add(cursor == stretch.end).only_enforce_if(~pauses)
                self._cp.add(cursor >= stretch.end)
                if is_last:
                    self._cp.add_bool_or([~pauses, *presences[index + 1 :]])
        self._cp.add(sum(stretch.work for stretch in stretches) == phase.work * choice.taken)
        choice.stretches += stretches
        return cursor

    def _stretch(
        self, mode: Mode, phase: Phase, period: Span, present: IntVar, start: Expression
    ) -> Stretch:
        cp, (opens, closes) = self._cp, period
        work, end = cp.new_int_var(0, min(phase.work, closes - opens), ""), self._time()
        cp.add(work >= 1).only_enforce_if(present)
        cp.add(work == 0).only_enforce_if(~present)
        cp.add(start >= opens).only_enforce_if(present)
        cp.add(end <= closes).only_enforce_if(present)
        relevant = calendars_for(self._plan, mode.machine, mode.skills)
        if opens < self._hours.known_until or all(map(self._hours.is_exact, relevant)):
            cp.add(end == start + work)
            interval = cp.new_optional_interval_var(start, work, end, present, "")
            return Stretch(phase, present, start, work, end, interval)
        cp.add(end >= start + work)
        cp.add(end == start).only_enforce_if(~present)
        return Stretch(phase, present, start, work, end, None)

    def _pause(self, choice: Choice, stretch: Stretch, time: int) -> IntVar | None:
        """Whether it pauses at the end of the stretch's period, if anything goes off then."""
        machine, goes_off = choice.mode.machine, self._hours.goes_off
        relevant = calendars_for(self._plan, machine, stretch.phase.skills)
        if not any(time in goes_off(calendar) for calendar in relevant):
            return None
        pauses = self._cp.new_bool_var("")
        self._cp.add_implication(pauses, stretch.present)
        self._cp.add(stretch.end == time).only_enforce_if(pauses)
        if not machine or time not in goes_off(self._plan.machines[machine].calendar):
            choice.pauses.append(Pause(pauses, time, stretch))
        return pauses

    def _periods(self, mode: Mode, phase: Phase) -> list[Span]:
        hours, (earliest, latest) = self._hours, self._span
        relevant = calendars_for(self._plan, mode.machine, phase.skills)
        cuts = sorted({hours.known_until}.union(*map(hours.goes_off, relevant)))
        return [
            (opens, closes)
            for start, end in hours.workable(mode.machine, phase.skills)
            for opens, closes in pairwise([start, *(c for c in cuts if start < c < end), end])
            if earliest + phase.done < closes and opens < latest
        ]

    def _start_where_it_fits(
        self, choice: Choice, phase: Phase, start: Expression, work: int
    ) -> None:
        spans = self._hours.workable(choice.mode.machine, phase.skills)
        starts = Domain.from_intervals([[a, b - work] for a, b in spans if b - a >= work])
        self._cp.add_linear_expression_in_domain(start, starts).only_enforce_if(choice.taken)

    def _occupy_machine(self, choice: Choice) -> None:
        cp, mode, taken = self._cp, choice.mode, choice.taken
        if mode.machine is None or mode.work == 0:
            return
        is_under_way = choice.key in self._plan.progress
        if mode.interrupt is Interrupt.ANY:
            choice.stays += [
                Stay(s.start, s.end, s.interval) for s in choice.stretches if s.interval is not None
            ]
        elif self._is_solid(mode) and not is_under_way:
            interval = cp.new_optional_fixed_size_interval_var(self.start, mode.work, taken, "")
            choice.stays.append(Stay(self.start, self.start + mode.work, interval))
        else:
            start = self._plan.now if is_under_way else self.start
            length = cp.new_int_var(mode.work, self._hours.end - self._plan.now, "")
            interval = cp.new_optional_interval_var(start, length, self.end, taken, "")
            choice.stays.append(Stay(start, self.end, interval))

    def _pauses_over_breaks(self, mode: Mode) -> bool:
        relevant = calendars_for(self._plan, mode.machine, mode.skills)
        return mode.interrupt is Interrupt.BREAKS and not all(c.unbroken for c in relevant)

    def _is_solid(self, mode: Mode) -> bool:
        return not self._pauses_over_breaks(mode) and not any(p.may_rest for p in phases(mode))

    def _time(self) -> IntVar:
        return self._cp.new_int_var(*self._span, "")
