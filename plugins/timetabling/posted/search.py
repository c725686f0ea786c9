"""Solving the model: term by term, in two separate steps, or along the trade-off curve."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import ceil

from ortools.sat.python import cp_model

from ganttry.engine import Number
from ganttry.engine.shop import RunRecord, Schedule, check
from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.cpsat import descend, new_solver, solve_while

from .crews import CrewModel
from .decoding import schedule_of
from .shop import ShopModel
from .sizes import horizon_of, scale_of

_COST = "labour cost"
_MOST_POINTS = 10
_TOO_FEW = (
    "No roster covers any schedule that keeps the other rules: there are too few people, "
    "or too few shifts, for the work."
)


class _Search(cp_model.CpSolverSolutionCallback):
    """The least value of one term, with or without the people."""

    def __init__(self, record: RunRecord, horizon: int, *, staffed: bool) -> None:
        super().__init__()
        self._run = record.run
        self.shop = ShopModel(record.run.plan, horizon)
        self._crews = CrewModel(self.shop) if staffed else None
        self._on_schedule: Callable[[Schedule], object] = (
            record.offer if staffed else lambda _: None
        )
        self.best: Schedule | None = None
        self.bound: Number = 0

    def limit(self, term: Mapping[str, Number], most: Number) -> None:
        self.shop.cp.add(self.shop.term(term) <= int(most * scale_of(self._run.plan, term)))

    def follow(self, schedule: Schedule, *, strictly: bool = False) -> None:
        """Take its starts and machines as a hint or, `strictly`, as given."""
        cp = self.shop.cp
        for key, task in self.shop.tasks.items():
            first = schedule.work[key][0]
            if strictly:
                cp.add(task.start == first.start)
                cp.add_bool_or(y for mode, y in task.modes if mode.machine == first.machine)
            else:
                cp.add_hint(task.start, first.start)

    def minimise(self, term: Mapping[str, Number], wanted: Wanted) -> None:
        self.shop.cp.minimize(self.shop.term(term))
        solver = new_solver(self._run.threads, self._run.seed, linear=_COST in term)
        status = solve_while(solver, self.shop.cp, wanted, self)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.bound = Fraction(
                ceil(solver.best_objective_bound - 1e-6), scale_of(self._run.plan, term)
            )

    def on_solution_callback(self) -> None:
        self.take(self)

    def take(self, solution: cp_model.CpSolverSolutionCallback) -> None:
        self.best = schedule_of(self.shop, self._crews, solution.value)
        self._on_schedule(self.best)


def schedule_then_staff(record: RunRecord, share: float = 0.6) -> None:
    """What is best without people bounds the first term, and is often possible with them."""
    plan = record.run.plan
    term = next((term for term in plan.objective.terms if _COST not in term), {"makespan": 1})
    alone = _Search(record, horizon_of(plan), staffed=False)
    alone.minimise(term, for_seconds(share * record.remaining(), record.is_open))
    if term is plan.objective.terms[0]:
        record.raise_bound(0, alone.bound)
    if alone.best:
        staffing = _Search(record, alone.best.extent[1], staffed=True)
        staffing.follow(alone.best, strictly=True)
        staffing.minimise({_COST: 1}, for_seconds(share * record.remaining(), record.is_open))
        if staffing.best is None:
            record.offer(alone.best)


def minimise(record: RunRecord, terms: int | None = None, wanted: Wanted | None = None) -> None:
    """Each term in turn, holding those before it. One that is not proven in half the time that is
    left is held at the best found, so that the later ones get their turn."""
    plan, wanted = record.run.plan, wanted or record.is_open
    if record.run.start:
        record.offer(record.run.start)
    schedule_then_staff(record, share=0.3)
    for index, term in enumerate(plan.objective.terms[:terms]):
        is_last = term is plan.objective.terms[:terms][-1]
        turn = for_seconds(record.remaining() / (2 - is_last), wanted)
        while turn() and not (record.score and record.score[index] <= record.bounds[index]):
            if _minimise_term(record, index, turn):
                break


def trace_trade_off(record: RunRecord) -> None:
    """From the least makespan to the end of the last shift, in at most ten steps."""
    run, longest = record.run, horizon_of(record.run.plan)
    minimise(record, 1, for_seconds(run.remaining / 3, record.is_open))
    if (best := record.schedule) is None or record.score is None:
        return
    shortest, cost = int(record.score[0]), record.score[1]
    count = min(_MOST_POINTS, max(0, longest - shortest) + 1)
    for point in range(count):
        limit = shortest + (longest - shortest) * point // max(1, count - 1)
        search = _Search(record, limit, staffed=True)
        search.follow(best)
        search.limit({_COST: 1}, cost)
        seconds = run.remaining / (count - point) * (2 if point == 0 < count - 1 else 1)
        search.minimise({_COST: 1}, for_seconds(seconds, lambda: run.remaining > 0))
        best = search.best or best
        cost = check(run.plan, best).measures[_COST]
        run.offer_trade_off(limit, best)
        if point == 0 and record.bounds[0] == shortest:
            record.raise_bound(1, search.bound)
        if not run.remaining:
            return


def _minimise_term(record: RunRecord, index: int, wanted: Wanted) -> bool:
    """Returns whether there is nothing more to find for it."""
    run, plan = record.run, record.run.plan
    terms = plan.objective.terms[: index + 1]
    makespans = [
        int(value / term["makespan"])
        for term, value in zip(terms, record.score or (), strict=False)
        if term.keys() == {"makespan"} and term["makespan"]
    ]
    search = _Search(record, min([horizon_of(plan), *makespans]), staffed=True)
    if record.schedule:
        search.follow(record.schedule)
    solver = new_solver(run.threads, run.seed, linear=_COST in terms[-1])
    costs = [(search.shop.term(term), scale_of(plan, term)) for term in terms]
    status = descend(record, solver, search.shop.cp, costs, search.take, wanted)
    if status == cp_model.INFEASIBLE and record.score is None:
        record.prove_infeasible(_TOO_FEW)
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
