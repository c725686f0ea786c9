"""When the core's machines are on and its people are there, within one stretch of time."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from .._calendar import Calendar, Span, at_least, merge, subtract
from .._core import Core
from .._core.records import Mode, Seat

Team = tuple[int, ...]
"""Resources that can stand in for each other: one machine, or all who have a skill."""


class Hours:
    def __init__(self, core: Core, span: Span) -> None:
        self._core, self._shop, self.span = core, core.shop, span
        self.on, self.off, self.absent = cache(self._on), cache(self._off), cache(self._absent)

    def crew(self, mode: Mode) -> list[tuple[str, Team, int]]:
        """Each skill that it needs, with those who have it and how many of them it takes."""
        seats = self._shop.seats[mode.first_seat : mode.last_seat]
        counts = Counter(seat.skill for seat in seats)
        teams = {seat.skill: self._team(seat) for seat in seats if seat.skill >= 0}
        return [(self._core.skills[skill], team, counts[skill]) for skill, team in teams.items()]

    def fewer_than(self, count: int, lists: Iterable[list[Span]]) -> list[Span]:
        enough = at_least(count, ((*span, 1) for spans in lists for span in spans))
        return subtract([self.span], enough)

    def _team(self, seat: Seat) -> Team:
        return tuple(s.resource for s in self._shop.skilled[seat.first_worker : seat.last_worker])

    def _on(self, resource: int) -> list[Span]:
        (start, end), windows, found = self.span, self._shop.windows, []
        at = self._shop.first_windows[self._shop.resources[resource].calendar]
        while windows[at].start < end:
            found.append((max(start, windows[at].start), min(end, windows[at].end)))
            at += 1
        return merge(found)

    def _off(self, team: Team, count: int) -> list[Span]:
        return self.fewer_than(count, map(self.on, team))

    def _absent(self, team: Team, count: int) -> list[Span]:
        """When too few are there because of absences. A night within a breakdown is part of it.

        The core has only the hours that are left, so the absences come from the calendars.
        """
        calendars = [self._calendar(resource) for resource in team]
        if not any(calendar.absences for calendar in calendars):
            return []
        usual = (replace(calendar, absences=()).windows(*self.span) for calendar in calendars)
        missed = subtract(self.off(team, count), self.fewer_than(count, usual))
        around = (subtract([self.span], merge(calendar.absences)) for calendar in calendars)
        return merge([*missed, *self.fewer_than(count, around)])

    def _calendar(self, resource: int) -> Calendar:
        plan, name = self._core.plan, self._core.resources[resource]
        is_machine = resource < self._shop.first_worker
        return (plan.machines[name] if is_machine else plan.workers[name]).calendar


def length(spans: Iterable[Span]) -> int:
    return sum(end - start for start, end in spans)
