"""The rows of the master program, and what each start of each activity puts into them.

A *slot* is an activity with a start. The project's end counts as a last activity, which costs its
start and takes every worker and pool from then on. Every row is an upper limit on a sum.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from ..best import Best
from ..indexed import Values
from .exact import check_open
from .windows import Windows


class Slots:
    """Weak precedences compare mean starts (MP1), and strong ones hold at every time (MP2)."""

    def __init__(self, best: Best, windows: Windows, *, strong: bool) -> None:
        self.project, self.horizon = best.project, best.makespan - 1
        self.end = len(windows)
        self.windows = [*windows, range(best.bound, self.horizon + 1)]
        self._first = list(accumulate(map(len, self.windows), initial=0))
        self.starts = np.concatenate([np.array(window) for window in self.windows])
        self.costs = np.where(np.arange(len(self.starts)) < self._first[-2], 0.0, self.starts)
        self.entries: list[defaultdict[int, float]] = [defaultdict(float) for _ in self.starts]
        """By slot, the factors by row, apart from those of the crew."""
        self.limits: list[float] = []
        self._share_workers_and_pools()
        for earlier, activity in enumerate(self.project.activities):
            check_open(best)
            for later, wait in self.project.followers[earlier] or ((self.end, 0),):
                keep_order = self._keep_order_always if strong else self._keep_mean_order
                keep_order(earlier, later, activity.shortest + wait)
        self._slots = np.repeat(np.arange(len(self.starts)), [len(e) for e in self.entries])
        self._rows = np.array([row for entries in self.entries for row in entries], int)
        self._factors = np.array([f for entries in self.entries for f in entries.values()])

    def of(self, activity: int, starts: range) -> range:
        """The slots for those of the starts that the activity has."""
        window = self.windows[activity]
        shift = self._first[activity] - window.start
        return range(max(starts.start, window.start) + shift, min(starts.stop, window.stop) + shift)

    def worker_rows(self, worker: int, start: int, duration: int) -> range:
        return range(worker * self.horizon + start, worker * self.horizon + start + duration)

    def worker_prices(self, prices: Values) -> Values:
        """By worker and time."""
        workers = len(self.project.workers)
        return prices[: workers * self.horizon].reshape(workers, self.horizon)

    def priced(self, prices: Values) -> Values:
        """What each slot costs, without its crew."""
        charges = self._factors * prices[self._rows]
        return self.costs + np.bincount(self._slots, charges, len(self.costs))

    def _starts(self, activity: int) -> Iterable[tuple[int, defaultdict[int, float]]]:
        entries = self.entries[self._first[activity] : self._first[activity + 1]]
        return zip(self.windows[activity], entries, strict=True)

    def _share_workers_and_pools(self) -> None:
        workers = len(self.project.workers)
        self.limits += [s for s in (1,) * workers + self.project.sizes for _ in range(self.horizon)]
        for start, entries in self._starts(self.end):
            for first in range(0, len(self.limits), self.horizon):
                rows = range(first + start, first + self.horizon)
                entries.update((row, self.limits[row]) for row in rows)
        for index, activity in enumerate(self.project.activities):
            for use in activity.ways[0].uses:
                for start, entries in self._starts(index):
                    first = (workers + use.pool) * self.horizon + start
                    for row in range(first + use.start, first + use.end):
                        entries[row] += use.amount

    def _keep_mean_order(self, earlier: int, later: int, lag: int) -> None:
        """The one's delay and the other's advance share the room between them."""
        first, last = self.windows[earlier].start, self.windows[later][-1]
        scale = max(1, last - first - lag)  # rows of like size suit the subgradient steps
        for start, entries in self._starts(earlier):
            entries[len(self.limits)] = (start - first) / scale
        for start, entries in self._starts(later):
            entries[len(self.limits)] = (last - start) / scale
        self.limits.append((last - first - lag) / scale)

    def _keep_order_always(self, earlier: int, later: int, lag: int) -> None:
        """At no time is the one still unfinished and the other begun."""
        times = range(self.windows[later].start, self.windows[earlier][-1] + lag)
        shift = len(self.limits) - times.start
        for start, entries in self._starts(earlier):
            entries.update((time + shift, 1) for time in range(times.start, start + lag))
        for start, entries in self._starts(later):
            entries.update((time + shift, 1) for time in range(start, times.stop))
        self.limits += [1] * len(times)
