"""Counting people instead of naming them.

Work can be staffed at an instant exactly if no set of skills is asked of more people than have
one of them (Hall, 1935). That is all there is to crews that may hand over.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .records import Mode, Shop

Crew: TypeAlias = tuple[tuple[int, int], ...]
"""People by skill."""

_MOST_TRADES = 128


class Trade(NamedTuple):
    """A set of skills, and everyone who has one of them."""

    skills: frozenset[int]
    workers: frozenset[int]

    def demand(self, crew: Crew) -> int:
        return sum(people for skill, people in crew if skill in self.skills)


def crew_of(shop: Shop, mode: Mode) -> Crew:
    seats = shop.seats[mode.first_seat : mode.last_seat]
    return tuple(sorted(Counter(seat.skill for seat in seats).items()))


def able_workers(shop: Shop) -> dict[int, list[int]]:
    """For each skill that is asked for."""
    seats = {seat.skill: seat for seat in shop.seats}
    return {
        skill: sorted(one.resource for one in shop.skilled[seat.first_worker : seat.last_worker])
        for skill, seat in sorted(seats.items())
    }


def trades(able: Iterable[tuple[int, list[int]]]) -> list[Trade]:
    """The sets worth counting: those that shared people hold together, each with every skill
    that only its people have. Smaller ones come first, and very many are cut off."""
    people = {skill: frozenset(workers) for skill, workers in able}
    teams = list(dict.fromkeys(people.values()))
    for team in teams:  # the list grows on the way
        for others in people.values() if len(teams) < _MOST_TRADES else ():
            if len(teams) < _MOST_TRADES and team & others and team | others not in teams:
                teams.append(team | others)
    return [Trade(frozenset(s for s in people if people[s] <= team), team) for team in teams]
