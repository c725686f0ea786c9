"""Machines in the model: one stay at a time, blocking, and the order of the stays."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import TypeAlias

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LiteralT

from .._core.records import ANY, END, NONE, Arc
from .functions import Expression
from .hours import Hours
from .runs import Run
from .tasks import Choice, Task


@dataclass(eq=False)
class Stay:
    """A time for which a run has its machine: from its first start to its `end`, and on until it
    can `leave`. Work that is split at will has one for each tick.

    Without a run, it is finished work that still blocks the machine.
    """

    run: Run | None
    number: int
    taken: IntVar
    start: Expression
    end: Expression
    leave: Expression
    interval: IntervalVar
    waits_for: frozenset[int] = frozenset()
    """The tasks whose first starts it may be blocking the machine for."""

    def in_the_way_until(self, other: Run) -> Expression:
        """Of another run's changeover, which may begin at once if that run is waited for."""
        is_awaited = any(choice.task.index in self.waits_for for choice, _ in other.members)
        return self.end if is_awaited else self.leave


Arrivals: TypeAlias = list[tuple[Stay | None, IntVar]]
"""For a stay: each that may come just before it, or None for the state that its machine is in."""


class Machine:
    def __init__(
        self, cp: CpModel, hours: Hours, tasks: Sequence[Task], index: int, runs: Sequence[Run]
    ) -> None:
        self._cp, self._hours, self._shop, self._tasks = cp, hours, hours.shop, tasks
        self.index = index
        self.stays = [stay for run in runs for stay in self._stays_of(run)]
        if awaited := frozenset(b.task for b in self._shop.blocked if b.machine == index):
            self.stays.append(self._still_blocked(awaited))
        self._circuits: dict[tuple[Stay, ...], dict[Stay, Arrivals]] = {}

    def in_order(self, stays: Sequence[Stay]) -> dict[Stay, Arrivals]:
        """A circuit through those of the stays that are taken. Node 0 is the machine as it is."""
        if (known := self._circuits.get(tuple(stays))) is not None:
            return known
        cp, arrivals = self._cp, {stay: Arrivals() for stay in stays}
        is_idle = cp.new_bool_var("")
        arcs: list[tuple[int, int, LiteralT]] = [(0, 0, is_idle)]
        for node, one in enumerate(stays, 1):
            arcs += [(node, node, ~one.taken), (node, 0, cp.new_bool_var(""))]
            cp.add_implication(one.taken, ~is_idle)
        for (tail, last), (head, stay) in permutations(enumerate([None, *stays]), 2):
            if stay and _can_follow(last, stay):
                arcs.append((tail, head, follows := cp.new_bool_var("")))
                arrivals[stay].append((last, follows))
                if last:
                    cp.add(stay.start >= last.leave).only_enforce_if(follows)
        cp.add_circuit(arcs)
        self._circuits[tuple(stays)] = arrivals
        return arrivals

    def skip_repeated_setups(self) -> None:
        """Maintenance does not count as having come between."""
        if not any(stay.run.is_set_up for stay in self.stays if stay.run):
            return
        jobs = self._shop.jobs
        steps = [s for s in self.stays if s.run and jobs[s.run.leader.task.facts.job].order != NONE]
        for stay, arrivals in self.in_order(steps).items():
            for group, is_set_up in (
                stay.run.is_set_up.items() if stay.run and not stay.number else ()
            ):
                for last, follows in arrivals:
                    ran = self._has_group(last, group)
                    self._cp.add_bool_or([~is_set_up, *ran]).only_enforce_if(follows)
                    for one in ran:
                        self._cp.add_bool_or([is_set_up, ~one, ~follows])

    def _has_group(self, stay: Stay | None, group: int) -> list[IntVar]:
        """Whether any of these is true."""
        if stay and stay.run:
            return [is_in for choice, is_in in stay.run.members if choice.mode.group == group]
        machine = self._shop.resources[self.index]
        has_it = group in self._shop.groups[machine.first_group : machine.last_group]
        return [self._cp.new_constant(1)] if has_it else []

    def _stays_of(self, run: Run) -> list[Stay]:
        task, mode, work = run.leader.task, run.leader.mode, run.leader.work
        spans: list[tuple[Expression, Expression, int | None]]
        if mode.interrupt == ANY:
            spans = [(stretch.start, stretch.end, 1) for stretch in work.stretches]
        elif task.facts.begun:
            spans = [(self._shop.now, task.end, None)]
        elif task.layout.is_solid(work.shape):
            spans = [(task.start, task.start + mode.work, mode.work)]
        else:
            spans = [(task.start, task.end, None)]
        if run.may_set_up:
            spans[0] = (task.first, spans[0][1], None)
        stays = []
        for number, (start, end, length) in enumerate(spans):
            leave, awaited = self._leave(run, end) if number + 1 == len(spans) else (end, [])
            if length is not None and not awaited and run.leader.interval is not None:
                interval = run.leader.interval
            elif length is not None and not awaited:
                interval = self._cp.new_optional_fixed_size_interval_var(
                    start, length, run.taken, ""
                )
            else:
                least = 1 if mode.interrupt == ANY else mode.work
                interval = self._interval(start, least, leave, run.taken)
            stays.append(
                Stay(run, number, run.taken, start, end, leave, interval, frozenset(awaited))
            )
        return stays

    def _leave(self, run: Run, end: Expression) -> tuple[Expression, list[int]]:
        """When the run frees the machine, and the tasks that it may wait for."""
        arcs = [(is_in, arc) for choice, is_in in run.members for arc in self._unblocking(choice)]
        if not arcs:
            return end, []
        is_in, arc = arcs[0]
        if is_in is run.taken and not arcs[1:] and arc.leaves == END and arc.min_wait >= 0:
            return self._tasks[arc.after].first, [arc.after]
        leave = self._time()
        self._cp.add(leave >= end).only_enforce_if(run.taken)
        for is_in, arc in arcs:
            self._cp.add(leave >= self._tasks[arc.after].first).only_enforce_if(is_in)
        return leave, [arc.after for _, arc in arcs]

    def _unblocking(self, choice: Choice) -> list[Arc]:
        facts = choice.task.facts
        arcs = self._shop.arcs[facts.first_after : facts.last_after] if choice.mode.blocks else []
        return [arc for arc in arcs if arc.unblocks]

    def _still_blocked(self, awaited: frozenset[int]) -> Stay:
        cp, now, leave, lasts = self._cp, self._shop.now, self._time(), self._cp.new_bool_var("")
        cp.add_max_equality(leave, [self._tasks[task].first for task in sorted(awaited)])
        cp.add(leave == now).only_enforce_if(~lasts)
        return Stay(None, 0, lasts, now, now, leave, self._interval(now, 1, leave, lasts), awaited)

    def _interval(
        self, start: Expression, least: int, end: Expression, taken: IntVar
    ) -> IntervalVar:
        length = self._cp.new_int_var(least, max(least, self._hours.end - self._shop.now), "")
        return self._cp.new_optional_interval_var(start, length, end, taken, "")

    def _time(self) -> IntVar:
        return self._cp.new_int_var(self._shop.now, self._hours.end, "")


def _can_follow(last: Stay | None, stay: Stay) -> bool:
    if last is None or last.run is None or stay.run is None:
        return stay.number == 0
    if last.run.leader.task is not stay.run.leader.task:
        return True
    return last.run is stay.run and last.number + 1 == stay.number
