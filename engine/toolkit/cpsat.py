"""Setting up CP-SAT, and running it so that it can be stopped."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from math import ceil, floor
from typing import Any

from ortools.sat.python import cp_model

from .._objective import Number
from . import EXACT_UP_TO, BestSoFar, Wanted

__all__ = ["descend", "new_solver", "solve_while"]

_POLL_SECONDS = 0.02


def new_solver(workers: int, seed: int = 0, *, linear: bool = False) -> cp_model.CpSolver:
    """Set up to lean on the `linear` relaxation, or else to do without it, as suits most
    scheduling. Left alone, CP-SAT does neither on a few workers."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = workers
    parameters.random_seed = seed % 2**31
    parameters.catch_sigint_signal = False
    if linear:
        parameters.linearization_level = 2
        parameters.subsolvers.append("max_lp")
    elif workers == 1:
        parameters.linearization_level = 0
    else:
        parameters.extra_subsolvers.append("no_lp")
    return solver


def solve_while(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    wanted: Wanted,
    callback: cp_model.CpSolverSolutionCallback | None = None,
) -> cp_model.CpSolverStatus:
    """Solve to the end, or until that is no longer wanted."""
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, callback)
        while not wait([solving], _POLL_SECONDS).done:
            if not wanted():
                solver.stop_search()  # again and again: one sent too early is lost
    if (status := solving.result()) == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refused the model: {solver.solution_info()}")
    return status


def descend(
    best: BestSoFar[Any, Any],
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    costs: Sequence[tuple[cp_model.LinearExprT, int]],
    take: Callable[[cp_model.CpSolverSolutionCallback], object],
    wanted: Wanted,
    *,
    proving: bool = True,
) -> cp_model.CpSolverStatus:
    """Minimise the last of the `costs`, and hold the earlier ones at the best score.

    The costs are the objective's first terms, each as an expression and the number by which that
    multiplies the term. `take` gets every solution, to offer it to `best`. The search ends early
    if another method overtakes it. It raises the term's bound if it is `proving`, which is right
    only where the model leaves no solution out.

    Several workers search around the model's hint. A single one has only its tree search, which
    proves far sooner when it is told to beat the best score and is given no hint.
    """
    term, (objective, scale) = len(costs) - 1, costs[-1]
    score, open_term = best.score, best.open_term
    descent = _Descent(best, term, scale, take, proving and open_term == term)
    for (cost, factor), value in zip(costs[:term], score or (), strict=False):
        model.add(cost <= floor(value * factor))
    if open_term == term:
        model.add(objective >= ceil(best.bounds[term] * scale))
    is_alone = solver.parameters.num_workers == 1
    if score is not None:
        descent.to_beat = descent.reached = score[term]
        model.add(objective <= floor(score[term] * scale) - is_alone)
        if is_alone:
            model.clear_hints()  # type: ignore[no-untyped-call]
    model.minimize(objective)
    solver.best_bound_callback = descent.on_bound

    def goes_on() -> bool:
        return wanted() and best.open_term == open_term and not descent.is_overtaken()

    status = solve_while(solver, model, goes_on, descent)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        descent.on_bound(solver.best_objective_bound)
    elif status == cp_model.INFEASIBLE and descent.proving and descent.to_beat is not None:
        best.raise_bound(term, descent.to_beat)
    return status


class _Descent(cp_model.CpSolverSolutionCallback):
    def __init__(
        self,
        best: BestSoFar[Any, Any],
        term: int,
        scale: int,
        take: Callable[[cp_model.CpSolverSolutionCallback], object],
        proving: bool,
    ) -> None:
        super().__init__()
        self._best, self._term, self._scale, self._take = best, term, scale, take
        self.proving = proving
        self.to_beat: Number | None = None
        self.reached: Number | None = None

    def on_solution_callback(self) -> None:
        self.reached = Fraction(round(self.objective_value), self._scale)
        self._take(self)

    def on_bound(self, bound: float) -> None:
        """The model's bound holds only among the solutions that beat the first score."""
        if self.proving and abs(bound) < EXACT_UP_TO:
            value: Number = Fraction(round(bound), self._scale)
            self._best.raise_bound(
                self._term, value if self.to_beat is None else min(value, self.to_beat)
            )

    def is_overtaken(self) -> bool:
        score = self._best.score
        return score is not None and (self.reached is None or score[self._term] < self.reached)
