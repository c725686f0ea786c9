"""Counting people instead of naming them.

Work can be staffed at an instant exactly if no set of skills is asked of more people than have
one of them (Hall, 1935). That is all there is to crews that may hand over.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ganttry.engine.shop import ShopPlan, Worker

MOST_TRADES = 128


class Trade(NamedTuple):
    """A set of skills, and everyone who has one of them."""

    skills: frozenset[str]
    workers: tuple[Worker, ...]

    def demand(self, needs: Iterable[tuple[str, int]]) -> int:
        return sum(people for skill, people in needs if skill in self.skills)


def trades(plan: ShopPlan) -> list[Trade]:
    """The sets worth counting: those that shared people hold together, each with every skill
    that only its people have. Smaller ones come first, and past `MOST_TRADES` they are cut off."""
    modes = (mode for operation in plan.operations.values() for mode in operation.modes)
    able = {
        skill: frozenset(worker.name for worker in able_workers(plan, skill))
        for skill in sorted({skill for mode in modes for skill, _ in mode.skills})
    }
    teams = list(dict.fromkeys(able.values()))
    for team in teams:  # the list grows on the way
        for others in able.values():
            if len(teams) < MOST_TRADES and team & others and team | others not in teams:
                teams.append(team | others)
    return [
        Trade(
            frozenset(skill for skill, people in able.items() if people <= team),
            tuple(worker for name, worker in plan.workers.items() if name in team),
        )
        for team in teams
    ]


def able_workers(plan: ShopPlan, *skills: str) -> list[Worker]:
    """Everyone who has one of the skills."""
    return [worker for worker in plan.workers.values() if set(skills) & set(worker.skills)]
