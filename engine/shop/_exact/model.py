"""The rules that tie tasks to each other, and to what they share."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from .._core import Core
from .._core.records import END, NONE, OVERLAP, SENT, START, Arc, Job
from .._obstacles.availability import Availability
from .._obstacles.times import Times
from .._schedule import Schedule
from .changeovers import Changeovers
from .crews import Crews
from .functions import Expression, value_at, working_days
from .horizon import hours_until
from .levels import keep_levels_within_bounds
from .machines import Machine
from .runs import Run, Runs, ovens_with_setups
from .sharing import Sharing
from .tasks import Task

_NO_ROOM = 2**50
"""An earliest time beyond this stands for work that the calendars have no room for."""


def formulate(core: Core, known_until: int) -> "Model":
    model = Model(core, known_until)
    model.keep_tasks_in_order()
    model.share_machines()
    model.share_pools()
    model.keep_within_budgets()
    keep_levels_within_bounds(model.cp, model.hours, model.tasks)
    model.staff_the_work()
    return model


class Model:
    """Calendars count up to `known_until`."""

    crews: Crews

    def __init__(self, core: Core, known_until: int) -> None:
        self.core, self.shop, self.cp = core, core.shop, CpModel()
        self.times = Times(core, Availability(core.plan))
        earliest = [first if first < _NO_ROOM else core.shop.now for first in self.times.firsts]
        self.hours = hours_until(core, known_until, earliest)
        ovens = ovens_with_setups(core.shop)
        self.tasks = [
            Task(self.cp, self.hours, index, first, may_set_up=may_set_up)
            for index, (first, choices) in enumerate(zip(earliest, self.times.choices, strict=True))
            for may_set_up in [choices.has_setup or not ovens.isdisjoint(choices.machines)]
        ]
        self.choices = [choice for task in self.tasks for choice in task.choices]
        self.sharing = Sharing(self.cp, self.choices)
        self.runs = Runs(self.cp, self.shop, self.choices).all
        self.works = [choice.work for choice in self.choices]
        self.works += [work for run in self.runs for work in run.works]
        self.machines: list[Machine] = []
        self.changeovers: list[Changeovers] = []
        self.hinted_ends: list[int] = []
        self.first_start = cache(self._first_start)
        self.last_end = cache(self._last_end)

    def keep_tasks_in_order(self) -> None:
        for task in self.tasks:
            for arc in self.shop.arcs[task.facts.first_before : task.facts.last_before]:
                before = self.tasks[arc.before]
                if arc.rule == OVERLAP:
                    self._wait_for_the_last_lot(arc, before, task)
                else:
                    self._wait(arc, before, task)

    def share_machines(self) -> None:
        runs: defaultdict[int, list[Run]] = defaultdict(list)
        for run in self.runs:
            if run.leader.mode.machine != NONE and run.leader.mode.work:
                runs[run.leader.mode.machine].append(run)
        for index, on_it in runs.items():
            self.machines.append(machine := Machine(self.cp, self.hours, self.tasks, index, on_it))
            self.sharing.one_at_a_time(stay.interval for stay in machine.stays)
            machine.skip_repeated_setups()
            if index in self.core.families:
                self.changeovers.append(Changeovers(self.cp, self.hours, machine))
                self.works += self.changeovers[-1].works

    def share_pools(self) -> None:
        loads: defaultdict[int, list[tuple[IntervalVar, int]]] = defaultdict(list)
        for stretch in (stretch for work in self.works for stretch in work.stretches):
            if stretch.interval is not None:
                for pool, amount in stretch.phase.needs:
                    loads[pool].append((stretch.interval, amount))
        for job in self.shop.jobs:
            if job.first_hold < job.last_hold and job.first_task < job.last_task:
                held = self._time_in_shop(job)
                for need in self.shop.needs[job.first_hold : job.last_hold]:
                    loads[need.resource].append((held, need.amount))
        for pool, uses in loads.items():
            self.sharing.within(self.shop.resources[pool].size, uses)

    def keep_within_budgets(self) -> None:
        spending, count = self.shop.spending, len(self.shop.budgets)
        for budget, left in enumerate(self.shop.budgets):
            spent = (spending[c.work.mode * count + budget] * c.taken for c in self.choices)
            self.cp.add(sum(spent) <= left)

    def staff_the_work(self) -> None:
        self.crews = Crews(self.cp, self.hours, self.sharing, self.works)
        if self.shop.dedicated:
            self.crews.dedicate()
        else:
            self.crews.pause_as_people_leave()
        self.crews.count_heads()

    def stay_within_known_hours(self) -> None:
        """Not a rule of the shop: with it, the model finds schedules but proves nothing."""
        for task in self.tasks:
            self.cp.add(task.end <= self.hours.known_until)

    def hint(self, schedule: Schedule) -> None:
        """Before the objective is stated, so that its variables are hinted too."""
        self.hinted_ends = [schedule.work[key][-1].end for key in self.core.keys]
        for task, key in zip(self.tasks, self.core.keys, strict=True):
            if key not in self.core.plan.progress:
                first, last = schedule.work[key][0], schedule.work[key][-1]
                self.cp.add_hint(task.start, first.start)
                self.cp.add_hint(task.end, last.end)
                meant = [
                    choice
                    for choice in task.choices
                    if (mode := self.core.modes[choice.work.mode]).machine == first.machine
                    and first.alternative in (None, mode.alternative)
                ]
                for choice in task.choices:
                    if choice not in meant or not meant[1:]:
                        self.cp.add_hint(choice.taken, choice in meant)

    def _wait(self, arc: Arc, before: Task, task: Task) -> None:
        point = before.start if arc.leaves == START else before.end
        unless = []
        if arc.leaves == SENT:
            point = before.sent
            unless = [c.taken for c in before.choices if c.mode.lot_parts and not c.mode.sent]
        reached = task.end if arc.reaches == END else task.first
        least = self.cp.add(reached >= self._after_the_wait(arc, point, before))
        least.only_enforce_if([~taken for taken in unless])
        if arc.max_wait < self.hours.end - self.shop.now:
            self.cp.add(task.first <= before.end + arc.max_wait)

    def _wait_for_the_last_lot(self, arc: Arc, before: Task, task: Task) -> None:
        arrives = self._after_the_wait(arc, before.end, before)
        for choice in before.choices:
            if parts := choice.mode.lot_parts:
                whole = choice.mode.lot_whole
                lot = sum(-(-c.mode.work * parts // whole) * c.taken for c in task.choices)
                self.cp.add(task.end >= arrives + lot).only_enforce_if(choice.taken)

    def _after_the_wait(self, arc: Arc, point: IntVar, before: Task) -> Expression:
        if arc.days:
            days = working_days(self.hours, arc.days, before.layout.span[0])
            point = value_at(self.cp, point, days, None)
        return point + arc.min_wait

    def _first_start(self, first: int, last: int) -> IntVar:
        """Of a range of tasks, which is not empty."""
        firsts = [task.first for task in self.tasks[first:last] if not self._is_led(task, first)]
        if not firsts[1:]:
            return firsts[0]
        self.cp.add_min_equality(start := self._time(), firsts)
        return start

    def _last_end(self, first: int, last: int) -> IntVar:
        ends = [task.end for task in self.tasks[first:last] if not self._is_outlasted(task, last)]
        if not ends[1:]:
            return ends[0]
        self.cp.add_max_equality(end := self._time(), ends)
        return end

    def _is_led(self, task: Task, first: int) -> bool:
        arcs = self.shop.arcs[task.facts.first_before : task.facts.last_before]
        return any(arc.before >= first for arc in in_series(arcs))

    def _is_outlasted(self, task: Task, last: int) -> bool:
        arcs = self.shop.arcs[task.facts.first_after : task.facts.last_after]
        return any(arc.after < last for arc in in_series(arcs))

    def _time_in_shop(self, job: Job) -> IntervalVar:
        """From its first start, or from now if it has begun, to its last end."""
        now, tasks = self.shop.now, (job.first_task, job.last_task)
        start = now if job.begun else self.first_start(*tasks)
        length = self.cp.new_int_var(0, self.hours.end - now, "")
        return self.cp.new_interval_var(start, length, self.last_end(*tasks), "")

    def _time(self) -> IntVar:
        return self.cp.new_int_var(self.shop.now, self.hours.end, "")


def in_series(arcs: Sequence[Arc]) -> list[Arc]:
    """Those whose later task starts only after the earlier one's end."""
    return [a for a in arcs if (a.leaves, a.reaches) == (END, START) and a.min_wait >= 0]
