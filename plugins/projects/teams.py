"""What the workers can do together.

Work can be staffed at an instant exactly if no set of skills is asked of more people than have
one of them (Hall, 1935). Crews that must stay together need that, and usually little more.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .matching import NOBODY, Seating, seat
from .project import Crew, Project, Way

_MOST_TEAMS = 2000


class Trade(NamedTuple):
    """A set of skills, and how many people have one of them."""

    skills: tuple[int, ...]
    size: int

    def demand(self, way: Way) -> int:
        return sum(way.needs[skill] for skill in self.skills)


def trades(project: Project) -> list[Trade]:
    """The sets that can run short and that no others imply, the most heavily loaded first.

    They are all there unless the workers form more than `_MOST_TEAMS` different teams.
    """
    able = [
        sum(1 << worker for worker, known in enumerate(project.masters) if skill in known)
        for skill in range(len(project.skills))
    ]
    teams, seen = list(dict.fromkeys(able)), set(able)
    for team in teams:  # the list grows on the way
        for others in able:
            if len(teams) < _MOST_TEAMS and team & others and team | others not in seen:
                teams.append(team | others)
                seen.add(team | others)
    loads = {}
    for team in teams:
        skills = tuple(skill for skill, people in enumerate(able) if people | team == team)
        trade = Trade(skills, team.bit_count())
        demands = [[(trade.demand(w), w.duration) for w in a.ways] for a in project.activities]
        if sum(max(ways)[0] for ways in demands) > trade.size:
            work = sum(min(people * time for people, time in ways) for ways in demands)
            loads[trade] = work / max(1, trade.size)
    return sorted(loads, key=lambda trade: -loads[trade])


def crew_for(
    project: Project, needs: Sequence[int], workers: Iterable[int] | None = None
) -> Crew | None:
    """A crew from these workers, or from all. Given in order of cost, it is the cheapest."""
    count, missing = len(project.masters), sum(needs)
    seating = Seating(list(needs), [NOBODY] * count, [0] * len(needs), [0] * (count + 1))
    for worker in range(count) if workers is None else workers:
        if not missing:
            break
        missing -= seat(project.skill_bits, seating, worker)
    crew = tuple((worker, skill) for worker, skill in enumerate(seating.serves) if skill != NOBODY)
    return None if missing else crew


def can_staff(project: Project, *ways: Way) -> bool:
    """Whether there are people for all these at once."""
    needs = [sum(counts) for counts in zip(*(way.needs for way in ways), strict=True)]
    return crew_for(project, needs) is not None


def is_possible(project: Project, way: Way) -> bool:
    """Whether it could be done with all the pools, people and budgets to itself."""
    within_pools = all(
        sum(u.amount for u in way.uses if u.pool == use.pool and u.start <= use.start < u.end)
        <= project.sizes[use.pool]
        for use in way.uses
    )
    within_budgets = all(map(int.__le__, way.spends, project.budgets))
    return within_pools and within_budgets and can_staff(project, way)
