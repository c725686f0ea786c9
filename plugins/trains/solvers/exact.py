"""CP-SAT on the whole plan, for proofs, and on a few trains at a time, for better timetables."""

import random
from itertools import pairwise
from math import ceil

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from .goal import horizon, is_too_dense
from .incumbent import Incumbent
from .model import Model

_FIRST_GROUP = 6
_GROUP_SECONDS = 0.5


class Exact:
    """It improves on the incumbent's timetable, so there must be one. It does nothing with
    weights that it cannot count."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._best, self._line = incumbent, incumbent.line
        self._alone = incumbent.alone
        self._horizon = horizon(incumbent.line)
        self._random = random.Random(incumbent.run.seed)
        self._group_size = _FIRST_GROUP
        self.is_usable = incumbent.goal.is_countable(self._horizon)

    def solve_whole(self, threads: int, wanted: Wanted) -> None:
        if self.is_usable and not is_too_dense(self._line) and wanted():
            latest = [min(limit, self._horizon) for limit in self._line.latest]
            model = Model(self._line, self._alone, latest)
            self._descend(model, self._best.departures, threads, wanted, is_whole=True)

    def solve_groups(self, wanted: Wanted) -> None:
        """The groups grow while they are solved in time, and shrink when they are not."""
        while self.is_usable and wanted():
            now, in_time = self._best.departures, for_seconds(_GROUP_SECONDS, wanted)
            if self._descend(self._group_model(now), now, 1, in_time, is_whole=False):
                self._group_size = min(self._group_size + 1, len(self._best.plan.trains))
            elif wanted():
                self._group_size = max(self._group_size - 1, 2)

    def _group_model(self, now: list[int]) -> Model:
        """The trains nearest in time to a random departure are free, but may not run much later."""
        line, time = self._line, self._random.choice(now)
        trains = sorted(
            pairwise(line.first_leg),
            key=lambda legs: abs(now[self._random.randrange(*legs)] - time),
        )
        earliest, latest = list(now), list(now)
        play = 6 * max(line.blocking_time)
        for first, end in trains[: self._group_size]:
            for leg in range(first, end):
                earliest[leg], latest[leg] = (
                    self._alone[leg],
                    min(line.latest[leg], now[leg] + play),
                )
        return Model(line, earliest, latest)

    def _descend(
        self, model: Model, known: list[int], threads: int, wanted: Wanted, *, is_whole: bool
    ) -> bool:
        """Minimise one term after another. Whether all were solved to the end."""
        best = self._best
        for level, term in enumerate(best.goal.terms):
            if not wanted():
                return False
            cost, arrivals = model.cost(best.goal, term), best.arrivals(known)
            value = best.goal.score(arrivals)[level]
            model.cp.add(cost <= value)
            if value <= best.bounds[level] and (is_whole or level <= (best.open_term or 0)):
                continue
            model.cp.minimize(cost)
            model.hint(known, arrivals)
            solver = new_solver(threads, self._random.randrange(2**31))
            status = solve_while(
                solver, model.cp, wanted, _Listener(model, best) if is_whole else None
            )
            if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                return False
            known = model.departures(solver)
            best.take(known)
            if is_whole:
                best.raise_bound(level, ceil(solver.best_objective_bound - 1e-6))
            if status != cp_model.OPTIMAL:
                return False
            model.cp.add(cost <= round(solver.objective_value))
        return True


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: Model, incumbent: Incumbent) -> None:
        super().__init__()
        self._model, self._incumbent = model, incumbent

    def on_solution_callback(self) -> None:
        self._incumbent.take(self._model.departures(self))
