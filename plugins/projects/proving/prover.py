"""Look for a schedule shorter than the best, until there is proven to be none.

Times come first, against what each trade can supply, and crews second (Montoya 2012, chapter 5).
Only when times shorter than the best cannot be staffed does the model choose crews too.
"""

from collections.abc import Callable

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from ..best import Best
from ..project import Placement
from .crews import Value, crowds, staffed
from .energy import Energy
from .limits import Limit, Limits
from .model import Model
from .periods import PeriodModel, suits_periods
from .prices import priced_limit
from .sweep import Sweep, suits_sweep

_PRICING_SHARE = 0.1
_USEFUL_PRICES = 0.9
"""Prices that prove less than this part of the known bound do not help the model."""
_PATIENCE_SECONDS = 2.0
_FIRST_LOOK_SECONDS = 2.0
_SWEEP_SHARE = 0.5
_SWEEP_GAP = 0.05
"""The sweep has little chance where the bound is further than this from the best makespan."""


def prove(best: Best, workers: int, wanted: Wanted) -> None:
    """Offer shorter schedules and raise the bound, until they meet or that is not wanted."""
    prover = Prover(best, lambda: wanted() and best.is_open())
    prover.price_activities()
    if suits_sweep(best.project):
        prover.look(workers, for_seconds(_FIRST_LOOK_SECONDS, prover.wanted))
        prover.sweep()
    prover.look(workers, prover.wanted)


class Prover:
    def __init__(self, best: Best, wanted: Wanted) -> None:
        self.best, self.project, self.wanted = best, best.project, wanted
        self.limits = Limits(self.project)
        self.implied = self.limits.cliques()
        self.priced: Limit | None = None
        self.unstaffed = self.project.horizon + 1
        """The shortest makespan of times that suit every trade, yet found no crews."""
        self._bound_by_energy()

    def price_activities(self) -> None:
        briefly = for_seconds(_PRICING_SHARE * self.best.remaining(), self.wanted)
        self.priced = priced_limit(self.limits, briefly, _USEFUL_PRICES * self.best.bound)
        if self.priced is not None:
            self.implied.append(self.priced)
            self._bound_by_energy()

    def _bound_by_energy(self) -> None:
        energy = Energy(self.project, [*map(self.limits.limit, self.limits.binding), *self.implied])
        self.windows = energy.windows()
        self.best.raise_bound(energy.bound(self.windows))

    def sweep(self) -> None:
        best = self.best
        is_close = best.bound >= (1 - _SWEEP_GAP) * best.makespan
        if self.priced is not None and is_close and best.makespan <= self.unstaffed:
            bound = Sweep(self.limits, self.priced, self.windows.tails).bound(
                lambda: best.makespan,
                lambda starts: self._staff(Placement(starts, [0] * len(starts), ())),
                for_seconds(_SWEEP_SHARE * best.remaining(), self.wanted),
            )
            best.raise_bound(bound)

    def look(self, workers: int, wanted: Wanted) -> None:
        while wanted():
            self._look_below_best(workers, wanted)

    def _look_below_best(self, workers: int, wanted: Wanted) -> None:
        """One run of CP-SAT, which ends early if another method overtakes it."""
        best = self.best
        least, to_beat = best.bound, best.makespan
        if least >= to_beat:
            return
        model = self._model(least, to_beat - 1)
        crews = model.staff_crews() if self.unstaffed < to_beat else None
        reached, patient = to_beat, wanted

        def take(value: Value) -> None:
            nonlocal reached, patient
            times = Placement(*model.read(value), ())
            reached = self.project.makespan(times)
            if crews is not None:
                best.offer(crews.placement(value, times.starts, times.ways))
            elif not self._staff(times):
                patient = for_seconds(_PATIENCE_SECONDS, wanted)

        def is_fitting() -> bool:
            if best.makespan < reached or (crews is not None and best.makespan <= self.unstaffed):
                return False
            return patient() if reached < best.makespan else wanted()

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
