"""Changeovers in the model: a circuit through the work of each machine that has a family.

A changeover needs the machine on and free, in as many parts as it likes. So gaps are measured on
the machine's hour meter, which stands still while it is off, and work without a family is taken
out of the gap that it falls in.
"""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LiteralT

from ganttry.engine.shop import Interrupt, Key, Machine, Mode, ShopPlan

from ..hours import Hours
from .tasks import Choice, Expression, Stay


class _Visit(NamedTuple):
    """A stay, with the hour meter's readings at its start and its end."""

    choice: Choice
    number: int
    stay: Stay
    start: Expression
    end: Expression


def changeover_time(
    plan: ShopPlan, machine: Machine, last: tuple[Key, Mode] | None, key: Key, mode: Mode
) -> int:
    """Before an operation, given the last one with a family that the machine had since now."""
    is_set_up = key in plan.progress and mode.interrupt is not Interrupt.ANY
    family = last[1].family if last else _family_now(plan, machine)
    if is_set_up or (last and last[0] == key) or not family or not mode.family:
        return 0
    return machine.changeovers.get((family, mode.family), 0)


def _family_now(plan: ShopPlan, machine: Machine) -> str | None:
    family = None
    for key, progress in sorted(plan.progress.items(), key=lambda item: item[1].started):
        modes = [mode for mode in plan.operations[key].modes if mode.machine == machine.name]
        if modes and progress.machine == machine.name:
            family = modes[0].family or family
    return family


class Sequencing:
    """The order of work on one machine. `total` is the time that its changeovers take."""

    def __init__(
        self, cp: CpModel, hours: Hours, machine: Machine, choices: Sequence[Choice]
    ) -> None:
        self._cp, self._hours, self._machine = cp, hours, machine
        visits = [
            _Visit(choice, n, stay, self._meter(stay.start, choice), self._meter(stay.end, choice))
            for choice in choices
            for n, stay in enumerate(choice.stays)
        ]
        self._visits = [visit for visit in visits if visit.choice.mode.family]
        self._others = [visit for visit in visits if not visit.choice.mode.family]
        self._arrivals: list[list[tuple[_Visit | None, IntVar]]] = [[] for _ in self._visits]
        self._form_circuit()
        self.total = sum(map(self._leave_time, self._visits, self._arrivals))

    def _form_circuit(self) -> None:
        """Node 0 is the machine as it stands now, and the visits count from 1."""
        cp = self._cp
        arcs: list[tuple[int, int, LiteralT]] = [(0, 0, cp.new_bool_var(""))]
        for node, visit in enumerate(self._visits, 1):
            arcs += [(node, node, ~visit.choice.taken), (node, 0, cp.new_bool_var(""))]
        for (tail, last), (head, following) in permutations(enumerate([None, *self._visits]), 2):
            if following and _can_follow(last, following):
                arcs.append((tail, head, follows := cp.new_bool_var("")))
                self._arrivals[head - 1].append((last, follows))
        cp.add_circuit(arcs)

    def _leave_time(
        self, visit: _Visit, arrivals: list[tuple[_Visit | None, IntVar]]
    ) -> Expression:
        """Keep a visit's changeover free, whichever comes before it. Returns its length."""
        cp, choice = self._cp, visit.choice
        needed: Expression = 0
        for last, follows in arrivals:
            before = (last.choice.key, last.choice.mode) if last else None
            time = changeover_time(self._hours.plan, self._machine, before, choice.key, choice.mode)
            needed += time * follows
            cp.add(visit.start >= (last.end if last else 0) + time).only_enforce_if(follows)
            if last:
                cp.add(visit.stay.start >= last.stay.end + time).only_enforce_if(follows)
        if self._others:
            since = self._reading()
            for last, follows in arrivals:
                cp.add(since == (last.end if last else 0)).only_enforce_if(follows)
            busy = sum(self._time_between(other, since, visit) for other in self._others)
            cp.add(visit.start - since - busy >= needed).only_enforce_if(choice.taken)
        return needed

    def _time_between(self, other: _Visit, since: IntVar, visit: _Visit) -> IntVar:
        """How much of the gap before a visit is taken by work without a family."""
        cp, taken = self._cp, self._reading()
        before, within, after = (cp.new_bool_var("") for _ in range(3))
        cp.add_bool_or([before, within, after, ~other.choice.taken, ~visit.choice.taken])
        cp.add(other.end <= since).only_enforce_if(before)
        cp.add(other.start >= visit.end).only_enforce_if(after)
        cp.add(taken == other.end - other.start).only_enforce_if(within)
        cp.add(taken == 0).only_enforce_if(~within)
        return taken

    def _meter(self, time: Expression, choice: Choice) -> Expression:
        """For how long the machine has been on at a time, counting from now."""
        cp, now = self._cp, self._hours.plan.now
        if isinstance(time, int) or not self._hours.off(self._machine.calendar):
            return time - now
        reading, passed, windows = self._reading(), 0, []
        for opens, closes in self._hours.on(self._machine.calendar):
            windows.append(inside := cp.new_bool_var(""))
            cp.add_linear_constraint(time, opens, closes).only_enforce_if(inside)
            cp.add(reading == passed + time - opens).only_enforce_if(inside)
            passed += closes - opens
        cp.add_exactly_one([*windows, ~choice.taken])
        return reading

    def _reading(self) -> IntVar:
        return self._cp.new_int_var(0, self._hours.end - self._hours.plan.now, "")


def _can_follow(last: _Visit | None, visit: _Visit) -> bool:
    if last is None:
        return visit.number == 0
    if last.choice.key != visit.choice.key:
        return True
    return last.choice is visit.choice and last.number + 1 == visit.number
