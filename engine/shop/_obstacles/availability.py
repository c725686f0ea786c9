"""When work could be done if the shop had nothing else to do."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import cache

from .._calendar import WEEK, Calendar, Span, at_least, merge, subtract
from .._plan import Interrupt, Mode, ShopPlan

FOR_EVER = 2**60


class Availability:
    """Weekly shifts are followed for some weeks past the last date that the plan names.

    Unless `exact`, everything is taken to be on from there on, which keeps bounds true.
    """

    def __init__(self, plan: ShopPlan, weeks: int = 3, *, exact: bool = False) -> None:
        self._plan, self._exact = plan, exact
        calendars = [m.calendar for m in plan.machines.values()]
        calendars += [worker.calendar for worker in plan.workers.values()]
        dates = [end for c in calendars for _, end in (*c.absences, *c.stretches)]
        dates += [max(job.release, job.deadline or 0) for job in plan.jobs.values()]
        dates += [max(task.earliest, task.latest or 0) for task in plan.maintenance.values()]
        dates += [pin.start or 0 for pin in plan.pins.values()]
        self.horizon = max([plan.now, *dates]) + weeks * WEEK
        self._windows = cache(self._calendar_windows)
        self.staffed = cache(self._staffed)
        self._manned = cache(self._manned_windows)

    def on(self, machine: str | None) -> list[Span]:
        if machine is None:
            return [(self._plan.now, FOR_EVER)]
        return self._windows(self._plan.machines[machine].calendar)

    def manned(self, mode: Mode) -> list[Span]:
        """When its machine is on and, for each skill, enough people are there."""
        calendar = self._plan.machines[mode.machine].calendar if mode.machine else None
        return self._manned(calendar, mode.skills)

    def earliest(self, mode: Mode, ready: int) -> Span:
        """No start, and no end, can be earlier than these."""
        if mode.work == 0:
            return ready, ready
        lead, tail = (mode.unmanned_start, mode.unmanned_end) if mode.skills else (0, 0)
        on, manned, middle = self.on(mode.machine), self.manned(mode), mode.work - lead - tail
        if mode.interrupt is Interrupt.NO:
            start = _fit(on, _fit(manned, ready + lead, middle) - lead, mode.work)
            return start, start + mode.work
        end = _work(on, _work(manned, _work(on, ready, lead), middle), tail)
        return _fit(on if lead else manned, ready, 1), end

    def _calendar_windows(self, calendar: Calendar) -> list[Span]:
        if not calendar.weekly:
            return calendar.windows(self._plan.now, FOR_EVER)
        beyond = [] if self._exact else [(self.horizon, FOR_EVER)]
        return merge([*calendar.windows(self._plan.now, self.horizon), *beyond])

    def _staffed(self, skill: str, people: int) -> list[Span]:
        able = Counter(w.calendar for w in self._plan.workers.values() if skill in w.skills)
        return at_least(people, ((*span, n) for c, n in able.items() for span in self._windows(c)))

    def _manned_windows(
        self, calendar: Calendar | None, skills: Iterable[tuple[str, int]]
    ) -> list[Span]:
        spans = self.on(None) if calendar is None else self._windows(calendar)
        for skill, people in skills:
            spans = subtract(spans, subtract(spans, self.staffed(skill, people)))
        return spans


def covers(spans: list[Span], time: int) -> bool:
    return _fit(spans, time, 1) == time


def time_within(spans: list[Span], start: int, end: int) -> int:
    return sum(max(0, min(end, b) - max(start, a)) for a, b in spans)


def _fit(spans: list[Span], time: int, length: int) -> int:
    """The first start from the time on of an unbroken stretch that long."""
    for index in range(bisect_right(spans, time, key=lambda span: span[1]), len(spans)):
        if (start := max(time, spans[index][0])) + length <= spans[index][1]:
            return start
    return FOR_EVER


def _work(spans: list[Span], time: int, amount: int) -> int:
    """When that much work ends, if it pauses between the spans."""
    for index in range(bisect_right(spans, time, key=lambda span: span[1]), len(spans)):
        if amount == 0:
            break
        start = max(time, spans[index][0])
        time = min(start + amount, spans[index][1])
        amount -= time - start
    return FOR_EVER if amount else time
