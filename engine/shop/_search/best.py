"""What the threads of one search share: the plan as each method needs it, and the best schedule."""

from functools import cached_property
from math import inf
from threading import Lock, RLock
from typing import Any

import numpy as np

from .._calendar import WEEK
from .._check.measures import measures
from .._core import Core, lower
from .._core.records import NONE
from .._plan import ShopPlan
from .._schedule import Schedule, mode_of
from .chains import Chains
from .hours import Hours
from .sequences.lifting import Lifter
from .sequences.model import Layout, can_sequence
from .sequences.sequencer import Sequencer, Solution, choices_for
from .tabu.elite import Elite

Cost = tuple[float, ...]


class Best:
    """The best is a schedule or a list, and becomes the other only when that is asked for."""

    def __init__(self, plan: ShopPlan, start: Schedule | None, *, in_place: bool) -> None:
        self.core: Core = lower(plan, start.extent[1] if start else 0)
        self.start, self.in_place = start, in_place
        self.cost: Cost = (inf,) * (1 + len(plan.objective.terms))
        self.lock, self.preparing = RLock(), Lock()
        self._schedule: Schedule | None = None
        self._solution: Solution | None = None
        self._listed: Solution | None = None
        """The best list, which may be worse than a schedule that no list gives."""
        if start and all(key in start.work for key in self.core.keys):
            self.offer_valid(start)

    def offer_valid(self, schedule: Schedule) -> None:
        plan = self.core.plan
        counted = measures(plan, schedule) | {"labour cost": 0}
        self.offer_schedule(schedule, (0.0, *map(float, plan.objective.score(counted))))

    def makespan_if_on_time(self) -> int | None:
        """In open time, if lateness comes first and is gone, which leaves the makespan."""
        terms, cost = self.core.plan.objective.terms, self.cost
        term = next((index for index, value in enumerate(cost) if value), 0) - 1
        if term < 1 or terms[term].keys() != {"makespan"}:
            return None
        return int(self.hours.open_time(round(cost[term + 1] / terms[term]["makespan"])))

    def offer_schedule(self, schedule: Schedule, cost: Cost) -> None:
        with self.lock:
            if cost < self.cost:
                self.cost, self._schedule, self._solution = cost, schedule, None

    def offer_solution(self, solution: Solution) -> None:
        with self.lock:
            if self._listed is None or solution.score < self._listed.score:
                self._listed = solution
            if solution.score < self.cost:
                self.cost, self._schedule, self._solution = solution.score, None, solution

    def schedule(self) -> Schedule:
        with self.lock:
            if self._schedule is None and self._solution is not None:
                self._schedule = self._lifter.schedule(self._solution)
            return self._schedule or Schedule(())

    def solution(self, sequencer: Sequencer) -> Solution | None:
        """The best list, if any can be timed."""
        with self.lock:
            if self._solution is None and self._schedule is not None:
                lists = (_as_list(self.core, self._schedule), self._job_by_job())
                if any(sequencer.load(*some) for some in lists):
                    self._solution = sequencer.current()
                    self.offer_solution(self._solution)
            return self._listed

    @cached_property
    def hours(self) -> Hours:
        """Ask once there is a schedule, which tells how far the calendars matter."""
        plan, until = self.core.plan, self.core.horizon
        if self.cost[0] == 0:
            dues = (
                job.due or 0 for job in plan.jobs.values() if "earliness" in plan.objective.measures
            )
            end = max([self.schedule().extent[1], plan.now, *dues])
            until = min(until, 3 * end - 2 * plan.now + 3 * WEEK)
        return Hours(self.core, until)

    @cached_property
    def layout(self) -> Layout | None:
        return Layout(self.core, self.hours) if can_sequence(self.core) else None

    @cached_property
    def chains(self) -> Chains | None:
        """Their methods would take a forbidden changeover for a long one."""
        is_fit = self.layout and not self.core.written._own.forbids_successions
        return Chains.of(self.core, self.hours) if is_fit else None

    @cached_property
    def elite(self) -> Elite:
        assert self.chains
        return Elite(self.chains)

    @cached_property
    def _lifter(self) -> Lifter:
        assert self.layout
        return Lifter(self.layout, self.start)

    def _job_by_job(self) -> tuple[Any, Any]:
        tasks: Any = self.core.arrays.tasks
        return np.argsort(np.minimum(tasks["pinned"], tasks["latest"]), kind="stable"), choices_for(
            tasks["first_mode"]
        )


def _as_list(core: Core, schedule: Schedule) -> tuple[Any, Any]:
    """What the schedule lacks comes last."""
    starts, modes, workers, machines = [], [], [], []
    for task, key in zip(core.shop.tasks, core.keys, strict=True):
        pieces = [p for p in schedule.work.get(key, ()) if p.end > core.shop.now or not task.begun]
        index = task.first_mode
        if pieces and task.last_mode - task.first_mode > 1:
            options = core.modes[task.first_mode : task.last_mode]
            mode = mode_of(options, pieces[-1:] if key in core.plan.progress else pieces)
            index += next((at for at, option in enumerate(options) if option is mode), 0)
        crew = next((piece.crew for piece in pieces if piece.crew), None)
        starts.append(-1 if task.begun else pieces[0].start if pieces else core.horizon)
        modes.append(index)
        machines.append(core.shop.modes[index].machine)
        workers.append(core.workers.get(crew[0][0], NONE) if crew else NONE)
    order, choices = np.lexsort((machines, starts)), choices_for(modes)
    choices["favourite"] = workers
    choices["joins"][order[1:]] = np.diff(np.array(starts)[order]) == 0
    return order, choices
