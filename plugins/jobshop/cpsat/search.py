"""Minimises the objective term by term, holding the earlier terms at their proven best."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from math import ceil

from ortools.sat.python import cp_model

from ..incumbent import Incumbent
from ..scoring import denominator
from .model import Model, build

_POLL_SECONDS = 0.02
_EXACT_UP_TO = 2**53
"""CP-SAT reports bounds as floats."""


def minimise(incumbent: Incumbent, workers: int, wanted: Callable[[], bool]) -> None:
    """Improve the schedule and the bounds until they meet, or for as long as that is `wanted`."""
    for term in range(len(incumbent.score)):
        if wanted() and incumbent.score[term] > incumbent.bounds[term]:
            _Stage(incumbent, term).solve(workers, wanted)
        if incumbent.score[term] > incumbent.bounds[term]:
            return


class _Stage(cp_model.CpSolverSolutionCallback):
    """The search for one term's least value."""

    def __init__(self, incumbent: Incumbent, term: int) -> None:
        super().__init__()
        plan = incumbent.run.plan
        self._incumbent = incumbent
        self._term = term
        self._scale = denominator(plan, plan.objective.terms[term])
        self._model: Model = build(plan, incumbent.schedule)
        for weights, best in zip(plan.objective.terms[: term + 1], incumbent.score, strict=False):
            value = self._model.term(weights)
            self._model.cp.add(value <= int(best * denominator(plan, weights)))
        self._model.cp.add(value >= ceil(incumbent.bounds[term] * self._scale))
        self._model.cp.minimize(value)

    def solve(self, workers: int, wanted: Callable[[], bool]) -> None:
        solver = self._solver(workers)
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, self._model.cp, self)
            while not wait([solving], _POLL_SECONDS).done:
                if self._settled or not wanted():
                    solver.stop_search()  # again and again: one sent too early is lost
        if solving.result() in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._incumbent.offer(self._model.schedule(solver))
            self._on_bound(solver.best_objective_bound)

    def on_solution_callback(self) -> None:
        self._incumbent.offer(self._model.schedule(self))

    @property
    def _settled(self) -> bool:
        return self._incumbent.score[self._term] <= self._incumbent.bounds[self._term]

    def _on_bound(self, bound: float) -> None:
        if abs(bound) < _EXACT_UP_TO:
            self._incumbent.raise_bound(self._term, Fraction(round(bound), self._scale))

    def _solver(self, workers: int) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        solver.best_bound_callback = self._on_bound
        parameters = solver.parameters
        parameters.num_workers = workers
        parameters.random_seed = self._incumbent.run.seed % 2**31
        parameters.catch_sigint_signal = False
        parameters.linearization_level = 0
        return solver
