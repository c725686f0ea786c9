"""Look for a schedule shorter than the best, until there is proven to be none.

Times come first, against what each trade can supply, and crews second (Montoya 2012, chapter 5).
Only when the shortest times cannot be staffed does the model choose crews too.
"""

from collections.abc import Callable

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from ..best import Best
from ..project import Placement
from .crews import Value, crowds, staffed
from .energy import Energy
from .limits import Limits
from .model import Model
from .prices import priced_limit

_PRICING_SHARE = 0.15


def prove(best: Best, workers: int, wanted: Wanted) -> None:
    """Offer shorter schedules and raise the bound, until they meet or that is not wanted."""
    prover = Prover(best, lambda: wanted() and best.is_open())
    prover.price_activities()
    while prover.wanted():
        prover.look_below_best(workers)


class Prover:
    def __init__(self, best: Best, wanted: Wanted) -> None:
        self.best, self.project, self.wanted = best, best.project, wanted
        self.limits = Limits(self.project)
        self.implied = self.limits.cliques()
        self.with_crews = False
        self._bound_by_energy()

    def price_activities(self) -> None:
        briefly = for_seconds(_PRICING_SHARE * self.best.remaining(), self.wanted)
        if limit := priced_limit(self.limits, briefly):
            self.implied.append(limit)
            self._bound_by_energy()

    def _bound_by_energy(self) -> None:
        energy = Energy(self.project, [*map(self.limits.limit, self.limits.binding), *self.implied])
        self.windows = energy.windows()
        self.best.raise_bound(energy.bound(self.windows))

    def look_below_best(self, workers: int) -> None:
        """One run of CP-SAT, which ends early if another method overtakes it."""
        best = self.best
        least, ceiling = best.bound, best.makespan
        if least >= ceiling:
            return
        model = self._model(least, ceiling - 1)
        crews = model.staff_crews() if self.with_crews else None

        def take(value: Value) -> None:
            nonlocal ceiling
            starts, ways = model.read(value)
            ceiling = min(ceiling, self.project.makespan(Placement(starts, ways, ())))
            if crews is not None:
                best.offer(crews.placement(value, starts, ways))
            elif placement := staffed(self.project, starts, ways, self.wanted):
                best.offer(placement)

        solver = _solver(workers)
        solver.best_bound_callback = best.raise_bound
        limit = ceiling
        status = solve_while(
            solver, model.cp, lambda: self.wanted() and best.makespan >= ceiling, _Listener(take)
        )
        if status == cp_model.INFEASIBLE:
            best.raise_bound(limit)
        elif status == cp_model.OPTIMAL:
            best.raise_bound(solver.value(model.makespan))
            self._tighten(model, solver.value)

    def _tighten(self, model: Model, value: Value) -> None:
        """After times that could not be staffed, add the trades they overload, or else crews."""
        overloaded = map(self.limits.overloaded, crowds(self.project, *model.read(value)))
        missing = {column for column in overloaded if column is not None}
        self.limits.binding.extend(sorted(missing))
        self.with_crews |= not missing

    def _model(self, least: int, most: int) -> Model:
        model = Model(self.project, self.windows, least, most)
        model.keep_order()
        model.keep_budgets()
        model.share_pools()
        for column, trade in enumerate(self.limits.trades):
            if column in self.limits.binding:
                model.share_skills(trade)
        for limit in self.implied:
            model.keep_within(limit)
        return model


def _solver(workers: int) -> cp_model.CpSolver:
    solver = new_solver(workers)
    return solver


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, take: Callable[[Value], None]) -> None:
        super().__init__()
        self.take = take

    def on_solution_callback(self) -> None:
        self.take(self.value)
