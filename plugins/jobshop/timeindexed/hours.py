"""When machines are on and people are there, within the stretch of time that a grid covers."""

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
    """From the plan's now to `end`."""

    def __init__(self, plan: ShopPlan, end: int) -> None:
        self.plan, self.end = plan, end
        self.on = cache(self._on)
        self.workable = cache(self._workable)

    def off(self, calendar: Calendar) -> list[Span]:
        return calendar.gaps(self.plan.now, self.end)

    def _on(self, calendar: Calendar) -> list[Span]:
        return calendar.windows(self.plan.now, self.end)

    def _workable(self, machine: str | None, skills: Needs) -> list[Span]:
        """When the machine is on and, for each skill, enough people are there."""
        conditions = [[(self.plan.now, self.end)]]
        if machine:
            conditions.append(self.on(self.plan.machines[machine].calendar))
        for skill, people in skills:
            able = able_workers(self.plan, skill)
            conditions.append(covered((s for w in able for s in self.on(w.calendar)), people))
        return covered((span for spans in conditions for span in spans), len(conditions))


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
