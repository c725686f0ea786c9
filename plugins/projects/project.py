"""A shop plan as the project solvers see it: numbered activities, pools, skills and workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ganttry.engine.shop import Key, Mode, Piece, Schedule, mode_of

Crew = tuple[tuple[int, int], ...]
"""(worker, skill) pairs."""


class Use(NamedTuple):
    """An amount of a pool, over `[start, end)` counted from the activity's start."""

    pool: int
    amount: int
    start: int
    end: int


class Way(NamedTuple):
    """One way to do an activity. `needs` has a count per skill, `spends` an amount per budget."""

    duration: int
    uses: tuple[Use, ...]
    needs: tuple[int, ...]
    spends: tuple[int, ...]
    mode: Mode


class Activity(NamedTuple):
    """`after` has (an earlier activity, the least wait from its end)."""

    key: Key
    ways: tuple[Way, ...]
    after: tuple[tuple[int, int], ...]
    release: int

    @property
    def shortest(self) -> int:
        return min(way.duration for way in self.ways)


class Placement(NamedTuple):
    """For each activity: its start, the index of its way, and its crew."""

    starts: Sequence[int]
    ways: Sequence[int]
    crews: Sequence[Crew]


@dataclass(frozen=True)
class Project:
    """Every activity comes after those that it must follow. A machine is a pool of one.

    Times count in `unit`s, the plan's longest common measure of time. Some best schedule has all
    its starts on that grid, so bounds carry over to the plan.
    """

    activities: tuple[Activity, ...]
    sizes: tuple[int, ...]
    budgets: tuple[int, ...]
    skills: tuple[str, ...]
    workers: tuple[str, ...]
    masters: tuple[frozenset[int], ...]
    """Each worker's skills."""
    unit: int

    @cached_property
    def skill_bits(self) -> tuple[int, ...]:
        """Each worker's skills, a bit for each."""
        return tuple(sum(1 << skill for skill in known) for known in self.masters)

    @cached_property
    def followers(self) -> tuple[tuple[tuple[int, int], ...], ...]:
        """For each activity: (a later activity, the least wait before it)."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.activities]
        for later, activity in enumerate(self.activities):
            for earlier, wait in activity.after:
                found[earlier].append((later, wait))
        return tuple(map(tuple, found))

    @cached_property
    def ancestors(self) -> tuple[int, ...]:
        """For each activity, a bit for each one that must end before it starts."""
        masks: list[int] = []
        for activity in self.activities:
            mask = 0
            for earlier, _ in activity.after:
                mask |= masks[earlier] | 1 << earlier
            masks.append(mask)
        return tuple(masks)

    @cached_property
    def heads(self) -> tuple[int, ...]:
        """Each activity's earliest start, were there no limits but the order of work."""
        heads: list[int] = []
        for activity in self.activities:
            ready = (heads[a] + self.activities[a].shortest + wait for a, wait in activity.after)
            heads.append(max((activity.release, *ready)))
        return tuple(heads)

    @cached_property
    def tails(self) -> tuple[int, ...]:
        """The least time from each activity's end to the project's."""
        tails = [0] * len(self.activities)
        for index in reversed(range(len(tails))):
            for later, wait in self.followers[index]:
                tail = wait + self.activities[later].shortest + tails[later]
                tails[index] = max(tails[index], tail)
        return tuple(tails)

    @cached_property
    def critical_path(self) -> int:
        chains = zip(self.heads, self.activities, strict=True)
        return max((head + activity.shortest for head, activity in chains), default=0)

    @cached_property
    def horizon(self) -> int:
        """Time enough to do the activities one after another, in any of their ways."""
        return max((activity.release for activity in self.activities), default=0) + sum(
            max(way.duration for way in activity.ways)
            + max((wait for _, wait in activity.after), default=0)
            for activity in self.activities
        )

    def ordered(self, first: int, second: int) -> bool:
        """Whether one of the two must end before the other starts."""
        return bool(self.ancestors[first] >> second & 1 or self.ancestors[second] >> first & 1)

    def makespan(self, placement: Placement) -> int:
        placed = zip(self.activities, placement.starts, placement.ways, strict=True)
        return max((start + a.ways[way].duration for a, start, way in placed), default=0)

    def schedule(self, placement: Placement) -> Schedule:
        pieces = []
        for activity, start, index, crew in zip(self.activities, *placement, strict=True):
            mode, begins = activity.ways[index].mode, int(start) * self.unit
            people = tuple((self.workers[worker], self.skills[skill]) for worker, skill in crew)
            rivals = sum(way.mode.machine == mode.machine for way in activity.ways)
            alternative = mode.alternative if rivals > 1 else None
            ends = begins + mode.work
            pieces.append(
                Piece(activity.key, mode.machine, begins, ends, people, alternative=alternative)
            )
        return Schedule(tuple(pieces))

    def placement(self, schedule: Schedule) -> Placement:
        """A valid schedule, with its starts rounded down to the grid. That keeps it valid."""
        workers = {name: number for number, name in enumerate(self.workers)}
        starts, ways, crews = [], [], []
        for activity in self.activities:
            pieces = schedule.work[activity.key]
            modes = [way.mode for way in activity.ways]
            mode = mode_of(modes, pieces) or modes[0]
            crew = pieces[0].crew if mode.work else ()
            starts.append(pieces[0].start // self.unit)
            ways.append(modes.index(mode))
            crews.append(tuple((workers[name], self.skills.index(skill)) for name, skill in crew))
        return Placement(starts, ways, crews)
