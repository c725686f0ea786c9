"""When machines are on and people are there, within the stretch of time that a model covers."""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from ganttry.engine.shop import Calendar, ShopPlan

from .phases import Needs
from .skills import able_workers

Span: TypeAlias = tuple[int, int]


class Hours:
    """From the plan's now to `end`. Calendars are followed up to `known_until`, and any that
    still changes after that is taken to be on from there, which keeps a model's bounds true."""

    def __init__(self, plan: ShopPlan, known_until: int, end: int) -> None:
        self.plan, self.known_until, self.end = plan, known_until, end
        self.on = cache(self._on)
        self.workable = cache(self._workable)

    def is_exact(self, calendar: Calendar) -> bool:
        return not calendar.weekly and last_change(calendar) <= self.known_until

    def off(self, calendar: Calendar) -> list[Span]:
        edges = [self.plan.now, *(time for span in self.on(calendar) for time in span), self.end]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    def goes_off(self, calendar: Calendar) -> set[int]:
        return {end for _, end in self.on(calendar)} - {self.end}

    def _on(self, calendar: Calendar) -> list[Span]:
        if self.is_exact(calendar):
            return calendar.windows(self.plan.now, self.end)
        known = calendar.windows(self.plan.now, self.known_until)
        return covered([*known, (self.known_until, self.end)], 1)

    def _workable(self, machine: str | None, skills: Needs) -> list[Span]:
        """When the machine is on and, for each skill, enough people are there."""
        conditions = [[(self.plan.now, self.end)]]
        if machine:
            conditions.append(self.on(self.plan.machines[machine].calendar))
        for skill, people in skills:
            able = able_workers(self.plan, skill)
            conditions.append(covered((s for w in able for s in self.on(w.calendar)), people))
        return covered((span for spans in conditions for span in spans), len(conditions))


def calendars(plan: ShopPlan) -> set[Calendar]:
    of_machines = {machine.calendar for machine in plan.machines.values()}
    return of_machines | {worker.calendar for worker in plan.workers.values()}


def calendars_for(plan: ShopPlan, machine: str | None, skills: Needs) -> set[Calendar]:
    """Those of the machine, and of everyone who might work at it."""
    found = {worker.calendar for worker in able_workers(plan, *dict(skills))}
    return found | {plan.machines[machine].calendar} if machine else found


def last_change(calendar: Calendar) -> int:
    """Weekly hours apart, the time from which it stays as it is."""
    return max((end for _, end in (*calendar.stretches, *calendar.absences)), default=0)


def covered(spans: Iterable[Span], depth: int) -> list[Span]:
    """Where at least that many of the spans overlap."""
    changes: Counter[int] = Counter()
    for start, end in spans:
        changes[start] += 1
        changes[end] -= 1
    found: list[Span] = []
    level = 0
    for start, end in pairwise(sorted(changes)):
        level += changes[start]
        if level >= depth:
            touches = found and found[-1][1] == start
            found.append((found.pop()[0] if touches else start, end))
    return found
