"""The job shop half of the model: starts, machines, order and the measures."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from ganttry.engine import Number
from ganttry.engine.shop import Job, Key, Mode, Operation, ShopPlan, earliest_times

from .sizes import scale_of


class Task(NamedTuple):
    """Its start lies between `first` and `last`, and it has a literal for each mode."""

    start: IntVar
    end: LinearExprT
    modes: list[tuple[Mode, IntVar]]
    first: int
    last: int


class ShopModel:
    """Every job ends by `horizon`."""

    def __init__(self, plan: ShopPlan, horizon: int) -> None:
        self.plan, self.horizon, self.cp = plan, horizon, CpModel()
        self.tasks: dict[Key, Task] = {}
        earliest = earliest_times(plan)
        for job in plan.jobs.values():
            latest = self._latest_ends(job)
            for operation in job.operations:
                key = operation.key
                self.tasks[key] = self._task(operation, earliest[key][0], latest[key])
        self._keep_order()
        self._share_machines()
        self.labour_cost: list[tuple[Number, LinearExprT]] = []

    def term(self, term: Mapping[str, Number]) -> LinearExpr:
        """A term of the objective, times its scale."""
        scale = scale_of(self.plan, term)
        parts = [(w * f, value) for name, w in term.items() for f, value in self._measure(name)]
        return LinearExpr.weighted_sum([v for _, v in parts], [int(scale * f) for f, _ in parts])

    def _latest_ends(self, job: Job) -> dict[Key, int]:
        end = self.horizon if job.deadline is None else min(self.horizon, job.deadline)
        latest = dict.fromkeys((operation.key for operation in job.operations), end)
        for operation in reversed(job.operations):
            start = latest[operation.key] - min(mode.work for mode in operation.modes)
            for link in operation.after:
                latest[link.before] = min(latest[link.before], start - link.min_wait)
        return latest

    def _task(self, operation: Operation, first: int, latest_end: int) -> Task:
        cp, pin = self.cp, self.plan.pins.get(operation.key)
        allowed = [m for m in operation.modes if not pin or pin.machine in (None, m.machine)]
        last = max(first, latest_end - min(mode.work for mode in allowed))
        start = cp.new_int_var(first, last, "")
        modes = [(mode, cp.new_bool_var("")) for mode in allowed]
        cp.add_exactly_one(taken for _, taken in modes)
        end: LinearExprT = start + allowed[0].work
        if modes[1:]:
            end = start + sum(mode.work * taken for mode, taken in modes)
        cp.add(end <= latest_end)
        if pin and pin.start is not None:
            cp.add(start == pin.start)
        return Task(start, end, modes, first, last)

    def _keep_order(self) -> None:
        for job in self.plan.jobs.values():
            before = [o.key for name in job.after for o in self.plan.jobs[name].operations]
            for operation in job.operations:
                start = self.tasks[operation.key].start
                for key in () if operation.after else before:
                    self.cp.add(start >= self.tasks[key].end + job.lag)
                for link in operation.after:
                    self.cp.add(start >= self.tasks[link.before].end + link.min_wait)
                    if link.max_wait is not None:
                        self.cp.add(start <= self.tasks[link.before].end + link.max_wait)

    def _share_machines(self) -> None:
        cp, stays = self.cp, defaultdict(list)
        for task in self.tasks.values():
            for mode, taken in task.modes:
                if mode.machine and mode.work:
                    stay = cp.new_optional_fixed_size_interval_var(task.start, mode.work, taken, "")
                    stays[mode.machine].append(stay)
        for name, on_it in stays.items():
            off = self.plan.machines[name].calendar.gaps(0, self.horizon)
            cp.add_no_overlap(
                [*on_it, *(cp.new_fixed_size_interval_var(a, b - a, "") for a, b in off)]
            )

    def _measure(self, name: str) -> list[tuple[Number, LinearExprT]]:
        jobs = list(self.plan.jobs.values())
        match name:
            case "makespan":
                return [(1, self._last_end(jobs, 0))]
            case "completion":
                return [(job.weight, self._last_end([job], 0)) for job in jobs]
            case "tardiness":
                return [(j.weight, self._last_end([j], j.due)) for j in jobs if j.due is not None]
            case "labour cost":
                return self.labour_cost
        return []

    def _last_end(self, jobs: list[Job], since: int) -> IntVar:
        """How long after a time the last of these jobs ends, if after it at all."""
        excess = self.cp.new_int_var(0, max(0, self.horizon - since), "")
        for job in jobs:
            followed = {link.before for operation in job.operations for link in operation.after}
            for operation in job.operations:
                if operation.key not in followed:
                    self.cp.add(excess >= self.tasks[operation.key].end - since)
        return excess
