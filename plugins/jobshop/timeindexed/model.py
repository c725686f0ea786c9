"""The time-indexed model of a grid.

A column says whether an operation has started in some mode *by* a time. Any rule is then a sum of
rises and falls that must stay under a limit, with two entries for each mode in a row.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ganttry.engine import Number
from ganttry.engine.shop import Job, Key
from ganttry.engine.toolkit.highs import Program

from .grid import Grid, Option
from .hours import Span
from .phases import Phase, Placement, phases
from .skills import trades

Terms: TypeAlias = Mapping[int, float]
"""Factors by column."""


class _Lane(NamedTuple):
    """An option, with a column for each of its starts."""

    option: Option
    columns: list[int]


class _Rise(NamedTuple):
    """A level rises by `amount` (or falls), `delay` after the lane's start."""

    lane: _Lane
    delay: int
    amount: int


def formulate(grid: Grid, seed: int) -> "Model":
    model = Model(grid, seed)
    model.start_each_operation_once()
    model.keep_steps_in_order()
    model.keep_jobs_in_order()
    model.share_machines()
    model.share_pools_and_fixtures()
    model.staff_the_manned_work()
    return model


class Model:
    """Releases, deadlines, pins, maintenance windows and nights are in the grid."""

    def __init__(self, grid: Grid, seed: int) -> None:
        self._grid, self._plan = grid, grid.plan
        self.program = Program(seed)
        self.warm_start: list[float] = []
        self._lanes: dict[Key, list[_Lane]] = {key: [] for key in self._plan.operations}
        self._known_ends: dict[Key, int] = {}
        for option in grid.options:
            self._add_lane(option)

    def start_each_operation_once(self) -> None:
        for lanes in self._lanes.values():
            self.program.add_row({lane.columns[-1]: 1 for lane in lanes}, least=1, most=1)
            for earlier, later in (pair for lane in lanes for pair in pairwise(lane.columns)):
                self.program.add_row({earlier: 1, later: -1}, most=0)

    def keep_steps_in_order(self) -> None:
        for key, operation in self._plan.operations.items():
            for link in operation.after:
                self._limit([*self._starts(key, 1), *self._ends(link.before, -1, link.min_wait)], 0)
                if link.max_wait is not None:
                    overdue = self._ends(link.before, 1, link.max_wait)
                    self._limit([*overdue, *self._starts(key, -1)], 0)

    def keep_jobs_in_order(self) -> None:
        for job in self._plan.jobs.values():
            for earlier in job.after:
                ready = self._ends(_last(self._plan.jobs[earlier]), -1, job.lag)
                self._limit([*self._starts(_first(job), 1), *ready], 0)

    def share_machines(self) -> None:
        rises: defaultdict[str | None, list[_Rise]] = defaultdict(list)
        for lane in self._all_lanes():
            mode = lane.option.mode
            rises[mode.machine] += [_Rise(lane, 0, 1), _Rise(lane, mode.work, -1)]
        for first, members in self._grid.banks.members.items():
            self._limit(rises[first], len(members))

    def share_pools_and_fixtures(self) -> None:
        for pool, size in self._plan.pools.items():
            rises = [r for lane, phase in self._phases() for r in _use(lane, phase, pool)]
            for job in self._plan.jobs.values():
                if pool in job.holds:
                    rises += [*self._starts(_first(job), 1), *self._ends(_last(job), -1)]
            self._limit(rises, size)

    def staff_the_manned_work(self) -> None:
        for trade in trades(self._plan):
            rises = [
                rise
                for lane, phase in self._phases()
                for rise in _during(lane, phase, trade.demand(phase.skills))
            ]
            away = [gap for w in trade.workers for gap in self._grid.hours.off(w.calendar)]
            self._limit(rises, len(trade.workers), away)

    def term(self, term: Mapping[str, Number]) -> Terms:
        costs: defaultdict[int, float] = defaultdict(float)
        for measure, weight in term.items():
            for part in self._measure(measure):
                for column, cost in part.items():
                    costs[column] += float(weight) * cost
        return costs

    def placements(self, values: NDArray[np.float64]) -> list[Placement]:
        """A solution's operations, each whole and on a machine of its own."""
        return list(self._grid.banks.spread(self._chosen(values)))

    def _chosen(self, values: NDArray[np.float64]) -> Iterator[Placement]:
        for (key, mode, starts, _), columns in self._all_lanes():
            begun = (start for start, c in zip(starts, columns, strict=True) if values[c] > 0.5)
            if (start := next(begun, None)) is not None:
                yield Placement(key, mode, start)

    def _measure(self, name: str) -> list[Terms]:
        if name == "makespan":
            return [{self._makespan(): 1}]
        return [self._priced(job, _price(name, job)) for job in self._plan.jobs.values()]

    def _makespan(self) -> int:
        jobs = self._plan.jobs.values()
        known = max((self._known_ends.get(_last(job), 0) for job in jobs), default=0)
        makespan = self._add_column(known, self._grid.hours.end)
        for job in jobs:
            self.program.add_row({**self._priced(job, lambda end: end), makespan: -1}, most=0)
        return makespan

    def _priced(self, job: Job, price: Callable[[int], Number]) -> Terms:
        """A price on the job's end, as what each column adds to that of the next."""
        costs = {}
        for option, columns in self._lanes[_last(job)]:
            prices = [*(price(start + option.mode.work) for start in option.starts), 0]
            for column, (now, later) in zip(columns, pairwise(prices), strict=True):
                costs[column] = float(now - later)
        return costs

    def _limit(self, rises: Sequence[_Rise], size: int, away: Sequence[Span] = ()) -> None:
        """Keep a level within `size`, less one for each absence. It is enough to look at the times
        when the level can rise or the room can shrink."""
        times = {s + r.delay for r in rises if r.amount > 0 for s in r.lane.option.starts}
        for time in sorted(times.union(start for start, _ in away)):
            level: defaultdict[int, int] = defaultdict(int)
            for (option, columns), delay, amount in rises:
                if begun := bisect_right(option.starts, time - delay):
                    level[columns[begun - 1]] += amount
            room = size - sum(start <= time < end for start, end in away)
            if sum(amount for amount in level.values() if amount > 0) > room:
                self.program.add_row(level, most=room)

    def _add_lane(self, option: Option) -> None:
        known = None if option.key in self._known_ends else option.known
        if known is not None:
            self._known_ends[option.key] = known + option.mode.work
        columns = [self._add_column(known is not None and s >= known) for s in option.starts]
        self._lanes[option.key].append(_Lane(option, columns))

    def _add_column(self, known: float, most: float = 1) -> int:
        self.warm_start.append(known)
        return self.program.add_column(most, whole=True)

    def _starts(self, key: Key, amount: int) -> list[_Rise]:
        return [_Rise(lane, 0, amount) for lane in self._lanes[key]]

    def _ends(self, key: Key, amount: int, wait: int = 0) -> list[_Rise]:
        return [_Rise(lane, lane.option.mode.work + wait, amount) for lane in self._lanes[key]]

    def _all_lanes(self) -> Iterable[_Lane]:
        return (lane for lanes in self._lanes.values() for lane in lanes)

    def _phases(self) -> Iterable[tuple[_Lane, Phase]]:
        return ((lane, phase) for lane in self._all_lanes() for phase in phases(lane.option.mode))


def _price(measure: str, job: Job) -> Callable[[int], Number]:
    """What the job adds to a measure, by its end."""
    due = job.due
    match measure:
        case "completion":
            return lambda end: job.weight * end
        case "tardiness" if due is not None:
            return lambda end: job.weight * max(0, end - due)
        case "late jobs" if due is not None:
            return lambda end: end > due
    return lambda end: 0


def _use(lane: _Lane, phase: Phase, pool: str) -> list[_Rise]:
    return _during(lane, phase, dict(phase.uses).get(pool, 0))


def _during(lane: _Lane, phase: Phase, amount: int) -> list[_Rise]:
    rises = [_Rise(lane, phase.done, amount), _Rise(lane, phase.done + phase.work, -amount)]
    return rises if amount else []


def _first(job: Job) -> Key:
    return job.operations[0].key


def _last(job: Job) -> Key:
    return job.operations[-1].key
