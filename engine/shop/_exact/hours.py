"""When machines are on and people are there, within the stretch of time that a model covers."""

from collections.abc import Iterator
from functools import cache

from .._calendar import Span, at_least, merge, subtract
from .._core import Core
from .._core.core import FORBIDDEN
from .._core.records import NEVER, NONE, Shop
from .._core.trades import Crew, able_workers


class Hours:
    """From the plan's now to `end`. Calendars are followed up to `known_until`, and any that
    still changes after that is taken to be on from there, which keeps a model's bounds true."""

    def __init__(self, core: Core, known_until: int, end: int) -> None:
        self.core, self.shop, self.known_until, self.end = core, core.shop, known_until, end
        self.able = able_workers(core.shop)
        self.on = cache(self._on)
        self.off = cache(self._off)
        self.goes_off = cache(self._goes_off)
        self.is_exact = cache(self._is_exact)
        self.calendars_for = cache(self._calendars_for)
        self.workable = cache(self._workable)

    def calendar_of(self, resource: int) -> int:
        return self.shop.resources[resource].calendar

    def has_breaks(self, machine: int, crew: Crew) -> bool:
        calendars = self.calendars_for(machine, crew)
        return any(self.off(calendar) or not self.is_exact(calendar) for calendar in calendars)

    def _calendars_for(self, machine: int, crew: Crew) -> set[int]:
        """Those of the machine, and of everyone who might work at it."""
        resources = {machine, *(worker for skill, _ in crew for worker in self.able[skill])}
        return set(map(self.calendar_of, resources - {NONE}))

    def _is_exact(self, calendar: int) -> bool:
        return last_change(self.core, calendar) <= self.known_until

    def _on(self, calendar: int) -> list[Span]:
        limit = self.end if self.is_exact(calendar) else self.known_until
        known = ((start, min(end, limit)) for start, end in _windows(self.shop, calendar, limit))
        return merge([*known, (limit, self.end)])

    def _off(self, calendar: int) -> list[Span]:
        return subtract([(self.shop.now, self.end)], self.on(calendar))

    def _goes_off(self, calendar: int) -> set[int]:
        return {end for _, end in self.on(calendar)} - {self.end}

    def _workable(self, machine: int, crew: Crew) -> list[Span]:
        """When the machine is on and, for each skill, enough people are there."""
        conditions = [[(self.shop.now, self.end)]]
        if machine != NONE:
            conditions.append(self.on(self.calendar_of(machine)))
        for skill, people in crew:
            calendars = map(self.calendar_of, self.able[skill])
            conditions.append(at_least(people, ((*s, 1) for c in calendars for s in self.on(c))))
        return at_least(len(conditions), ((*span, 1) for spans in conditions for span in spans))


def last_change(core: Core, calendar: int) -> int:
    """The time from which it stays as it is, which for weekly hours is NEVER."""
    if core.calendars[calendar].weekly:
        return NEVER
    edges = (time for window in _windows(core.shop, calendar, NEVER) for time in window)
    return max((time for time in edges if time < FORBIDDEN - 1), default=core.shop.now)


def _windows(shop: Shop, calendar: int, until: int) -> Iterator[Span]:
    index = shop.first_windows[calendar]
    while (window := shop.windows[index]).start < until:
        yield window.start, window.end
        index += 1
