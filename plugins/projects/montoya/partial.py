"""A schedule that grows by one activity at a time, and list scheduling at prices (section 4.1)."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from ..indexed import Values
from ..listing import in_order
from ..project import Crew, Placement, Project
from ..teams import crew_for
from .staffing import Starts, placement


class Partial:
    def __init__(self, project: Project, starts: Starts, crews: Mapping[int, Crew]) -> None:
        self.project = project
        self.starts: dict[int, int] = {}
        self.crews: dict[int, Crew] = {}
        self._busy = [0] * len(project.workers)
        """For each worker, a bit for each time."""
        self._loads: Counter[tuple[int, int]] = Counter()
        for activity, start in starts.items():
            self.add(activity, start, crews[activity])

    def add(self, activity: int, start: int, crew: Crew) -> None:
        self.starts[activity], self.crews[activity] = start, crew
        self._loads.update(self._load(activity, start))
        for worker, _ in crew:
            self._busy[worker] |= self._span(activity, start)

    def end(self, activity: int) -> int:
        return self.starts[activity] + self.project.activities[activity].shortest

    def eligible(self) -> list[int]:
        return [
            index
            for index, activity in enumerate(self.project.activities)
            if index not in self.starts and all(a in self.starts for a, _ in activity.after)
        ]

    def ready(self, activity: int) -> int:
        waiting = self.project.activities[activity]
        return max((waiting.release, *(self.end(a) + wait for a, wait in waiting.after)))

    def keeps_to_pools(self) -> bool:
        return all(load <= self.project.sizes[pool] for (pool, _), load in self._loads.items())

    def openings(self, activity: int) -> Iterator[int]:
        """The starts, without end, that the order of work and the pools allow."""
        sizes = self.project.sizes
        for start in count(self.ready(activity)):
            load = self._load(activity, start).items()
            if all(self._loads[at] + amount <= sizes[at[0]] for at, amount in load):
                yield start

    def free_crew(self, activity: int, start: int, wages: Values | None) -> Crew | None:
        """The cheapest. At equal wages, those with more skills are kept for later."""
        way, span = self.project.activities[activity].ways[0], self._span(activity, start)
        free = [worker for worker, busy in enumerate(self._busy) if not busy & span]
        if len(free) < sum(way.needs):
            return None
        free.sort(key=lambda worker: len(self.project.masters[worker]))
        if wages is not None:
            free.sort(key=wages[:, start : start + way.duration].sum(axis=1).tolist().__getitem__)
        return crew_for(self.project, way.needs, free)

    def completed(self, priorities: Sequence[float], wages: Values | None = None) -> Placement:
        """The rest go in order of priority, each as soon as a crew is free."""
        whole = Partial(self.project, self.starts, self.crews)
        for activity in in_order(self.project, priorities):
            if activity not in self.starts:
                for start in whole.openings(activity):
                    if (crew := whole.free_crew(activity, start, wages)) is not None:
                        whole.add(activity, start, crew)
                        break
        return placement(whole.starts, whole.crews)

    def _span(self, activity: int, start: int) -> int:
        return (1 << self.project.activities[activity].shortest) - 1 << start

    def _load(self, activity: int, start: int) -> Counter[tuple[int, int]]:
        load: Counter[tuple[int, int]] = Counter()
        for use in self.project.activities[activity].ways[0].uses:
            for time in range(start + use.start, start + use.end):
                load[use.pool, time] += use.amount
        return load
