"""The interval model: one interval for each operation, and an optional one for each of its modes.

Every variable is made together with its value in a known schedule, so that CP-SAT gets a complete
hint.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ortools.sat.python.cp_model import (
    CpModel,
    CpSolver,
    CpSolverSolutionCallback,
    IntervalVar,
    IntVar,
    LinearExpr,
    LinearExprT,
)

from ganttry.engine import Number
from ganttry.engine.shop import Job, Key, Mode, Piece, Schedule, ShopPlan

from ..routes import Window, horizon, useful_modes, windows
from ..scoring import denominator


class Choice(NamedTuple):
    mode: Mode
    taken: IntVar | bool
    interval: IntervalVar


class Task(NamedTuple):
    start: IntVar
    end: LinearExprT
    choices: list[Choice]


def build(plan: ShopPlan, known: Schedule) -> "Model":
    model = Model(plan, known)
    model.keep_steps_in_order()
    model.share_machines()
    return model


class Model:
    """Releases are in the domains of the starts. `known` is any valid schedule."""

    def __init__(self, plan: ShopPlan, known: Schedule) -> None:
        self.plan = plan
        self.cp = CpModel()
        self._known = {piece.key: piece for piece in known.pieces}
        self._horizon = max([horizon(plan), *(piece.end for piece in known.pieces)])
        self._jobs = [job for job in plan.jobs.values() if job.operations]
        self.tasks: dict[Key, Task] = {
            window.operation.key: self._task(window)
            for job in self._jobs
            for window in windows(plan, job)
        }

    def keep_steps_in_order(self) -> None:
        for key, operation in self.plan.operations.items():
            for link in operation.after:
                self.cp.add(self.tasks[key].start >= self.tasks[link.before].end + link.min_wait)

    def share_machines(self) -> None:
        intervals = defaultdict(list)
        for task in self.tasks.values():
            for choice in task.choices:
                if choice.mode.work:
                    intervals[choice.mode.machine].append(choice.interval)
        for on_machine in intervals.values():
            self.cp.add_no_overlap(on_machine)

    def term(self, term: Mapping[str, Number]) -> LinearExpr:
        """A term of the objective, times its denominator."""
        scale = denominator(self.plan, term)
        parts = [
            (int(scale * weight * factor), quantity)
            for measure, weight in term.items()
            for factor, quantity in self._measure(measure)
        ]
        return LinearExpr.weighted_sum([part[1] for part in parts], [part[0] for part in parts])

    def schedule(self, solution: CpSolver | CpSolverSolutionCallback) -> Schedule:
        pieces = []
        for key, task in self.tasks.items():
            mode = next(c.mode for c in task.choices if solution.boolean_value(c.taken))
            start = solution.value(task.start)
            pieces.append(Piece(key, mode.machine, start, start + mode.work))
        return Schedule(tuple(pieces))

    def _task(self, window: Window) -> Task:
        known, modes = self._known[window.operation.key], useful_modes(window.operation)
        start = self._integer(window.head, self._horizon - window.work - window.tail, known.start)
        if len(modes) == 1:
            interval = self.cp.new_fixed_size_interval_var(start, modes[0].work, "")
            return Task(start, start + modes[0].work, [Choice(modes[0], True, interval)])
        choices = []
        for mode in modes:
            taken = self._integer(0, 1, mode.machine == known.machine)
            interval = self.cp.new_optional_fixed_size_interval_var(start, mode.work, taken, "")
            choices.append(Choice(mode, taken, interval))
        self.cp.add_exactly_one(choice.taken for choice in choices)
        work = self._integer(modes[0].work, modes[-1].work, known.end - known.start)
        self.cp.add(work == sum(choice.mode.work * choice.taken for choice in choices))
        end = self._integer(window.head + window.work, self._horizon, known.end)
        self.cp.add(end == start + work)
        return Task(start, end, choices)

    def _measure(self, name: str) -> list[tuple[Number, LinearExprT]]:
        """The measure as a weighted sum. Plans for this model have no changeovers or wages."""
        dated = [(job, job.due) for job in self._jobs if job.due is not None]
        match name:
            case "makespan":
                return [(1, self._makespan())]
            case "completion":
                return [(job.weight, self._end(job)) for job in self._jobs]
            case "tardiness":
                return [(job.weight, self._delay(job, due)) for job, due in dated]
            case "late jobs":
                return [(1, self._is_late(job, due)) for job, due in dated]
            case "changeover" | "labour cost":
                return []
        raise ValueError(f"the model has no measure {name}")

    def _makespan(self) -> IntVar:
        makespan = self._integer(0, self._horizon, max(map(self._known_end, self._jobs), default=0))
        for job in self._jobs:
            self.cp.add(makespan >= self._end(job))
        return makespan

    def _delay(self, job: Job, due: int) -> IntVar:
        delay = self._integer(0, max(0, self._horizon - due), max(0, self._known_end(job) - due))
        self.cp.add(delay >= self._end(job) - due)
        return delay

    def _is_late(self, job: Job, due: int) -> IntVar:
        late = self._integer(0, 1, self._known_end(job) > due)
        self.cp.add(self._end(job) <= due).only_enforce_if(~late)
        return late

    def _end(self, job: Job) -> LinearExprT:
        return self.tasks[job.operations[-1].key].end

    def _known_end(self, job: Job) -> int:
        return self._known[job.operations[-1].key].end

    def _integer(self, least: int, most: int, known: int) -> IntVar:
        variable = self.cp.new_int_var(least, most, "")
        self.cp.add_hint(variable, int(known))
        return variable
