"""What stands on a machine as one: a task by itself, or a batch. A run has one setup.

A batch is led by its longest work, so that its length is known. Each task that may be in one has a
run that it leads, and may instead join that of a task before it in the order of length.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar

from .._core.records import NONE, Shop
from .._schedule import Activity
from .shapes import Attendance, Need, Setup, Shape, unions
from .tasks import Choice
from .work import Work


class Member(NamedTuple):
    choice: Choice
    is_in: IntVar


@dataclass(eq=False)
class Run:
    """The first member is the leader, which is in it if it is `taken`."""

    members: list[Member]
    works: list[Work] = field(default_factory=list)
    """Its possible setups, and the possible crews of a batch."""
    is_set_up: dict[int, IntVar] = field(default_factory=dict)
    """By group, where that is open: whether its machine ran the group just before."""
    may_set_up: bool = False

    @property
    def leader(self) -> Choice:
        return self.members[0].choice

    @property
    def taken(self) -> IntVar:
        return self.members[0].is_in


class Runs:
    def __init__(self, cp: CpModel, shop: Shop, choices: Sequence[Choice]) -> None:
        self._cp, self._shop = cp, shop
        self._ran: dict[tuple[int, int], int] = defaultdict(int)
        """How often each machine has run, or may run, each group."""
        for machine, resource in enumerate(shop.resources):
            for group in shop.groups[resource.first_group : resource.last_group]:
                self._ran[machine, group] += 1
        alike: dict[object, list[Choice]] = defaultdict(list)
        for choice in choices:
            mode = choice.mode
            self._ran[mode.machine, mode.group] += mode.group != NONE
            alike[choice if mode.batch == NONE else (mode.machine, mode.batch)].append(choice)
        self.all = [run for some in alike.values() for run in self._form(some)]
        for run in self.all:
            self._set_up(run)
            if run.leader.is_batched:
                self._attend(run)

    def _form(self, choices: list[Choice]) -> list[Run]:
        if not choices[1:]:
            return [Run([Member(choices[0], choices[0].taken)])]
        cp, room = self._cp, self._shop.resources[choices[0].mode.machine].size
        runs: list[Run] = []
        for choice in sorted(choices, key=lambda choice: (-choice.mode.work, -choice.mode.size)):
            joins = [self._join(run, choice) for run in runs if _fit(run.leader, choice, room)]
            runs.append(Run([Member(choice, leads := cp.new_bool_var(""))]))
            cp.add_exactly_one([leads, *joins, ~choice.taken])
        for run in runs if not choices[0].task.facts.begun else ():  # what is under way is a fact
            cp.add(sum(c.mode.size * is_in for c, is_in in run.members) <= room * run.taken)
        return runs

    def _join(self, run: Run, choice: Choice) -> IntVar:
        cp, ours, theirs = self._cp, choice.task, run.leader.task
        run.members.append(Member(choice, is_in := cp.new_bool_var("")))
        cp.add_implication(is_in, run.taken)
        cp.add(ours.start == theirs.start).only_enforce_if(is_in)
        cp.add(ours.end == theirs.end).only_enforce_if(is_in)
        if ours.first is not ours.start or theirs.first is not theirs.start:
            cp.add(ours.first == theirs.first).only_enforce_if(is_in)
        return is_in

    def _attend(self, run: Run) -> None:
        task, mode = run.leader.task, run.leader.mode
        self._cp.add(task.end == task.start + mode.work).only_enforce_if(run.taken)
        needs = [(is_in, Attendance.of(self._shop, choice.mode)) for choice, is_in in run.members]
        for taken, attendance in self._joint(run, needs):
            work = self._add_work(run, Activity.WORK, attendance.shape(mode), taken)
            task.layout.lay_out(work, task.start)

    def _set_up(self, run: Run) -> None:
        cp, task = self._cp, run.leader.task
        needs = [
            (self._needs_setup(run, member), Setup.of(self._shop, member.choice.mode))
            for member in run.members
            if member.choice.mode.setup != NONE
        ]
        setups = self._joint(run, needs)
        for taken, setup in setups:
            work = self._add_work(run, Activity.SETUP, setup.shape(run.leader.mode), taken)
            cp.add(task.layout.lay_out(work, task.first) <= task.start).only_enforce_if(taken)
            cp.add(task.first + setup.work <= task.start).only_enforce_if(taken)
        run.may_set_up = bool(setups)
        if task.first is not task.start:
            without = [run.taken, *(~taken for taken, _ in setups)]
            cp.add(task.first == task.start).only_enforce_if(without)

    def _needs_setup(self, run: Run, member: Member) -> IntVar:
        cp, mode = self._cp, member.choice.mode
        if self._ran[mode.machine, mode.group] < 2:
            return member.is_in
        if mode.group not in run.is_set_up:
            run.is_set_up[mode.group] = cp.new_bool_var("")
        needs, is_set_up = cp.new_bool_var(""), run.is_set_up[mode.group]
        cp.add_bool_and([member.is_in, ~is_set_up]).only_enforce_if(needs)
        cp.add_bool_or([needs, ~member.is_in, is_set_up])
        return needs

    def _joint(self, run: Run, needs: list[tuple[IntVar, Need]]) -> list[tuple[IntVar, Need]]:
        """Each union of the needs, and whether it is just that of those which are present."""
        if needs and needs[0][0] is run.taken:
            own = needs[0][1]
            needs = [needs[0], *((x, all_) for x, n in needs if (all_ := own.union(n)) != own)]
        if not needs[1:]:
            return needs
        cp = self._cp
        joint = [(cp.new_bool_var(""), need) for need in unions((n for _, n in needs))]
        cp.add_at_most_one(taken for taken, _ in joint)
        for present, need in needs:
            cp.add_bool_or([~present, *(x for x, whole in joint if whole.union(need) == whole)])
        for taken, whole in joint:
            cp.add_bool_or([~taken, *(present for present, _ in needs)])
            for less in (less for _, less in joint if less != whole == whole.union(less)):
                cp.add_bool_or([~taken, *(x for x, need in needs if less.union(need) != less)])
        return joint

    def _add_work(self, run: Run, activity: Activity, shape: Shape, taken: IntVar) -> Work:
        own = run.leader.work
        run.works.append(work := Work(own.task, own.mode, activity, shape, taken))
        return work


def ovens_with_setups(shop: Shop) -> set[int]:
    """There, a task without a setup may have to wait for that of its batch."""
    machines = {mode.machine for mode in shop.modes if mode.setup != NONE}
    return {machine for machine in machines if machine != NONE and shop.resources[machine].size}


def _fit(leader: Choice, other: Choice, room: int) -> bool:
    if leader.task is other.task:
        return False
    has_room = leader.task.facts.begun or leader.mode.size + other.mode.size <= room
    return bool(has_room) and leader.mode.work <= other.mode.longest
