"""The rules that tie operations to each other and to the plan's dates."""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from ganttry.engine.shop import (
    Interrupt,
    Job,
    Key,
    Schedule,
    ShopPlan,
    Staffing,
    earliest_times,
)

from ..hours import Span, calendars_for
from .changeovers import Sequencing
from .crews import Crews
from .horizon import hours_until
from .tasks import Choice, Expression, Task

_NEVER = 2**50
"""An earliest time beyond this stands for work that the calendars have no room for."""


def formulate(plan: ShopPlan, known_until: int) -> "Model":
    model = Model(plan, known_until)
    model.keep_steps_in_order()
    model.keep_jobs_in_order()
    model.meet_releases_and_deadlines()
    model.maintain_within_windows()
    model.respect_pins()
    model.carry_on_work_under_way()
    model.share_machines()
    model.change_over_between_families()
    model.share_pools()
    model.keep_within_budgets()
    model.staff_the_work()
    return model


class Model:
    """Each operation that is not finished has a task. Calendars count up to `known_until`."""

    def __init__(self, plan: ShopPlan, known_until: int) -> None:
        self.plan, self.cp = plan, CpModel()
        earliest = {
            key: start if start < _NEVER else plan.now
            for key, (start, _) in earliest_times(plan).items()
        }
        self.hours = hours_until(plan, known_until, earliest.values())
        self.tasks = {
            key: Task(self.cp, self.hours, key, self._span(key, earliest[key]))
            for key in plan.operations
            if plan.modes_left(key)
        }
        self.choices = [choice for task in self.tasks.values() for choice in task.choices]
        self.crews = Crews(self.cp, self.hours, self.choices)
        self.job_ends = {name: self._job_end(job) for name, job in plan.jobs.items()}
        self.changeover_time: Expression = 0

    def keep_steps_in_order(self) -> None:
        for key, task in self._not_begun():
            for link in self.plan.operations[key].after:
                wait = task.start - self._end(link.before)
                self.cp.add(wait >= link.min_wait)
                if link.max_wait is not None:
                    self.cp.add(wait <= link.max_wait)

    def keep_jobs_in_order(self) -> None:
        for key, task in self._not_begun():
            if job := self.plan.jobs.get(key.job):
                for earlier in job.after:
                    self.cp.add(task.start >= self.job_ends[earlier] + job.lag)

    def meet_releases_and_deadlines(self) -> None:
        for key, task in self.tasks.items():
            job = self.plan.jobs.get(key.job)
            if job and key not in self.plan.progress:
                self.cp.add(task.start >= job.release)
            if job and job.deadline is not None:
                self.cp.add(task.end <= job.deadline)

    def maintain_within_windows(self) -> None:
        for key, task in self._not_begun():
            if window := self.plan.maintenance.get(key.job):
                self.cp.add(task.start >= window.earliest)
                if window.latest is not None:
                    self.cp.add(task.start <= window.latest)

    def respect_pins(self) -> None:
        """A task has no choices but those on its pinned machine, so only starts are left."""
        for key, task in self._not_begun():
            if (pin := self.plan.pins.get(key)) and pin.start is not None:
                self.cp.add(task.start == pin.start)

    def carry_on_work_under_way(self) -> None:
        """It goes on at once, unless something that it needs is off while it would run."""
        now = self.plan.now
        for choice in self.choices:
            mode, progress = choice.mode, self.plan.progress.get(choice.key)
            if progress and mode.interrupt is not Interrupt.ANY:
                relevant = calendars_for(self.plan, mode.machine, mode.skills)
                if not any(c.gaps(progress.started, now + mode.work) for c in relevant):
                    self.cp.add(self.tasks[choice.key].start == now).only_enforce_if(choice.taken)

    def share_machines(self) -> None:
        for choices in self._choices_by_machine().values():
            self.cp.add_no_overlap(stay.interval for choice in choices for stay in choice.stays)

    def change_over_between_families(self) -> None:
        for name, choices in self._choices_by_machine().items():
            if (machine := self.plan.machines[name]).changeovers:
                self.changeover_time += Sequencing(self.cp, self.hours, machine, choices).total

    def share_pools(self) -> None:
        loads: defaultdict[str, list[tuple[IntervalVar, int]]] = defaultdict(list)
        for stretch in (stretch for choice in self.choices for stretch in choice.stretches):
            if stretch.interval is not None:
                for pool, amount in stretch.phase.uses:
                    loads[pool].append((stretch.interval, amount))
        for job in self.plan.jobs.values():
            if job.holds and any(operation.key in self.tasks for operation in job.operations):
                held = self._time_in_shop(job)
                for pool in job.holds:
                    loads[pool].append((held, 1))
        for pool, uses in loads.items():
            self.cp.add_cumulative(
                [u[0] for u in uses], [u[1] for u in uses], self.plan.pools[pool]
            )

    def keep_within_budgets(self) -> None:
        for budget, left in self.plan.budgets_left.items():
            spent = (dict(c.mode.spends).get(budget, 0) * c.taken for c in self.choices)
            self.cp.add(sum(spent) <= left)

    def staff_the_work(self) -> None:
        if self.plan.staffing is Staffing.DEDICATED:
            self.crews.dedicate()
        else:
            self.crews.pause_as_people_leave()
        self.crews.count_heads()

    def stay_within_known_hours(self) -> None:
        """Not a rule of the shop: with it, the model finds schedules but proves nothing."""
        for task in self.tasks.values():
            self.cp.add(task.end <= self.hours.known_until)

    def hint(self, schedule: Schedule) -> None:
        for key, task in self._not_begun():
            first = schedule.work[key][0]
            self.cp.add_hint(task.start, first.start)
            self.cp.add_hint(task.end, schedule.work[key][-1].end)
            for choice in task.choices:
                mode = choice.mode
                if mode.machine != first.machine or first.alternative not in (
                    None,
                    mode.alternative,
                ):
                    self.cp.add_hint(choice.taken, False)

    def _span(self, key: Key, earliest: int) -> Span:
        job = self.plan.jobs.get(key.job)
        deadline = job.deadline if job and job.deadline is not None else self.hours.end
        return earliest, max(earliest, min(deadline, self.hours.end))

    def _not_begun(self) -> Iterator[tuple[Key, Task]]:
        return ((key, task) for key, task in self.tasks.items() if key not in self.plan.progress)

    def _end(self, key: Key) -> Expression:
        return self.tasks[key].end if key in self.tasks else self.plan.progress[key].finished or 0

    def _job_end(self, job: Job) -> IntVar:
        past = (progress.started for progress in self.plan.progress.values())
        end = self.cp.new_int_var(min([0, *past]), self.hours.end, "")
        unfinished = [operation for operation in job.operations if operation.key in self.tasks]
        followed = {link.before for operation in unfinished for link in operation.after}
        last_steps = [o.key for o in job.operations if o.key not in followed]
        self.cp.add_max_equality(end, [self._end(key) for key in last_steps])
        return end

    def _time_in_shop(self, job: Job) -> IntervalVar:
        """From now, or from the job's first start if that is later, to its last end."""
        now, keys = self.plan.now, [operation.key for operation in job.operations]
        start = self.cp.new_int_var(now, self.hours.end, "")
        starts = [now if key in self.plan.progress else self.tasks[key].start for key in keys]
        self.cp.add_min_equality(start, starts)
        length = self.cp.new_int_var(0, self.hours.end - now, "")
        return self.cp.new_interval_var(start, length, self.job_ends[job.name], "")

    def _choices_by_machine(self) -> dict[str, list[Choice]]:
        choices = defaultdict(list)
        for choice in self.choices:
            if choice.mode.machine and choice.stays:
                choices[choice.mode.machine].append(choice)
        return choices
