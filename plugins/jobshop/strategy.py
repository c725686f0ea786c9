"""How the methods share a run: rules first, then tabu search, and CP-SAT where it may prove.

numba and OR-Tools take a while to import, so they load only once a schedule is out.
"""

from math import pow

from ganttry.engine import Run
from ganttry.engine.shop import Schedule, ShopPlan
from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side

from .dispatch import dispatch
from .incumbent import Incumbent
from .rules import EARLIEST_DUE, MODIFIED_DUE, MOST_WORK, SHORTEST, Rule
from .scoring import only_makespan

_TINY = 40
"""Up to this many operations, a proof tends to come before the compiled search has loaded."""
_PROVABLE_MAKESPAN, _PROVABLE_SUM = 250, 80
"""The sizes at which a proof in ten seconds stops being likely."""
_LONG_SHOT = 3
"""Up to this many times those sizes, CP-SAT gets a moment: some plans are easy to prove."""


def dispatched(plan: ShopPlan, rule: Rule) -> Schedule:
    return Schedule(tuple(placement.piece for placement in dispatch(plan, rule)))


def begin(run: Run[ShopPlan, Schedule]) -> Incumbent:
    """The best of the given start and of the rules that suit the objective."""
    rules = [MODIFIED_DUE, EARLIEST_DUE, SHORTEST, MOST_WORK]
    first, *others = [MOST_WORK] if only_makespan(run.plan) else rules
    incumbent = Incumbent(run, dispatched(run.plan, first))
    if run.start is not None:
        incumbent.offer(run.start)
    for rule in others:
        if incumbent.is_open():
            incumbent.offer(dispatched(run.plan, rule))
    return incumbent


def search(incumbent: Incumbent) -> None:
    """Tabu search on all threads."""
    if incumbent.is_open():
        from .tabu.search import TabuSearch

        side_by_side([TabuSearch(incumbent).work] * incumbent.run.threads, incumbent.is_open)


def prove(incumbent: Incumbent, workers: int, wanted: Wanted) -> None:
    if wanted():
        from .cpsat import minimise

        minimise(incumbent, workers, wanted)


def search_and_prove(incumbent: Incumbent) -> None:
    """Tabu search on all threads, one of which turns to CP-SAT once there is a score to beat."""
    run = incumbent.run
    if len(run.plan.operations) <= _TINY:
        prove(incumbent, 1, for_seconds(min(1.0, run.remaining / 4), incumbent.is_open))
    if not incumbent.is_open():
        return
    from .tabu.search import TabuSearch

    tabu = TabuSearch(incumbent)
    seconds = max(run.remaining, 1e-3)

    def alternate(wanted: Wanted) -> None:
        tabu.work(for_seconds(min(0.1 * seconds, 1.0), wanted))
        difficulty = _difficulty_of_proof(incumbent, seconds)
        if difficulty <= 1:
            prove(incumbent, 1, for_seconds((0.7 if run.threads > 1 else 0.5) * seconds, wanted))
        elif difficulty <= _LONG_SHOT and seconds >= 5:
            tabu.work(for_seconds(0.3 * seconds, wanted))
            prove(incumbent, 1, for_seconds(0.08 * seconds, wanted))
        tabu.work(wanted)

    side_by_side([alternate, *[tabu.work] * (run.threads - 1)], incumbent.is_open)


def _difficulty_of_proof(incumbent: Incumbent, seconds: float) -> float:
    """The plan's size over the largest at which the open term is likely to be proven in time."""
    plan = incumbent.run.plan
    size = sum(1 + len(operation.modes) for operation in plan.operations.values()) / 2
    is_makespan = plan.objective.terms[incumbent.open_term or 0].keys() == {"makespan"}
    return size / (_PROVABLE_MAKESPAN if is_makespan else _PROVABLE_SUM) / pow(seconds / 10, 0.2)
