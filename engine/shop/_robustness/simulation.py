"""Carrying out an order of work many times at once, with other durations each time."""

from collections.abc import Hashable, Iterable, Iterator
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from .._plan import Key, Link
from .hours import Times, Timetables
from .network import Network, Stretch
from .overruns import Overruns


class Simulation:
    """Nothing starts before its published time, and work that has begun goes on when it can."""

    def __init__(
        self, network: Network, timetables: Timetables, overruns: Overruns, runs: int
    ) -> None:
        self._network, self._plan, self._timetables = network, network.plan, timetables
        self._overruns, self._runs = overruns, runs
        self.ends: dict[Key, Times] = {}
        self.job_ends: dict[str, Times] = {}
        self.overdue: dict[str, NDArray[np.bool_]] = {}
        """For each job with a max wait, the runs in which one is exceeded."""
        self._released: dict[Hashable, Times] = {}
        self._under_way: dict[Key, dict[Stretch, Times | int]] = {}
        self._reached: dict[Key, int] = {}
        for stretch in network.stretches:
            self._carry_out(stretch)

    def _carry_out(self, stretch: Stretch) -> None:
        key = stretch.key
        own = self._network.operations.get(key, [])
        resources = list(self._released_by(stretch))
        if stretch not in own:  # a changeover, which needs only its machine
            _, self._released[stretch] = self._run(stretch, resources, stretch.length)
        elif stretch is own[0]:
            self._under_way[key] = self._share_out(own)
            work = self._under_way[key].pop(stretch)
            start, end = self._run(stretch, [*resources, *self._job_ready(key)], work)
            self._note_waits(key, start)
            self._record(stretch, end, end)
        else:
            work, so_far = self._under_way[key].pop(stretch), self.ends[key]
            _, end = self._run(stretch, [*resources, so_far], work, self._reached[key])
            end = np.where(work > 0, end, so_far)
            self._record(stretch, end, reduce(np.maximum, resources, end))

    def _run(
        self, stretch: Stretch, after: Iterable[Times], work: Times | int, reached: int = -1
    ) -> tuple[Times, Times]:
        """A stretch that goes straight on from the one that `reached` its start may be early."""
        published = self._plan.now if reached == stretch.start else stretch.start
        ready = reduce(np.maximum, after, np.full(self._runs, float(published)))
        if not stretch.length:
            return ready, ready
        hours = self._timetables.hours(stretch.needs)
        start = hours.begin(ready, stretch.unbroken)
        return start, np.maximum(start, hours.finish(start, work))

    def _share_out(self, stretches: list[Stretch]) -> dict[Stretch, Times | int]:
        """An overrun lengthens the last elastic stretch, and a saving is taken from the back."""
        shares: dict[Stretch, Times | int] = {stretch: stretch.length for stretch in stretches}
        elastic = [stretch for stretch in stretches if stretch.elastic]
        planned = sum(stretch.length for stretch in elastic)
        left = planned + self._overruns.draw(planned, self._runs)
        for stretch in elastic:
            shares[stretch] = left if stretch is elastic[-1] else np.minimum(left, stretch.length)
            left = left - shares[stretch]
        return shares

    def _released_by(self, owner: Hashable) -> Iterator[Times]:
        earlier = self._network.follows.get(owner, ())
        return (self._released[other] for other in earlier if other in self._released)

    def _job_ready(self, key: Key) -> Iterator[Times]:
        yield from self._released_by(key.job)
        for link in self._links(key):
            yield self.ends[link.before] + link.min_wait
        if (job := self._plan.jobs.get(key.job)) and key not in self._plan.progress:
            yield from (
                self.job_ends[name] + job.lag for name in job.after if name in self.job_ends
            )

    def _links(self, key: Key) -> list[Link]:
        """Those from work that is not finished yet. The published time honours the others."""
        return [link for link in self._plan.operations[key].after if link.before in self.ends]

    def _note_waits(self, key: Key, start: Times) -> None:
        for link in self._links(key):
            if link.max_wait is not None:
                overdue = start > self.ends[link.before] + link.max_wait
                self.overdue[key.job] = overdue | self.overdue.get(key.job, False)

    def _record(self, stretch: Stretch, end: Times, released: Times) -> None:
        key = stretch.key
        self.ends[key], self._released[stretch], self._reached[key] = end, released, stretch.end
        job_end = np.maximum(end, self.job_ends.get(key.job, end))
        self.job_ends[key.job] = self._released[key.job] = job_end
