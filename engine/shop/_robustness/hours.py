"""When work can go on, asked for all the runs of a simulation at once."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._calendar import WEEK, Calendar, Span, at_least
from .._core.records import Shop
from .._plan import ShopPlan
from .._roster import with_hours
from .._schedule import Schedule

Times: TypeAlias = NDArray[np.float64]
"""One value for each run."""


class Needs(NamedTuple):
    """What has to be there: a machine, anyone with these skills, and these very people."""

    machine: str | None
    skills: tuple[tuple[str, int], ...] = ()
    people: tuple[str, ...] = ()


class Hours:
    """Windows of time. The last has no end, so that all work finishes, if only past the horizon."""

    def __init__(self, windows: list[Span], horizon: int) -> None:
        self._starts = np.array([*(start for start, _ in windows), horizon], float)
        self._ends = np.array([*(end for _, end in windows), math.inf], float)
        self._lengths = self._ends - self._starts
        self._until_end = np.cumsum(self._lengths)
        self._until_start = np.concatenate(([0], self._until_end[:-1]))

    def begin(self, ready: Times, unbroken: int = 0) -> Times:
        """The first instant from which it is on, and stays so for the `unbroken` time."""
        starts, ends = self._starts, self._ends
        if unbroken:
            roomy = self._lengths >= unbroken
            starts, ends = starts[roomy], ends[roomy]
        window = np.searchsorted(ends - unbroken, ready, "left" if unbroken else "right")
        return np.asarray(np.maximum(ready, starts[window]))

    def finish(self, start: Times, work: Times | int) -> Times:
        """When work ends that begins in a window, and pauses between the windows."""
        first = np.searchsorted(self._ends, start, "right")
        done = self._until_start[first] + (start - self._starts[first]) + work
        last = np.searchsorted(self._until_end, done)
        return np.asarray(self._starts[last] + (done - self._until_start[last]))


class WorkingDays:
    """As the core's `days_later`. Past its horizon, a week is allowed for each day."""

    def __init__(self, shop: Shop) -> None:
        rows = [(day.start, day.end, day.change, day.jump) for day in shop.days]
        self._days = np.array(rows or [(0, 0, 0, 0)], float).T

    def later(self, times: Times, days: int) -> Times:
        last = self._days.shape[1] - 1
        today = np.searchsorted(self._days[1], times, "right")
        start, _, change, jump = self._days[:, np.minimum(today, last)]
        of_day = np.maximum(0, times - start)
        of_day = np.where(times < change, of_day, np.maximum(of_day + jump, change - start))
        start, _, change, jump = self._days[:, np.minimum(today + days, last)]
        later = start + of_day
        later = np.where(later < change, later, np.maximum(change, later - jump))
        return np.where(today + days <= last, later, times + days * WEEK)


class Timetables:
    """The hours for each kind of need, up to a `horizon` well past any likely finish."""

    def __init__(self, plan: ShopPlan, schedule: Schedule, longest: float) -> None:
        self._plan = with_hours(plan, schedule.roster)
        end = max(plan.now, schedule.extent[1])
        self.horizon = end + math.ceil(2 * longest * (end - plan.now)) + 8 * WEEK
        self._hours: dict[Needs, Hours] = {}
        self._windows: dict[Calendar, list[Span]] = {}

    def hours(self, needs: Needs) -> Hours:
        if needs not in self._hours:
            conditions = [[(self._plan.now, self.horizon)], *self._conditions(needs)]
            self._hours[needs] = Hours(_shared(conditions, len(conditions)), self.horizon)
        return self._hours[needs]

    def _conditions(self, needs: Needs) -> Iterable[list[Span]]:
        if needs.machine:
            yield self._on(self._plan.machines[needs.machine].calendar)
        for name in needs.people:
            yield self._on(self._plan.workers[name].calendar)
        for skill, count in needs.skills:
            yield self._staffed({skill}, count)
        if needs.skills[1:]:
            yield self._staffed(set(dict(needs.skills)), sum(count for _, count in needs.skills))

    def _staffed(self, skills: set[str], count: int) -> list[Span]:
        able = (worker for worker in self._plan.workers.values() if skills & set(worker.skills))
        return _shared((self._on(worker.calendar) for worker in able), count)

    def _on(self, calendar: Calendar) -> list[Span]:
        if calendar not in self._windows:
            self._windows[calendar] = calendar.windows(self._plan.now, self.horizon)
        return self._windows[calendar]


def _shared(windows: Iterable[list[Span]], count: int) -> list[Span]:
    return at_least(count, ((start, end, 1) for spans in windows for start, end in spans))
