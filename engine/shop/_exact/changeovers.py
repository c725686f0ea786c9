"""Changeovers in the model: a circuit through the work of each machine that has a family.

A plain changeover needs the machine on and free, in as many parts as it likes. So gaps are measured
on the machine's hour meter, which stands still while it is off, and work without a family is taken
out of the gap that it falls in. One with a crew, or in one piece, is also laid out like work.
"""

from collections import defaultdict
from functools import cached_property

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from ..._objective import Number
from .._core.core import FORBIDDEN
from .._core.records import ANY, NO, NONE, Changeover, Shop
from .._core.timing import changeover
from .._schedule import Activity
from .functions import Expression, Segment, value_at
from .hours import Hours
from .machines import Arrivals, Machine, Stay
from .runs import Run
from .shapes import shape_of
from .size import is_staffed_by_tick
from .work import Layout, Work


def families_between(shop: Shop, last: Run | None, run: Run) -> tuple[int, int]:
    """Those that a changeover goes from and to, after the last run with a family since now."""
    task, mode = run.leader.task, run.leader.mode
    if last is run or (task.facts.begun and mode.interrupt != ANY):
        return NONE, NONE
    return last.leader.mode.family if last else shop.resources[mode.machine].family, mode.family


class Changeovers:
    """Those of one machine, with the `times` and the `costs` of each possible succession."""

    def __init__(self, cp: CpModel, hours: Hours, machine: Machine) -> None:
        self._cp, self._hours, self._shop, self._machine = cp, hours, hours.shop, machine
        self._calendar = hours.calendar_of(machine.index)
        self._readings: dict[tuple[int, int], tuple[Expression, IntVar]] = {}
        self.times: list[tuple[Number, IntVar]] = []
        self.costs: list[tuple[Number, IntVar]] = []
        self.works: list[Work] = []
        visits = [s for s in machine.stays if s.run and s.run.leader.mode.family != NONE]
        self._others = [s for s in machine.stays if not s.run or s.run.leader.mode.family == NONE]
        for stay, arrivals in machine.in_order(visits).items() if visits else ():
            assert stay.run
            kinds = [self._price(last, stay.run, follows) for last, follows in arrivals]
            if any(kind.time for kind in kinds):
                self._leave_time(stay, stay.run, arrivals, kinds)
                self._lay_out(stay, stay.run, arrivals, kinds)
        if self.works and not self._is_ever_blocked:
            cp.add_no_overlap([*(s.interval for s in machine.stays), *_intervals(self.works)])

    def _price(self, last: Stay | None, run: Run, follows: IntVar) -> Changeover:
        before, after = families_between(self._shop, last.run if last else None, run)
        kind = changeover(self._shop, self._machine.index, before, after)
        if kind.time == FORBIDDEN:
            self._cp.add(follows == 0)
            return Changeover()
        if kind.time:
            self.times.append((kind.time, follows))
        if kind.cost:
            core, names = self._hours.core, self._family_names
            details = core.plan.machines[core.resources[self._machine.index]].changeover_details
            self.costs.append((details[names[before], names[after]].cost, follows))
        return kind

    def _leave_time(
        self, stay: Stay, run: Run, arrivals: Arrivals, kinds: list[Changeover]
    ) -> None:
        """Keep a stay's changeover free, whichever comes before it."""
        cp, start, ready = self._cp, self._meter(stay.start, stay), self._meter(_ready(run), stay)
        since = self._reading(ready) if self._others else None
        needed: Expression = 0
        for (last, follows), kind in zip(arrivals, kinds, strict=True):
            needed += kind.time * follows
            if last and kind.time:
                free = last.in_the_way_until(run)
                cp.add(stay.start >= free + kind.time).only_enforce_if(follows)
                cp.add(start >= self._meter(free, last) + kind.time).only_enforce_if(follows)
                if since is not None:
                    cp.add(since >= self._meter(free, last)).only_enforce_if(follows)
        cp.add(start >= ready + needed).only_enforce_if(stay.taken)
        if since is not None:
            busy = sum(self._time_between(other, since, stay, run) for other in self._others)
            cp.add(start - since - busy >= needed).only_enforce_if(stay.taken)

    def _time_between(self, other: Stay, since: IntVar, stay: Stay, run: Run) -> IntVar:
        """At least as much of the gap before a stay as work without a family takes."""
        cp, taken = self._cp, self._reading(0)
        start, end = (
            self._meter(other.start, other),
            self._meter(other.in_the_way_until(run), other),
        )
        early, within, after = (cp.new_bool_var("") for _ in range(3))
        cp.add_bool_or([early, within, after, ~other.taken, ~stay.taken])
        cp.add(taken >= end - since).only_enforce_if(early)
        cp.add(taken >= end - start).only_enforce_if(within)
        cp.add(other.start >= stay.end).only_enforce_if(after)
        return taken

    def _lay_out(self, stay: Stay, run: Run, arrivals: Arrivals, kinds: list[Changeover]) -> None:
        cp, own = self._cp, run.leader.work
        by_mode: dict[int, Arrivals] = defaultdict(list)
        for arrival, kind in zip(arrivals, kinds, strict=True):
            if kind.mode != NONE:
                by_mode[kind.mode].append(arrival)
        layout = Layout(cp, self._hours, (_ready(run), max(_ready(run), self._hours.end)))
        for index, some in by_mode.items():
            mode, start = self._shop.modes[index], layout.time()
            shape = shape_of(self._shop, mode, by_tick=is_staffed_by_tick(self._shop, mode))
            work = Work(own.task, own.mode, Activity.CHANGEOVER, shape, cp.new_bool_var(""))
            cp.add_exactly_one([~work.taken, *(follows for _, follows in some)])
            slack = stay.start - layout.lay_out(work, start)
            cp.add(slack == 0 if mode.interrupt == NO else slack >= 0).only_enforce_if(work.taken)
            for last, follows in some:
                if last:
                    cp.add(start >= last.in_the_way_until(run)).only_enforce_if(follows)
            if self._is_ever_blocked and self._others:
                in_the_way = (self._in_the_way(other, run) for other in self._others)
                cp.add_no_overlap([*_intervals([work]), *filter(None, in_the_way)])
            self.works.append(work)

    def _in_the_way(self, other: Stay, run: Run) -> IntervalVar | None:
        if other.in_the_way_until(run) is other.leave:
            return other.interval
        if other.run is None:
            return None
        length = self._reading(1)
        return self._cp.new_optional_interval_var(other.start, length, other.end, other.taken, "")

    def _meter(self, time: Expression, stay: Stay) -> Expression:
        """For how long the machine has been on at a point of a stay, counting from now."""
        hours, now = self._hours, self._shop.now
        if not hours.off(self._calendar):
            return time - now
        if isinstance(time, int):
            return sum(max(0, min(time, end) - start) for start, end in hours.on(self._calendar))
        if (key := (id(stay), id(time))) not in self._readings:
            is_on = time is stay.start or time is stay.end
            segments = [s for s in self._meter_segments if s.slope or not is_on]
            self._readings[key] = time, value_at(self._cp, time, segments, stay.taken)
        return self._readings[key][1]

    @cached_property
    def _meter_segments(self) -> list[Segment]:
        on = ((*span, 1) for span in self._hours.on(self._calendar))
        segments, passed = [], 0
        for start, end, slope in sorted([*on, *((*s, 0) for s in self._hours.off(self._calendar))]):
            segments.append(Segment(start, end, passed, slope))
            passed += slope * (end - start)
        return segments

    @cached_property
    def _is_ever_blocked(self) -> bool:
        return any(stay.waits_for for stay in self._machine.stays)

    @cached_property
    def _family_names(self) -> list[str]:
        return list(self._hours.core.families[self._machine.index])

    def _reading(self, least: Expression) -> IntVar:
        assert isinstance(least, int)
        return self._cp.new_int_var(least, max(least, self._hours.end - self._shop.now), "")


def _ready(run: Run) -> int:
    return min(choice.task.facts.ready_to_change for choice, _ in run.members)


def _intervals(works: list[Work]) -> list[IntervalVar]:
    return [s.interval for work in works for s in work.stretches if s.interval is not None]
