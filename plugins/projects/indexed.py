"""The time-indexed model of a project in which each activity has one way to be done.

A column says whether an activity has started *by* a time (de Souza and Wolsey, section 2.2). That
is the same relaxation as with a column for each start, with far fewer entries in its rows.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.toolkit.highs import Program

from .project import Project, Use

Terms: TypeAlias = list[tuple[int, float]]
"""A sum of (column, factor) pairs, in which a column may come more than once."""
Values: TypeAlias = NDArray[np.float64]


class Lane(NamedTuple):
    """For each time in a window, a column that counts the starts so far. The last is fixed."""

    window: range
    columns: range

    def by(self, time: int, factor: float = 1) -> Terms:
        if time < self.window.start:
            return []
        return [(self.columns[min(time, self.window[-1]) - self.window.start], factor)]

    def at(self, time: int, factor: float = 1) -> Terms:
        return self.covering(time, 0, 1, factor)

    def covering(self, time: int, start: int, end: int, factor: float = 1) -> Terms:
        """Whether the period from `time` lies within `[start, end)` counted from a start."""
        if not self.window.start + start <= time < self.window[-1] + end:
            return []
        return self.by(time - start, factor) + self.by(time - end, -factor)

    def start(self, factor: float = 1) -> Terms:
        *open_, last = self.columns
        return [*((column, -factor) for column in open_), (last, factor * self.window[-1])]

    def read(self, values: Values, rank: int = 0, share: float = 0.5) -> int:
        """The first time by which that share of the start with this rank has been made."""
        return self.window[int(np.argmax(self.counts(values) >= rank + share))]

    def counts(self, values: Values) -> Values:
        """The starts made by each time in the window."""
        return values[self.columns.start : self.columns.stop]

    def values(self, starts: Sequence[int]) -> Values:
        """Its columns' values for these starts, which are in order."""
        return np.searchsorted(starts, self.window, side="right").astype(float)


def total(terms: Iterable[tuple[int, float]]) -> dict[int, float]:
    """As `Program.add_row` takes them."""
    factors: defaultdict[int, float] = defaultdict(float)
    for column, factor in terms:
        factors[column] += factor
    return factors


def windows(project: Project, horizon: int) -> list[range]:
    """The starts that leave each activity, and all that follows it, time to end."""
    limits = zip(project.activities, project.heads, project.tails, strict=True)
    return [range(head, horizon - tail - a.shortest + 1) for a, head, tail in limits]


def formulate(project: Project, horizon: int, *, least: int = 0, seed: int = 0) -> "Indexed":
    model = Indexed(project, horizon, least=least, seed=seed)
    model.keep_order()
    model.share_pools()
    model.minimise_makespan()
    return model


class Indexed:
    """Schedules that end by the `horizon`, which must not be below the critical path or `least`.
    The project's `end` is a lane like those of the activities, and is no sooner than `least`.
    """

    def __init__(self, project: Project, horizon: int, *, least: int = 0, seed: int = 0) -> None:
        self.project, self.horizon = project, horizon
        self.program = Program(seed)
        self.program.configure(mip_abs_gap=0.99)  # a makespan is whole
        self.lanes = self._add_lanes()
        self.end = self._add_lane(range(max(least, project.critical_path), horizon + 1))

    def require(self, terms: Terms, most: float) -> int:
        """Add the row that keeps a sum within a limit."""
        return self.program.add_row(total(terms), most=most)

    def running(self, activity: int, time: int, factor: float = 1) -> Terms:
        duration = self.project.activities[activity].shortest
        return self.lanes[activity].covering(time, 0, duration, factor)

    def keep_order(self) -> None:
        """The strong precedences, which hold at every time."""
        for earlier, later, lag in self._links():
            for time in range(later.window.start, earlier.window[-1] + lag):
                self.require(later.by(time) + earlier.by(time - lag, -1), 0)

    def share_pools(self) -> None:
        """The project's end takes every pool whole, which makes the relaxation stronger."""
        for pool, size in enumerate(self.project.sizes):
            users = self.users(pool)
            for time in range(self.horizon):
                load = [
                    term
                    for lane, uses in users
                    for use in uses
                    for term in lane.covering(time, use.start, use.end, use.amount)
                ]
                if load:
                    self.require(load + self.end.by(time, size), size)

    def minimise_makespan(self) -> None:
        self.program.set_costs(*zip(*self.end.start(), strict=True))

    def users(self, pool: int) -> list[tuple[Lane, list[Use]]]:
        """The lanes whose starts draw on a pool, and how."""
        return [
            (lane, uses)
            for lane, members in self.members()
            if (uses := [u for u in self._uses(members[0]) if u.pool == pool])
        ]

    def members(self) -> list[tuple[Lane, Sequence[int]]]:
        """Lanes that between them count each activity once, with the activities in order."""
        return [(lane, (activity,)) for activity, lane in self.lanes.items()]

    def starts(self, values: Values, share: float = 0.5) -> list[int]:
        """Those of a solution. For a relaxed one: when that share of each has started."""
        found = {
            activity: lane.read(values, rank, share)
            for lane, members in self.members()
            for rank, activity in enumerate(members)
        }
        return [found[activity] for activity in range(len(found))]

    def values(self, starts: Sequence[int]) -> Values:
        """A warm start for this model's own columns, which are the program's first."""
        ends = (s + a.shortest for s, a in zip(starts, self.project.activities, strict=True))
        counted = [(lane, [starts[a]]) for a, lane in self.lanes.items()]
        counted += [(lane, [starts[a] for a in members]) for lane, members in self.members()]
        values = np.zeros(self.end.columns.stop)
        for lane, times in (*counted, (self.end, [max(ends, default=0)])):
            values[lane.columns] = lane.values(times)
        return values

    def _add_lanes(self) -> dict[int, Lane]:
        return dict(enumerate(map(self._add_lane, windows(self.project, self.horizon))))

    def _add_lane(self, window: range, count: int = 1) -> Lane:
        columns = [
            self.program.add_column(count, least=count * (time == window[-1]), whole=True)
            for time in window
        ]
        for earlier, later in pairwise(columns):
            self.program.add_row({earlier: 1, later: -1}, most=0)
        return Lane(window, range(columns[0], columns[-1] + 1))

    def _links(self) -> Iterator[tuple[Lane, Lane, int]]:
        """Pairs of lanes, and the least time from the one's start to the other's."""
        for activity, lane in self.lanes.items():
            duration = self.project.activities[activity].shortest
            for later, wait in self.project.followers[activity]:
                if later in self.lanes:
                    yield lane, self.lanes[later], duration + wait
            if not self.project.followers[activity]:
                yield lane, self.end, duration

    def _uses(self, activity: int) -> tuple[Use, ...]:
        return self.project.activities[activity].ways[0].uses
