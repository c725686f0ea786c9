"""Minimises the objective term by term, holding the earlier terms at their proven best.

Several workers start from the incumbent and search around it. A single worker has only its tree
search, which proves far sooner when it is told to beat the incumbent and is given no hint.
"""

from fractions import Fraction
from math import ceil

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import EXACT_UP_TO, Wanted
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from ..incumbent import Incumbent
from ..scoring import denominator, is_countable, score
from .model import build


def minimise(incumbent: Incumbent, workers: int, wanted: Wanted) -> None:
    """Improve the schedule and the bounds until they meet, or for as long as that is `wanted`."""
    plan = incumbent.run.plan
    while wanted() and (term := incumbent.open_term) is not None:
        if not is_countable(plan, term):
            return
        _Attempt(incumbent, term, workers).solve(wanted)


class _Attempt(cp_model.CpSolverSolutionCallback):
    """One search for a term's least value. It ends if another method overtakes it."""

    def __init__(self, incumbent: Incumbent, term: int, workers: int) -> None:
        super().__init__()
        plan, known = incumbent.run.plan, incumbent.solution
        terms, values = plan.objective.terms, score(plan, known)
        self._incumbent, self._term, self._workers = incumbent, term, workers
        self._scale = denominator(plan, terms[term])
        self._to_beat = values[term]
        self._model = model = build(plan, known)
        for earlier, best in zip(terms[:term], values[:term], strict=True):
            model.cp.add(model.term(earlier) <= int(best * denominator(plan, earlier)))
        objective = model.term(terms[term])
        model.cp.add(objective >= ceil(incumbent.bounds[term] * self._scale))
        model.cp.add(objective <= int(self._to_beat * self._scale) - (workers == 1))
        model.cp.minimize(objective)
        if workers == 1:
            model.cp.clear_hints()  # type: ignore[no-untyped-call]

    def solve(self, wanted: Wanted) -> None:
        solver = new_solver(self._workers, self._incumbent.run.seed)
        solver.parameters.use_dynamic_precedence_in_disjunctive = True
        solver.best_bound_callback = self._on_bound
        status = solve_while(
            solver, self._model.cp, lambda: wanted() and not self._is_overtaken(), self
        )
        if status == cp_model.INFEASIBLE:
            self._incumbent.raise_bound(self._term, self._to_beat)
        elif status != cp_model.UNKNOWN:
            self._on_bound(solver.best_objective_bound)

    def on_solution_callback(self) -> None:
        schedule = self._model.schedule(self)
        self._to_beat = min(self._to_beat, score(self._model.plan, schedule)[self._term])
        self._incumbent.offer(schedule)

    def _on_bound(self, bound: float) -> None:
        if abs(bound) < EXACT_UP_TO:
            value = min(Fraction(round(bound), self._scale), self._to_beat)
            self._incumbent.raise_bound(self._term, value)

    def _is_overtaken(self) -> bool:
        incumbent, term = self._incumbent, self._term
        return incumbent.open_term != term or incumbent.score[term] < self._to_beat
