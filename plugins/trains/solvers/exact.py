"""CP-SAT on the whole plan, for proofs, and on a few trains at a time, for better timetables."""

import random
from itertools import pairwise

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import descend, new_solver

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
            self._descend(model, threads, wanted, is_whole=True)

    def solve_groups(self, wanted: Wanted) -> None:
        """The groups grow while they are solved in time, and shrink when they are not."""
        while self.is_usable and wanted():
            now, in_time = self._best.departures, for_seconds(_GROUP_SECONDS, wanted)
            if self._descend(self._group_model(now), 1, in_time, is_whole=False):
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

    def _descend(self, model: Model, threads: int, wanted: Wanted, *, is_whole: bool) -> bool:
        """Minimise one term after another. Whether all were solved to the end."""
        best, costs = self._best, []

        def take(solution: cp_model.CpSolverSolutionCallback) -> None:
            best.take(model.departures(solution))

        for level, term in enumerate(best.goal.terms):
            costs.append((model.cost(best.goal, term), 1))
            # A descent ends early when its solution, without needless waits, overtakes it.
            while best.open_term is not None and best.open_term <= level:
                if not wanted():
                    return False
                model.hint(best.departures, best.arrivals(best.departures))
                solver, cp = new_solver(threads, self._random.randrange(2**31)), model.cp.clone()
                status = descend(best, solver, cp, costs, take, wanted, proving=is_whole)
                if status in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
                    break
        return True
