"""The starts that each operation may choose from."""

from collections.abc import Iterator
from heapq import nsmallest
from typing import NamedTuple

from ganttry.engine.shop import Key, Mode, Schedule, ShopPlan, earliest_times

from ..hours import Hours, Span, covered
from ..phases import allowed_modes, phases
from .banks import Banks

_MOST_STARTS = 2500
_FEWEST_PER_OPTION = 5
"""A grid too fine for `_MOST_STARTS` keeps each operation near its start in the known schedule."""


class Option(NamedTuple):
    """A mode and its starts, in order. `known` is the one that the known schedule has, if any."""

    key: Key
    mode: Mode
    starts: list[int]
    known: int | None


class Grid:
    """The multiples of `step`, at which the machine is on and the manned work falls in staffed
    hours. Added to them are the first and last start of each shift, and the known start."""

    def __init__(self, plan: ShopPlan, step: int, horizon: int, known: Schedule | None) -> None:
        self.plan, self._step, self._known = plan, step, known
        self.hours = Hours(plan, horizon, horizon)
        self.banks = Banks(plan)
        self._earliest = earliest_times(plan)
        ways = [
            (key, mode)
            for key in plan.operations
            for mode in allowed_modes(plan, key)
            if mode.machine == self.banks.first(mode.machine)
        ]
        self._most = max(_FEWEST_PER_OPTION, _MOST_STARTS // max(1, len(ways)))
        self.options = [option for way in ways if (option := self._option(*way)).starts]

    def _option(self, key: Key, mode: Mode) -> Option:
        starts = set(self._starts(key, mode))
        if self._known is None:
            return Option(key, mode, sorted(starts), None)
        pieces = self._known.work[key]
        start, end = pieces[0].start, pieces[-1].end
        near = set(nsmallest(self._most, starts, key=lambda other: abs(other - start)))
        is_known = (
            self.banks.first(pieces[0].machine) == mode.machine
            and end - start == mode.work
            and pieces[0].alternative in (None, mode.alternative)
        )
        if is_known:
            return Option(key, mode, sorted(near | {start}), start)
        return Option(key, mode, sorted(near), None)

    def _starts(self, key: Key, mode: Mode) -> Iterator[int]:
        conditions = [[self._window(key, mode)]]
        for phase in phases(mode):
            spans = self.hours.workable(mode.machine, phase.skills)
            conditions.append([(a - phase.done, b - phase.done - phase.work + 1) for a, b in spans])
        fitting = ((a, b) for spans in conditions for a, b in spans if a < b)
        for first, end in covered(fitting, len(conditions)):
            yield from (first, end - 1)
            yield from range(first + -first % self._step, end, self._step)

    def _window(self, key: Key, mode: Mode) -> Span:
        """The starts that its dates and the horizon allow."""
        plan, earliest = self.plan, self._earliest[key][0]
        limits = [self.hours.end - mode.work]
        if (job := plan.jobs.get(key.job)) and job.deadline is not None:
            limits.append(job.deadline - mode.work)
        if task := plan.maintenance.get(key.job):
            earliest = max(earliest, task.earliest)
            limits += [] if task.latest is None else [task.latest]
        if (pin := plan.pins.get(key)) and pin.start is not None:
            limits.append(pin.start)
        return max(earliest, plan.now, job.release if job else 0), min(limits) + 1
