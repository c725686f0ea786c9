"""A project as arrays, read forwards and in a mirror, and the scratch space to place it in.

All the pools' loads at one time are packed into a few machine words, each field under a guard
bit. One subtraction then tests or books them all: a field that runs short loses its guard.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..matching import NOBODY, Seating
from ..project import Placement, Project, Use, Way
from ..teams import is_possible, trades

Ints: TypeAlias = NDArray[np.int64]

FORWARD, BACKWARD = 0, 1
_WORD_BITS = 63
_MOST_TRADES = 160
"""Counting more would slow every schedule. Those left out come to light in staffing."""


class Work(NamedTuple):
    """Fields that differ in the mirror have FORWARD or BACKWARD as their first index."""

    first_link: Ints
    linked: Ints
    wait: Ints
    release: Ints
    tail: Ints
    """The least time from an activity's end to the project's."""
    first_way: Ints
    duration: Ints
    first_row: Ints
    """By way. It has no row of `demand` if it uses nothing, and one if its use never varies."""
    demand: Ints
    """By side, word and row."""
    peak: Ints
    """By way: when its use is highest."""
    guards: Ints
    idle: Ints
    """The words of a time at which nothing is in use."""
    spends: Ints
    budgets: Ints
    needs: Ints
    masters: Ints
    varies: bool
    """Whether any use varies over its work."""


class Draft(NamedTuple):
    """One schedule in the making."""

    order: Ints
    ways: Ints
    starts: Ints
    ends: Ints
    free: Ints
    """By word and time: what is left of the pools."""
    reach: Ints
    """One number: from when on `free` is idle."""
    left: Ints
    """Of each budget."""
    tally: Ints
    spare: Ints


class Staff(NamedTuple):
    """The crews of a draft."""

    serves: Ints
    """By activity and worker: the skill, or NOBODY."""
    price: NDArray[np.float64]
    """By activity and worker: how much others would miss that worker."""
    back_at: Ints
    busy_with: Ints
    ranked: Ints


class Encoding:
    """Ways that are impossible even by themselves are left out."""

    def __init__(self, project: Project) -> None:
        self.project = project
        choices = [
            [index for index, way in enumerate(activity.ways) if is_possible(project, way)]
            for activity in project.activities
        ]
        self.is_possible = all(choices)
        self._indices = [index for indices in choices for index in indices]
        ways = [
            a.ways[i] for a, some in zip(project.activities, choices, strict=True) for i in some
        ]
        counted = trades(project)[:_MOST_TRADES]
        self._fields = list(_fields([*project.sizes, *(trade.size for trade in counted)]))
        rows = [
            self._rows(
                way.duration,
                [*way.uses]
                + [
                    Use(len(project.sizes) + number, trade.demand(way), 0, way.duration)
                    for number, trade in enumerate(counted)
                    if trade.demand(way)
                ],
            )
            for way in ways
        ]
        self.work = self._work(choices, ways, rows)

    def draft(self) -> Draft:
        count, work = len(self.project.activities), self.work
        times = 2 * self.project.horizon + 2  # staffing may delay a schedule that has gaps
        order, ways, starts, ends, spare = np.zeros((5, count), np.int64)
        order[:], ways[:] = range(count), work.first_way[:-1]
        free = np.repeat(work.idle[:, None], times, axis=1)
        tally, left = np.zeros(times, np.int64), work.budgets.copy()
        return Draft(order, ways, starts, ends, free, _ints([0]), left, tally, spare)

    def staff(self) -> tuple[Staff, Seating]:
        project = self.project
        shape = len(project.activities), len(project.workers)
        back_at, busy_with, ranked, serves, queue = np.zeros((5, shape[1] + 1), np.int64)
        vacant, mover = np.zeros((2, len(project.skills)), np.int64)
        staff = Staff(np.full(shape, NOBODY), np.zeros(shape), back_at, busy_with, ranked)
        return staff, Seating(vacant, serves, mover, queue)

    def scarcity(self) -> NDArray[np.float64]:
        """By worker, from 0 to 1: the work that their skills are wanted for, over who shares it."""
        project = self.project
        knows = np.array(
            [[k in known for k in range(len(project.skills))] for known in project.masters]
        )
        knows = knows.reshape(len(project.masters), len(project.skills))
        wanted = self.work.duration @ self.work.needs / np.maximum(1, knows.sum(axis=0))
        share: NDArray[np.float64] = knows @ wanted
        return share / max(1.0, share.max(initial=0))

    def placement(self, starts: Ints, ways: Ints, serves: Ints) -> Placement:
        crews = [
            tuple((worker, skill) for worker, skill in enumerate(row) if skill != NOBODY)
            for row in serves.tolist()
        ]
        return Placement(starts.tolist(), self.indices(ways.tolist()), crews)

    def indices(self, ways: Sequence[int]) -> list[int]:
        """Each way's index among its activity's."""
        return [self._indices[way] for way in ways]

    def ways(self, indices: Sequence[int]) -> Ints:
        """The numbers here of each activity's way, or of its first if that one is left out."""
        spans = zip(self.work.first_way[:-1], self.work.first_way[1:], indices, strict=True)
        return _ints(
            [next((n for n in range(a, b) if self._indices[n] == i), a) for a, b, i in spans]
        )

    def _rows(self, duration: int, uses: Sequence[Use]) -> Ints:
        is_even = all(use.end - use.start == duration for use in uses)
        length = 0 if not uses else 1 if is_even else duration
        rows = np.zeros((length, self._words), np.int64)
        for use in uses:
            word, shift, _ = self._fields[use.pool]
            rows[use.start : use.end, word] += use.amount << shift
        return rows

    @property
    def _words(self) -> int:
        return self._fields[-1][0] + 1 if self._fields else 1

    def _work(self, choices: list[list[int]], ways: list[Way], rows: list[Ints]) -> Work:
        project, none = self.project, np.zeros((0, self._words), np.int64)
        guards, sizes = np.zeros((2, self._words), np.int64)
        for word, shift, size in self._fields:
            guards[word] |= 1 << shift + size.bit_length()
            sizes[word] |= size << shift
        sides = [[activity.after for activity in project.activities], project.followers]
        releases = [activity.release for activity in project.activities]
        mirrored = [row[::-1] for row in rows]
        return Work(
            first_link=_ints([[0, *accumulate(map(len, side))] for side in sides]),
            linked=_ints([[other for links in side for other, _ in links] for side in sides]),
            wait=_ints([[wait for links in side for _, wait in links] for side in sides]),
            release=_ints([releases, [0] * len(releases)]),
            tail=_ints([project.tails, project.heads]),
            first_way=_ints([0, *accumulate(map(len, choices))]),
            duration=_ints([way.duration for way in ways]),
            first_row=_ints([0, *accumulate(map(len, rows))]),
            demand=_ints([np.concatenate([none, *side]).T for side in (rows, mirrored)]),
            peak=_ints([[_peak(row) for row in side] for side in (rows, mirrored)]),
            guards=guards,
            idle=guards | sizes,
            spends=_ints([way.spends for way in ways]).reshape(len(ways), len(project.budgets)),
            budgets=_ints(project.budgets),
            needs=_ints([way.needs for way in ways]).reshape(len(ways), len(project.skills)),
            masters=_ints(project.skill_bits),
            varies=any(len(row) > 1 for row in rows),
        )


def _fields(sizes: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Each pool's word, its shift in that word, and its size."""
    word = shift = 0
    for size in sizes:
        if shift + size.bit_length() + 1 > _WORD_BITS:
            word, shift = word + 1, 0
        yield word, shift, size
        shift += size.bit_length() + 1


def _peak(rows: Ints) -> int:
    return int(rows[:, 0].argmax()) if len(rows) else 0


def _ints(values: object) -> Ints:
    return np.array(values, np.int64, order="C")
