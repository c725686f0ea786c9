"""The solvers as the engine lists them. numba and OR-Tools load only once a schedule is out."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Event
from time import monotonic
from typing import TypeAlias

from ganttry.engine import Run, Solver
from ganttry.engine.shop import Schedule, ShopPlan

from .dispatch import EARLIEST_DUE, MODIFIED_DUE, MOST_WORK, SHORTEST, Rule, dispatch
from .incumbent import Incumbent
from .scoring import only_makespan

Wanted: TypeAlias = Callable[[], bool]

_TINY = 40
"""Up to this many operations, a proof tends to come before the compiled search has loaded."""


class JobShopSolver(Solver[ShopPlan, Schedule]):
    """For plans that have nothing but machines and straight routes."""

    kind = "shop"
    features = frozenset(
        {"alternatives", "releases", "min waits", "priorities"}
        | {"makespan", "tardiness", "completion", "late jobs", "changeover", "labour cost"}
    )

    def preference(self, plan: ShopPlan) -> int:
        return 10


class Dispatcher(JobShopSolver):
    def __init__(self, rule: Rule) -> None:
        self.name, self.title, self.summary = rule.name, rule.title, rule.summary
        self._rule = rule

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        Incumbent(run, _dispatched(run.plan, self._rule))


class Tabu(JobShopSolver):
    name = "tabu"
    title = "Tabu search"
    summary = "Reorders and reassigns critical operations on all threads. Quick at any size."

    def warm_up(self) -> None:
        from .tabu.search import compile_kernels

        compile_kernels()

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        incumbent = _begin(run)
        if incumbent.is_open():
            from .tabu.search import TabuSearch

            _side_by_side(incumbent, [TabuSearch(incumbent).work] * run.threads)


class CpSat(JobShopSolver):
    name = "cp-sat"
    title = "CP-SAT"
    summary = "Constraint programming. Proves small plans optimal, and bounds larger ones."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        incumbent = _begin(run)
        _prove(incumbent, run.threads, incumbent.is_open)


class Automatic(JobShopSolver):
    name = "automatic"
    title = "Automatic"
    summary = "A schedule at once, then tabu search, and CP-SAT where a proof is within reach."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        incumbent = _begin(run)
        if len(run.plan.operations) <= _TINY:
            _prove(incumbent, run.threads, _for(min(1.0, run.remaining / 4), incumbent.is_open))
        if not incumbent.is_open():
            return
        from .tabu.search import TabuSearch

        search = TabuSearch(incumbent)
        seconds = run.remaining

        def search_and_prove(wanted: Wanted) -> None:
            search.work(_for(0.1 * seconds, wanted))
            _prove(incumbent, 1, _for(0.7 * seconds, wanted))
            search.work(wanted)

        first = search_and_prove if len(run.plan.operations) <= 230 else search.work
        _side_by_side(incumbent, [first, *[search.work] * (run.threads - 1)])


def _dispatched(plan: ShopPlan, rule: Rule) -> Schedule:
    return Schedule(tuple(placement.piece for placement in dispatch(plan, rule)))


def _begin(run: Run[ShopPlan, Schedule]) -> Incumbent:
    """The best of the given start and of the rules that suit the objective."""
    rules = [MODIFIED_DUE, EARLIEST_DUE, SHORTEST, MOST_WORK]
    first, *others = [MOST_WORK] if only_makespan(run.plan) else rules
    incumbent = Incumbent(run, _dispatched(run.plan, first))
    if run.start is not None:
        incumbent.offer(run.start)
    for rule in others:
        if incumbent.is_open():
            incumbent.offer(_dispatched(run.plan, rule))
    return incumbent


def _prove(incumbent: Incumbent, workers: int, wanted: Wanted) -> None:
    if wanted():
        from .cpsat import minimise

        minimise(incumbent, workers, wanted)


def _for(seconds: float, wanted: Wanted) -> Wanted:
    until = monotonic() + seconds
    return lambda: monotonic() < until and wanted()


def _side_by_side(incumbent: Incumbent, workers: list[Callable[[Wanted], None]]) -> None:
    """Run each on a thread of its own, until time is up, a proof is in or one of them fails."""
    failed = Event()

    def wanted() -> bool:
        return incumbent.is_open() and not failed.is_set()

    with ThreadPoolExecutor(len(workers)) as pool:
        futures = [pool.submit(worker, wanted) for worker in workers]
        wait(futures, return_when=FIRST_EXCEPTION)
        failed.set()
    for future in futures:
        future.result()
