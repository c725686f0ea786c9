"""What limits the activities that run at one moment: pools, trades, and clashes."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..project import Project, Way
from ..teams import trades

_MOST_CLIQUES = 60
_MOST_TRIALS = 400
_MOST_TRIED_ACTIVITIES = 25_000


class Limit(NamedTuple):
    """The activities that run at any moment take at most `size`, in whatever ways they are done."""

    size: int
    takes: Sequence[int]


class Limits:
    """A row of `takes` for each activity, and a column for each trade and then each pool."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.trades = trades(project)
        self.sizes = np.array([*(t.size for t in self.trades), *project.sizes], np.int64)
        members = np.zeros((len(project.skills), len(self.trades)), np.int64)
        for column, trade in enumerate(self.trades):
            members[trade.skills, column] = 1
        self.takes = np.zeros((len(project.activities), len(self.sizes)), np.int64)
        for row, activity in zip(self.takes, project.activities, strict=True):
            ways = [
                [*np.array(way.needs, np.int64) @ members, *_held(way, len(project.sizes))]
                for way in activity.ways
            ]
            row[:] = np.min(ways, axis=0)
        self.lasting = [n for n, activity in enumerate(project.activities) if activity.shortest]

    @cached_property
    def apart(self) -> NDArray[np.bool_]:
        """For each two activities, whether they can never run together."""
        count = len(self.takes)
        apart = np.eye(count, dtype=np.bool_)
        for one, ancestors in enumerate(self.project.ancestors):
            apart[one] |= (self.takes + self.takes[one] > self.sizes).any(axis=1)
            apart[one, [other for other in range(one) if ancestors >> other & 1]] = True
        return apart | apart.T

    def fill(self, order: Sequence[int], columns: Sequence[int] | slice = slice(None)) -> list[int]:
        """Take each activity that can run with those taken before it."""
        takes, room = self.takes[:, columns], self.sizes[columns].copy()
        barred = np.zeros(len(takes), np.bool_)
        taken = []
        for activity in order:
            if not barred[activity] and (takes[activity] <= room).all():
                taken.append(activity)
                room -= takes[activity]
                barred |= self.apart[activity]
        return taken

    @cached_property
    def binding(self) -> list[int]:
        """The few columns that matter: every pool, and trades that random trials overload."""
        columns = list(range(len(self.trades), len(self.sizes)))
        random, order = Random(0), list(self.lasting)
        trials = min(_MOST_TRIALS, _MOST_TRIED_ACTIVITIES // max(1, len(order)))
        for _ in range(trials if self.trades else 0):
            random.shuffle(order)
            while (column := self.overloaded(self.fill(order, columns))) is not None:
                if column in columns:
                    break
                columns.append(column)
        return columns

    def overloaded(self, activities: Sequence[int]) -> int | None:
        """The column that these activities overload the most."""
        excess = self.takes[activities].sum(axis=0) - self.sizes
        return int(excess.argmax()) if (excess > 0).any() else None

    def limit(self, column: int) -> Limit:
        return Limit(int(self.sizes[column]), self.takes[:, column].tolist())

    def cliques(self) -> list[Limit]:
        """Long sets of activities that run one at a time, grown greedily from each clash."""
        project = self.project
        longest = sorted(self.lasting, key=lambda n: -project.activities[n].shortest)
        covered = np.zeros_like(self.apart)
        found: list[Limit] = []
        for one, other in self.clashes():
            if covered[one, other]:
                continue
            clique, fits = [one, other], self.apart[one] & self.apart[other]
            for activity in longest:
                if fits[activity] and activity not in (one, other):
                    clique.append(activity)
                    fits &= self.apart[activity]
            covered[np.ix_(clique, clique)] = True
            found.append(Limit(1, [int(n in clique) for n in range(len(covered))]))
            if len(found) == _MOST_CLIQUES:
                break
        return found

    def clashes(self) -> Iterator[tuple[int, int]]:
        """The pairs that the limits keep apart, though the order of work does not."""
        longest = sorted(self.lasting, key=lambda n: -self.project.activities[n].shortest)
        for place, one in enumerate(longest):
            for other in longest[:place]:
                if self.apart[one, other] and not self.project.ordered(one, other):
                    yield one, other


def _held(way: Way, pools: int) -> list[int]:
    """How much of each pool the way holds from its start to its end."""
    held = [0] * pools
    for pool in {use.pool for use in way.uses if way.duration}:
        uses = [use for use in way.uses if use.pool == pool]
        moments = {0, *(use.end for use in uses if use.end < way.duration)}
        held[pool] = min(sum(u.amount for u in uses if u.start <= at < u.end) for at in moments)
    return held
