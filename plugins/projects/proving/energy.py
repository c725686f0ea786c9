"""Bounds from the work that has to pass through a limit, before and after each activity."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..project import Project
from .limits import Limit


class Windows(NamedTuple):
    """For each activity, the least time before its start and after its end."""

    heads: Sequence[int]
    tails: Sequence[int]


class Energy:
    def __init__(self, project: Project, limits: Iterable[Limit]) -> None:
        self.project = project
        self.durations = [activity.shortest for activity in project.activities]
        kept = [limit for limit in limits if limit.size and self._work(limit) < 2**62]
        self.sizes = np.array([limit.size for limit in kept], np.int64)
        takes = np.array([limit.takes for limit in kept], np.int64)
        self.work = (takes.reshape(len(kept), len(self.durations)) * self.durations).T

    def _work(self, limit: Limit) -> int:
        return sum(takes * lasts for takes, lasts in zip(limit.takes, self.durations, strict=True))

    def windows(self) -> Windows:
        project, count = self.project, len(self.durations)
        heads, tails = np.array(project.heads, np.int64), np.array(project.tails, np.int64)
        for one, activity in enumerate(project.activities):
            before = [other for other in range(one) if project.ancestors[one] >> other & 1]
            ready = (heads[n] + self.durations[n] + wait for n, wait in activity.after)
            heads[one] = max(heads[one], self._done_by(before, heads), *ready)
        for one in reversed(range(count)):
            after = [other for other in range(one, count) if project.ancestors[other] >> one & 1]
            left = (tails[n] + self.durations[n] + wait for n, wait in project.followers[one])
            tails[one] = max(tails[one], self._done_by(after, tails), *left)
        return Windows(heads.tolist(), tails.tolist())

    def bound(self, windows: Windows) -> int:
        """No schedule is shorter."""
        heads = np.array(windows.heads, np.int64)
        chains = map(sum, zip(windows.heads, self.durations, windows.tails, strict=True))
        crowded = (
            least + self._done_by([n for n, t in enumerate(windows.tails) if t >= least], heads)
            for least in set(windows.tails)
        )
        return max((*chains, *crowded), default=0)

    def _done_by(self, activities: Sequence[int], heads: NDArray[np.int64]) -> int:
        """The earliest that these can all be over."""
        latest_first = sorted(activities, key=lambda activity: -heads[activity])
        work = self.work[latest_first].cumsum(axis=0)
        return int((heads[latest_first, None] - -work // self.sizes).max(initial=0))
