"""Sharing a machine, a worker or a pool among intervals.

A task may need one resource in several of its modes, as with a choice of workers at one machine.
Those modes get one interval there, so that CP-SAT sees the need before it has picked the mode.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar

from .tasks import Choice


class Sharing:
    def __init__(self, cp: CpModel, choices: Sequence[Choice]) -> None:
        self._cp = cp
        self._whole = {c.interval.index: c for c in choices if c.interval is not None}
        self._any_of = cache(self._interval_for)

    def one_at_a_time(self, intervals: Iterable[IntervalVar]) -> None:
        loads = self._merged((interval, 1) for interval in intervals)
        self._cp.add_no_overlap(interval for interval, _ in loads)

    def within(self, size: int, loads: Iterable[tuple[IntervalVar, int]]) -> None:
        merged = self._merged(loads)
        self._cp.add_cumulative([load[0] for load in merged], [load[1] for load in merged], size)

    def _merged(self, loads: Iterable[tuple[IntervalVar, int]]) -> list[tuple[IntervalVar, int]]:
        merged, alike = [], defaultdict(list)
        for interval, amount in loads:
            if choice := self._whole.get(interval.index):
                alike[choice.task, amount].append(choice)
            else:
                merged.append((interval, amount))
        return merged + [(self._any_of(*some), amount) for (_, amount), some in alike.items()]

    def _interval_for(self, *choices: Choice) -> IntervalVar:
        """Of one task, and present if it takes one of these."""
        if choices[0].interval is not None and not choices[1:]:
            return choices[0].interval
        cp, task, taken = self._cp, choices[0].task, self._cp.new_bool_var("")
        cp.add_exactly_one([~taken, *(choice.taken for choice in choices)])
        works = Domain.from_values([choice.mode.work for choice in choices])
        work = cp.new_int_var_from_domain(works, "")
        for choice in choices:
            cp.add(work == choice.mode.work).only_enforce_if(choice.taken)
        return cp.new_optional_interval_var(task.start, work, task.end, taken, "")
