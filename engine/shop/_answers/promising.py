"""The date that a new order can be promised for, by a short search from the present schedule.

An order is *delayed* if it ends after both its due date and its present end. One with no due date
and no deadline has only its present end to go by.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from time import monotonic
from typing import NamedTuple

from ..._objective import Objective
from ..._progress import report_progress
from .._builder import build
from .._check.measures import job_ends
from .._obstacles import earliest_times
from .._plan import Job, ShopPlan
from .._schedule import Schedule
from .exchanges import Exchanges
from .searching import best_of, improved, laid_out, stands, with_old_crews

_MOST_INSERTIONS, _MOST_OPERATIONS_TO_SLIDE = 24, 100
_SHARE_FOR_EXCHANGES = 0.7


class Promise(NamedTuple):
    schedule: Schedule
    end: int
    delayed: dict[str, int]
    """By how much each delayed order ends later than it did, the most first."""
    harmless_end: int | None
    """The earliest end that was found to delay nobody."""
    least_end: int
    """No schedule ends it sooner."""


class Promising:
    """`plan` has the new `order`, and `present` is a valid schedule of all else."""

    def __init__(self, plan: ShopPlan, present: Schedule, order: str) -> None:
        self._plan, self._present = plan, present
        self._new = [job for job in plan.jobs.values() if job._order == order]
        self._order, self._wanted = order, self._new[0].due
        self._ends = self._order_ends(present)
        times = earliest_times(plan)
        self._least = max(times[each.key][1] for job in self._new for each in job.operations)

    def promise(self, given: Iterator[Schedule], seconds: float) -> Promise | None:
        """Without a due date, the earliest that delays nobody. With one, the way to meet it that
        delays others least or, if none is found, the former. It begins from the schedules `given`,
        and asks for no more if the first cannot be bettered."""
        harmless = self._variant(harms=False)
        aim = self._least if self._wanted is None else max(self._least, self._wanted)
        starts = list(islice(given, 1))
        best, ends = best_of(harmless, starts), monotonic() + seconds
        if best is not None and self._end(best) > aim:
            starts += self._exchanged(best, aim, monotonic() + _SHARE_FOR_EXCHANGES * seconds)
        is_small = len(self._plan.operations) <= _MOST_OPERATIONS_TO_SLIDE
        if best is None or self._end(best) > aim:
            is_met = any(self._end(each) <= aim for each in starts[1:])
            if is_small or best is None or (aim == self._wanted and not is_met):
                starts += (*given, *self._insertions(ends))
            if best := best_of(harmless, starts):
                is_last = aim != self._wanted or self._end(best) <= aim
                best = improved(harmless, best, (ends - monotonic()) / (1 if is_last else 2))
        harmless_end = self._end(best) if best else None
        if harmless_end is None or (aim == self._wanted and harmless_end > aim):
            harmful = self._variant(harms=True)
            if start := best_of(harmful, starts):
                best = improved(harmful, start, ends - monotonic())
        best = best or best_of(self._plan, starts)
        if best is None:
            return None
        best = with_old_crews(self._plan, self._present, best)
        return Promise(best, self._end(best), self._delayed(best), harmless_end, self._least)

    def _variant(self, *, harms: bool) -> ShopPlan:
        """A plan whose valid schedules delay nobody or, with `harms`, meet the wanted date."""

        def aimed(job: Job) -> Job:
            is_new = job._order == self._order
            limit = self._wanted if is_new else self._limit(job)
            if is_new == harms:
                deadlines = [time for time in (limit, job.deadline) if time is not None]
                return replace(job, due=None, weight=0, deadline=min(deadlines, default=None))
            return replace(job, due=limit or 0, weight=1 if is_new else job.weight)

        first = self._plan.objective.terms[0]
        late = {m: first[m] for m in ("tardiness", "late jobs") if harms and m in first}
        return replace(
            self._plan,
            jobs={name: aimed(job) for name, job in self._plan.jobs.items()},
            objective=Objective((late or {"tardiness": 1}, {"changes": 1})),
            baseline=stands(self._plan, self._present),
        )

    def _exchanged(self, start: Schedule, aim: int, until: float) -> Iterator[Schedule]:
        others = (job for job in self._plan.jobs.values() if job._order != self._order)
        limits = {job._order: self._limit(job) for job in others}
        exchanges = Exchanges(laid_out(self._plan, start), self._order, limits, aim)
        return exchanges.search(lambda: monotonic() < until, may_harm=aim == self._wanted)

    def _insertions(self, until: float) -> Iterator[Schedule]:
        """The present order of work with the new order put in at some time, so that the queues
        behind it slide."""
        plan, present = self._plan, self._present
        floors = {
            key: present.setups.get(key, present.work[key])[0].start
            for key in stands(plan, present)
        }
        new = [each.key for job in self._new for each in job.operations]
        times = sorted({plan.now, *floors.values()})
        for time in times[:: len(times) // _MOST_INSERTIONS + 1]:
            if monotonic() > until:
                return
            report_progress()
            priorities = floors | dict.fromkeys(new, time - 0.5)
            yield build(plan, priorities, in_series=True, not_before=floors)

    def _limit(self, job: Job) -> int:
        promised = (job.deadline if job.due is None else job.due, self._ends.get(job._order, 0))
        return max(time for time in promised if time is not None)

    def _order_ends(self, schedule: Schedule) -> dict[str, int]:
        ends = sorted(job_ends(self._plan, schedule).items(), key=lambda pair: pair[1])
        return {self._plan.jobs[name]._order: end for name, end in ends}

    def _end(self, schedule: Schedule) -> int:
        return self._order_ends(schedule)[self._order]

    def _delayed(self, schedule: Schedule) -> dict[str, int]:
        ends = self._order_ends(schedule)
        others = (job for job in self._plan.jobs.values() if job._order != self._order)
        orders = dict.fromkeys(j._order for j in others if ends[j._order] > self._limit(j))
        later = {order: ends[order] - self._ends[order] for order in orders}
        return dict(sorted(later.items(), key=lambda pair: -pair[1]))
