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
from .periods import PeriodModel, suits_periods
from .prices import priced_limit

_PRICING_SHARE = 0.15
_PATIENCE_SECONDS = 2.0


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
        self.unstaffed = self.project.horizon + 1
        """The shortest makespan of times that suit every trade, yet found no crews."""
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
        least, to_beat = best.bound, best.makespan
        if least >= to_beat:
            return
        model = self._model(least, to_beat - 1)
        crews = model.staff_crews() if self.unstaffed < to_beat else None
        reached, patient = to_beat, self.wanted

        def take(value: Value) -> None:
            nonlocal reached, patient
            times = Placement(*model.read(value), ())
            reached = self.project.makespan(times)
            if crews is not None:
                best.offer(crews.placement(value, times.starts, times.ways))
            elif not self._staff(times):
                patient = for_seconds(_PATIENCE_SECONDS, self.wanted)

        def is_fitting() -> bool:
            if best.makespan < reached or (crews is not None and best.makespan <= self.unstaffed):
                return False
            return patient() if reached < best.makespan else self.wanted()

        solver = _solver(workers, isinstance(model, PeriodModel))
        solver.best_bound_callback = best.raise_bound
        status = solve_while(solver, model.cp, is_fitting, _Listener(take))
        if status == cp_model.INFEASIBLE:
            best.raise_bound(to_beat)
        elif status == cp_model.OPTIMAL:
            best.raise_bound(solver.value(model.makespan))

    def _staff(self, times: Placement) -> bool:
        """Offer these times with crews, or else learn from them."""
        if placement := staffed(self.project, times.starts, times.ways, self.wanted):
            self.best.offer(placement)
            return True
        overloaded = map(self.limits.overloaded, crowds(self.project, times.starts, times.ways))
        if missing := set(overloaded) - {None, *self.limits.binding}:
            self.limits.binding.extend(column for column in missing if column is not None)
        else:
            self.unstaffed = min(self.unstaffed, self.project.makespan(times))
        return False

    def _model(self, least: int, most: int) -> Model:
        kind = PeriodModel if suits_periods(self.project, self.windows, most) else Model
        model = kind(self.project, self.windows, least, most)
        model.keep_order()
        model.keep_budgets()
        model.share_pools()
        for column, trade in enumerate(self.limits.trades):
            if column in self.limits.binding:
                model.share_skills(trade)
        for limit in self.implied:
            model.keep_within(limit)
        return model


def _solver(workers: int, by_periods: bool) -> cp_model.CpSolver:
    solver = new_solver(workers)
    if by_periods:  # simplifying takes longer than it saves
        solver.parameters.cp_model_presolve = False
        solver.parameters.cp_model_probing_level = 0
    return solver


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, take: Callable[[Value], None]) -> None:
        super().__init__()
        self.take = take

    def on_solution_callback(self) -> None:
        self.take(self.value)
