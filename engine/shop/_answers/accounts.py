"""Accounting for all of an order's time, from its release to its end.

It goes back from the order's end, along the steps that each made the next one ready.
"""

from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from .._calendar import merge, subtract
from .._check.measures import lateness, order_ends
from .._core.records import END, JOB_ORDER
from .._core.timing import earliest_by
from .._obstacles import earliest_times
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from .causes import Cause, Share, Stretch, shares
from .hindrances import Hindrances
from .timeline import Timeline


class Ready(NamedTuple):
    """When a task could have had its first start, and the point of the task that decides it."""

    time: int
    before: int | None = None
    point: int = 0
    is_other_order: bool = False
    rule: str = ""
    """The shop's own rule that asks for it, if any."""


class Account(NamedTuple):
    """Of an order. `job` is its name or, if it runs in lots, that of the one which ends last."""

    order: str
    job: str
    last: Key
    start: int
    end: int
    late: int
    stretches: list[Stretch]

    @property
    def shares(self) -> list[Share]:
        """They add up to the time from `start` to `end`."""
        return shares(self.stretches, whole=(Cause.OFF_SHIFT,))


class Accounts:
    """The plan's workers have the hours of the schedule's roster."""

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan = plan
        self.timeline = Timeline(plan, schedule)
        self.hindrances = Hindrances(self.timeline)
        ends = order_ends(plan, schedule)
        self._last_lots = {plan.jobs[job]._order: job for job in ends}
        self._late = lateness(plan, ends)
        self.of = cache(self._account)

    @property
    def orders(self) -> list[str]:
        return list(self._last_lots)

    @cached_property
    def late_orders(self) -> list[str]:
        """The latest first."""
        jobs = sorted(self._late, key=lambda job: -self._late[job])
        return [self._plan.jobs[job]._order for job in jobs]

    def end_in_empty_shop(self, order: str) -> int:
        """No schedule ends it sooner, given what has happened so far."""
        jobs = (job for job in self._plan.jobs.values() if job._order == order)
        return max(self._earliest[each.key][1] for job in jobs for each in job.operations)

    def ready(self, task: int) -> Ready:
        timeline = self.timeline
        placed, ready = timeline.placed[task], Ready(timeline.shop.tasks[task].release)
        for arc in timeline.arcs_into(task):
            point, before = timeline.point(arc.before, arc.leaves), timeline.placed[arc.before]
            time = earliest_by(timeline.shop, arc, point, before.mode, placed.mode)
            if arc.reaches == END:
                time -= placed.end - placed.first_start
            if time >= ready.time:
                ready = Ready(time, arc.before, point, arc.rule == JOB_ORDER)
        if rule := self.hindrances.rules.behind_ready(task, ready.time, ready.before):
            return ready._replace(rule=rule)
        return ready

    def waits(self, task: int) -> list[Stretch]:
        """From when it is ready to its first start."""
        return self.hindrances.before(task, self.ready(task).time)

    def _account(self, order: str) -> Account:
        timeline, job = self.timeline, self._plan.jobs[self._last_lots[order]]
        tasks = (timeline.core.tasks[each.key] for each in job.operations)
        placed = [(timeline.placed[task].end, task) for task in tasks if task in timeline.placed]
        end, last = max(placed)
        start = min(end, max(0, job.release))
        stretches, until = list[Stretch](), end
        task: int | None = last
        while task is not None and until > start:  # all after `until` is accounted for
            ready = self.ready(task)
            own = [*self._running(task), *self.waits(task)]
            begins = min(ready.time, timeline.placed[task].first_start)
            if ready.rule:
                is_kin = (
                    ready.before is not None and timeline.core.keys[ready.before].job == job.name
                )
                ready = ready if is_kin else ready._replace(before=None, point=start)
                own.append(Stretch(ready.point, begins, task, Cause.RULE, ready.rule))
                begins = ready.point
            if ready.before is not None and ready.point < begins:
                own.append(Stretch(ready.point, begins, task, Cause.WAIT))
                begins = ready.point
            if ready.before is not None and ready.is_other_order:
                other = self._plan.jobs[timeline.core.keys[ready.before].job]._order
                own.append(Stretch(start, begins, task, Cause.OTHER_ORDER, other))
            clipped = (s._replace(start=max(s.start, start), end=min(s.end, until)) for s in own)
            stretches += (each for each in clipped if each.start < each.end)
            task, until = None if ready.is_other_order else ready.before, min(until, begins)
        late = self._late.get(job.name, 0)
        return Account(order, job.name, timeline.core.keys[last], start, end, late, stretches)

    def _running(self, task: int) -> list[Stretch]:
        """From its first start to its end."""
        placed = self.timeline.placed[task]
        cause = (Cause.OUTSIDE, placed.work[0].machine or "") if placed.is_out else (Cause.WORK, "")
        work = merge((piece.start, piece.end) for piece in placed.work)
        setup = subtract(placed.setup, work)
        pauses = subtract([(placed.first_start, placed.end)], merge([*work, *setup]))
        return [
            *(Stretch(*span, task, *cause) for span in work),
            *(Stretch(*span, task, Cause.SETUP) for span in setup),
            *self.hindrances.within(task, merge(pauses)),
        ]

    @cached_property
    def _earliest(self) -> dict[Key, tuple[int, int]]:
        return dict(earliest_times(replace(self._plan, pins={}, frozen_until=0)))
