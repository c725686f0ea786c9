"""Minimises the objective term by term, holding the earlier terms at their proven best.

The model follows the calendars about as far as the best schedule reaches. Should its optimum lean
on the time beyond, a second search keeps within the known hours, and then the model looks further.
"""

from fractions import Fraction
from math import ceil

from ortools.sat.python import cp_model

from ganttry.engine.shop import RunRecord, build
from ganttry.engine.toolkit import EXACT_UP_TO, Wanted
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from ...scoring import denominator
from .decoding import choices_of, schedule_of
from .horizon import likely_end, widened
from .measures import term_of
from .model import Model, formulate
from .reasons import why_infeasible
from .size import LARGEST, is_countable, size

_MOST_WIDENINGS = 4


def minimise(record: RunRecord, workers: int, wanted: Wanted) -> None:
    """Improve the schedule and the bounds until they meet, or for as long as that is `wanted`."""
    plan = record.run.plan
    at_least, widenings = plan.now, 0
    while wanted() and record.is_open() and (term := record.open_term) is not None:
        known_until = record.schedule.extent[1] if record.schedule else likely_end(plan)
        known_until = max(known_until, at_least)
        if size(plan, known_until) > LARGEST:
            return
        model = formulate(plan, known_until)
        if not is_countable(plan, model.hours.end):
            return
        status = _Attempt(record, model, term, workers).solve(wanted)
        if status == cp_model.INFEASIBLE and record.schedule is None:
            record.prove_infeasible(why_infeasible(plan, known_until, record.remaining))
        elif status == cp_model.OPTIMAL and record.open_term == term:
            _Attempt(record, formulate(plan, known_until), term, workers, proving=False).solve(
                wanted
            )
            if record.open_term == term:
                further = widened(plan, known_until)
                if further is None or widenings == _MOST_WIDENINGS:
                    return
                at_least, widenings = further, widenings + 1


class _Attempt(cp_model.CpSolverSolutionCallback):
    """One search for a term's least value. It ends if another method overtakes it.

    Several workers search around the best schedule. A single one is told to beat it instead.
    """

    def __init__(
        self, record: RunRecord, model: Model, term: int, workers: int, *, proving: bool = True
    ) -> None:
        super().__init__()
        self._record, self._model, self._term = record, model, term
        self._workers, self._proving = workers, proving
        plan, score = model.plan, record.score
        terms = plan.objective.terms
        self._scale = denominator(plan, terms[term])
        self._to_beat = self._best_seen = score[term] if score else None
        for earlier, best in zip(terms[:term], record.bounds, strict=False):
            model.cp.add(term_of(model, earlier) <= int(best * denominator(plan, earlier)))
        objective = term_of(model, terms[term])
        model.cp.add(objective >= ceil(record.bounds[term] * self._scale))
        model.cp.minimize(objective)
        if self._to_beat is not None:
            model.cp.add(objective <= int(self._to_beat * self._scale) - (workers == 1))
        if record.schedule and workers > 1:
            model.hint(record.schedule)
        if not proving:
            model.stay_within_known_hours()

    def solve(self, wanted: Wanted) -> cp_model.CpSolverStatus:
        solver = new_solver(self._workers, self._record.run.seed)
        solver.best_bound_callback = self._on_bound
        status = solve_while(
            solver, self._model.cp, lambda: wanted() and not self._is_overtaken(), self
        )
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._on_bound(solver.best_objective_bound)
        elif status == cp_model.INFEASIBLE and self._proving and self._to_beat is not None:
            self._record.raise_bound(self._term, self._to_beat)
        return status

    def on_solution_callback(self) -> None:
        value = Fraction(round(self.objective_value), self._scale)
        self._best_seen = value if self._best_seen is None else min(value, self._best_seen)
        if not self._record.offer(schedule_of(self._model, self)):
            self._rescue()

    def _rescue(self) -> None:
        """Have the builder follow a solution's order and modes, under the true calendars."""
        model = self._model
        starts = {key: self.value(task.start) for key, task in model.tasks.items()}
        modes = {choice.key: choice.mode for choice in choices_of(model, self)}
        self._record.offer(build(model.plan, starts, in_series=True, modes=modes))

    def _on_bound(self, bound: float) -> None:
        if self._proving and abs(bound) < EXACT_UP_TO:
            value = Fraction(round(bound), self._scale)
            to_beat = value if self._to_beat is None else self._to_beat
            self._record.raise_bound(self._term, min(value, to_beat))

    def _is_overtaken(self) -> bool:
        score, seen = self._record.score, self._best_seen
        is_beaten = score is not None and (seen is None or score[self._term] < seen)
        return is_beaten or self._record.open_term != self._term
