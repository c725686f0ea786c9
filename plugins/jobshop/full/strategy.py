"""How the methods share a run: a rule first, then the search, and CP-SAT where it may prove.

numba and OR-Tools take a while to import, so they load only once a schedule is out.
"""

from collections.abc import Callable
from functools import partial
from math import pow

from ganttry.engine import Run
from ganttry.engine.shop import ExactSearch, RunRecord, Schedule, Search, ShopPlan, build
from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side, while_compiling

from ..rules import EARLIEST_DUE, RULES
from .rules import dispatched
from .searching import search

_TINY = 150
"""Up to this size of model, a proof tends to come before the compiled search has loaded."""
_PROVABLE = 600
"""The size of model at which a proof in ten seconds stops being likely."""
_LONG_SHOT = 5
"""Up to this many times that size, CP-SAT helps out while the search has nothing valid."""


def begin(run: Run[ShopPlan, Schedule]) -> RunRecord:
    """A record with the given start in it or, without one, a schedule by due date."""
    record, first = RunRecord(run), run.start or build(run.plan)
    run.offer_partial(first)  # so that it is on show without waiting for the record's own check
    record.offer(first)
    return record


def prove(record: RunRecord, workers: int, wanted: Wanted) -> None:
    ExactSearch(record.run.plan).minimise(record, workers, wanted)


def search_on_all_threads(record: RunRecord) -> None:
    if record.is_open():
        side_by_side(_searchers(record), record.is_open)


def search_and_prove(record: RunRecord) -> None:
    """The search on all threads, one of which turns to CP-SAT where a proof is within reach."""
    run = record.run
    if not record.is_open():
        return
    model_size = ExactSearch(run.plan).size(record.schedule)
    if model_size <= _TINY:
        prove(record, 1, for_seconds(min(1.0, run.remaining / 4), record.is_open))
    if record.schedule and _is_all_pinned(run.plan):
        return
    seconds = max(run.remaining, 1e-3)
    difficulty = model_size / _PROVABLE / pow(seconds / 10, 0.2)
    stand_in = partial(_stand_in, record, difficulty <= _LONG_SHOT)
    while_compiling(run, Search.warm_up, stand_in, record.is_open)
    first, *others = _searchers(record)

    def alternate(wanted: Wanted) -> None:
        if difficulty <= _LONG_SHOT:
            _search_for(record, min(0.1 * seconds, 1.0), wanted)
            turn = for_seconds((0.7 if others else 0.5) * seconds, wanted)
            prove(record, 1, lambda: turn() and (difficulty <= 1 or record.schedule is None))
        first(wanted)

    if record.is_open():
        side_by_side([alternate, *others], record.is_open)


def _searchers(record: RunRecord) -> list[Callable[[Wanted], None]]:
    def work(seed: int, wanted: Wanted) -> None:
        if wanted():
            search(record, seed, lambda: record.remaining() if wanted() else 0.0)

    run = record.run
    return [partial(work, run.seed * run.threads + thread) for thread in range(run.threads)]


def _search_for(record: RunRecord, seconds: float, wanted: Wanted) -> None:
    """A search that plans its cooling for only so long."""
    spare = max(0.0, record.remaining() - seconds)
    seed = (record.run.seed + 1) * record.run.threads
    search(record, seed, lambda: max(0.0, record.remaining() - spare) if wanted() else 0.0)


def _stand_in(record: RunRecord, may_prove: bool, wanted: Wanted) -> None:
    """While the search is being compiled, the other rules and CP-SAT do what they can."""
    for rule in RULES:
        if rule is not EARLIEST_DUE and wanted():
            record.offer(dispatched(record.run.plan, rule))
    if may_prove:
        prove(record, max(1, record.run.threads - 1), wanted)


def _is_all_pinned(plan: ShopPlan) -> bool:
    """Whether every operation has its start and its mode, from a pin or from Progress."""
    timed = {key for key, pin in plan.pins.items() if pin.start is not None} | plan.progress.keys()
    on = {key: pin.machine for key, pin in plan.pins.items() if key not in plan.progress}
    return all(
        key in timed and sum(on.get(key) in (None, m.machine) for m in plan.modes_left(key)) <= 1
        for key in plan.operations
    )
