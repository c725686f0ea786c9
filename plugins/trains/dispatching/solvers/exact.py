"""CP-SAT, for proofs on the whole plan and for better neighbourhoods of the best schedule."""

from random import Random

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import descend, new_solver, solve_while

from ..routing.events import close_up
from . import scopes
from .best import Best
from .model import Model

_NEIGHBOURHOOD_SECONDS = 1.5


class Exact:
    def __init__(self, best: Best) -> None:
        self._best, self._random = best, Random(best.run.seed)
        self._free_trains = 2

    def solve_whole(self, workers: int, wanted: Wanted) -> None:
        best = self._best
        self._improve(scopes.whole(best.network, best.cost), workers, wanted, proving=True)

    def find_any(self, wanted: Wanted) -> None:
        """A first schedule, or the proof that there is none."""
        best = self._best
        model = Model(best.plan, best.network, scopes.whole(best.network))
        if not model.build(wanted):
            return
        solver = new_solver(best.run.threads, self._random.randrange(2**31))
        status = solve_while(solver, model.model, wanted)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            best.take(close_up(best.plan, model.events(solver)))
        elif status == cp_model.INFEASIBLE:
            best.prove_infeasible(
                "No routes and no order of the trains keep all the latest times and pins, and let "
                "every train through."
            )

    def solve_neighbourhoods(self, wanted: Wanted) -> None:
        """They grow while CP-SAT finishes them, and shrink when it does not."""
        network = self._best.network
        while wanted():
            routes = self._best.routes()
            free = scopes.close_trains(network, routes, self._free_trains, self._random)
            briefly = for_seconds(_NEIGHBOURHOOD_SECONDS, wanted)
            status = self._improve(scopes.around(network, routes, free), 1, briefly, proving=False)
            is_finished = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
            self._free_trains = max(2, len(free) + (1 if is_finished else -1))

    def _improve(
        self, scope: scopes.Scope, workers: int, wanted: Wanted, *, proving: bool
    ) -> cp_model.CpSolverStatus:
        best = self._best
        model = Model(best.plan, best.network, scope)
        if not model.build(wanted):
            return cp_model.UNKNOWN

        cost = model.cost()

        def take(found: cp_model.CpSolverSolutionCallback) -> None:
            best.take(close_up(best.plan, model.events(found)))

        solver = new_solver(workers, self._random.randrange(2**31))
        return descend(best, solver, model.model, [(cost, 1)], take, wanted, proving=proving)
