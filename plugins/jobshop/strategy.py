"""How the methods share a run: a rule first, then the search, and CP-SAT where it may prove.

The search, numba and OR-Tools take a while to import, so they load only once a schedule is out.
"""

from collections.abc import Callable
from functools import partial
from math import inf
from threading import Lock
from time import monotonic

from ganttry.engine import Run, shop
from ganttry.engine.shop import RunRecord, Schedule, ShopPlan
from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side, while_compiling

from .methods import AnyShop
from .rules import RULES

_TINY = 0.2
"""Up to this difficulty, a proof tends to come before the compiled search has loaded."""
_LONG_SHOT = 4
"""Up to this difficulty, CP-SAT gets a moment, and helps out while nothing valid is known."""
_SLOW_TO_CHECK = 20_000
"""With so many operations and no time left, the record's check would only hold up the engine's."""
_LEAST_INTERVAL = 0.15
_REPORTING_SHARE = 0.05
"""Turning the search's best into a checked schedule may take this share of a thread's time."""


def begin(run: Run[ShopPlan, Schedule], methods: AnyShop) -> RunRecord:
    """A record with the given start in it, or a schedule by a dispatching rule."""
    record = RunRecord(run)
    for schedule in methods.first_schedules(run):
        if record.schedule is None:
            run.offer_partial(schedule)  # on show without waiting for the record's own check
        if run.start or record.remaining() or len(run.plan.operations) < _SLOW_TO_CHECK:
            record.offer(schedule)
    return record


def search(record: RunRecord, methods: AnyShop) -> None:
    """The search on all threads."""
    if searching := _Searching.ready(record, partial(_try_rules, record, methods)):
        side_by_side([searching.work] * record.run.threads, record.is_open)


def search_and_prove(record: RunRecord, methods: AnyShop) -> None:
    """The search on all threads, one of which turns to CP-SAT where a proof is within reach."""
    run = record.run
    if record.is_open() and methods.difficulty(record) <= _TINY:
        methods.prove(record, 1, for_seconds(min(1.0, run.remaining / 4), record.is_open))
    if not record.is_open() or (record.schedule and _is_all_pinned(run.plan)):
        return
    seconds = max(run.remaining, 1e-3)

    def difficulty() -> float:
        return methods.difficulty(record) / float((seconds / 10) ** 0.2)

    def stand_in(wanted: Wanted) -> None:
        _try_rules(record, methods, wanted)
        if difficulty() <= _LONG_SHOT:
            methods.prove(record, max(1, run.threads - 1), wanted)

    def alternate(wanted: Wanted) -> None:
        assert searching
        if (level := difficulty()) <= _LONG_SHOT:
            searching.work(wanted, min(0.1 * seconds, 1.0) if level <= 1 else 0.3 * seconds)
            turn = for_seconds((0.7 if run.threads > 1 else 0.5) * seconds, wanted)
            moment = for_seconds(0.08 * seconds * (seconds >= 5), wanted)
            methods.prove(
                record, 1, lambda: turn() and (level <= 1 or not record.score or moment())
            )
        searching.work(wanted)

    if searching := _Searching.ready(record, stand_in):
        side_by_side([alternate, *[searching.work] * (run.threads - 1)], record.is_open)


def _try_rules(record: RunRecord, methods: AnyShop, wanted: Wanted) -> None:
    """While the search is being compiled, the answer is at least that of the best rule."""
    for rule in RULES:
        if wanted():
            record.offer(methods.dispatched(record.run.plan, rule))


class _Searching:
    """The engine's search, which trades its best schedules with the run's record."""

    def __init__(self, record: RunRecord) -> None:
        self._record, run = record, record.run
        self._search = shop.Search(run.plan, run.seed, record.schedule)
        self._reported: tuple[float, ...] = (inf,)
        self._due, self._lock = 0.0, Lock()

    @classmethod
    def ready(cls, record: RunRecord, stand_in: Callable[[Wanted], None]) -> "_Searching | None":
        """Once the code that it needs is loaded, unless the run is over by then."""
        if not record.is_open():
            return None
        searching = cls(record)
        while_compiling(record.run, searching._search.prepare, stand_in, record.is_open)
        return searching if record.is_open() else None

    def work(self, wanted: Wanted, seconds: float = inf) -> None:
        """On the caller's thread. It plans its cooling for the time that it has."""
        ends = monotonic() + seconds

        def remaining() -> float:
            return max(0.0, min(self._record.remaining(), ends - monotonic())) * wanted()

        for _ in self._search.improve(remaining) if wanted() else ():
            if monotonic() >= self._due:
                self._trade()
        self._trade()

    def _trade(self) -> None:
        record, search = self._record, self._search
        with self._lock:
            began, cost = monotonic(), search.cost
            known = (inf,) if record.score is None else (0.0, *map(float, record.score))
            if cost < min(self._reported, known):
                self._reported = cost
                record.offer(search.best())
            elif known < min(self._reported, cost) and record.schedule:
                self._reported = known
                search.offer(record.schedule)
            else:
                return
            self._due = monotonic() + max(_LEAST_INTERVAL, (monotonic() - began) / _REPORTING_SHARE)


def _is_all_pinned(plan: ShopPlan) -> bool:
    """Whether every operation has its start and its mode, from a pin or from Progress."""
    timed = {key for key, pin in plan.pins.items() if pin.start is not None} | plan.progress.keys()
    on = {key: pin.machine for key, pin in plan.pins.items() if key not in plan.progress}
    return all(
        key in timed and sum(on.get(key) in (None, m.machine) for m in plan.modes_left(key)) <= 1
        for key in plan.operations
    )
