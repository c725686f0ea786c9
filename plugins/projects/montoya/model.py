"""The time-indexed model with starts, the best of the thesis's five (TIMWS, section 2.11).

Besides its lane of starts, an activity has a column for each worker and time, which says that the
worker starts on it then. Precedences hold at every time, as in the variant MTIMWS.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from ..best import Best
from ..indexed import Indexed, Lane, Terms, Values, total, windows
from ..project import Crew, Project
from .exact import check_open, tuned
from .staffing import Seats, placement
from .windows import Clashes, Windows


def solve(best: Best) -> None:
    if (model := shorter_than_best(best, Clashes(best.project))) is None:
        return
    model.staff_every_start()
    outcome = model.program.minimise(
        lambda values: best.offer(placement(model.starts(values), model.crews(values))),
        best.is_open,
        seconds=best.remaining(),
    )
    best.raise_bound(outcome.bound)


def open_windows(best: Best, clashes: Clashes) -> Windows | None:
    """Those of a schedule shorter than the best, if the stable-set bound leaves room for one."""
    deadline = best.makespan - 1
    narrowed = clashes.narrow(windows(best.project, deadline), deadline)
    best.raise_bound(clashes.stable_set_bound(narrowed, best) if narrowed else best.makespan)
    return narrowed if best.is_open() else None


def shorter_than_best(best: Best, clashes: Clashes) -> "Model | None":
    if (starts := open_windows(best, clashes)) is None:
        return None
    model = Model(best, best.project, starts, least=best.bound)
    model.minimise_makespan()
    return model


def part_of(project: Project, members: Collection[int]) -> Project:
    """These activities alone, numbered afresh in the same order."""
    numbers = {activity: number for number, activity in enumerate(sorted(members))}

    def after(activity: int) -> tuple[tuple[int, int], ...]:
        links = project.activities[activity].after
        return tuple((numbers[earlier], wait) for earlier, wait in links if earlier in numbers)

    kept = (project.activities[a]._replace(after=after(a)) for a in numbers)
    return replace(project, activities=tuple(kept))


class Model(Indexed):
    """Starts within windows, in order and within the pools. Crews are added on request."""

    def __init__(self, best: Best, project: Project, starts: Windows, least: int = 0) -> None:
        self._best, self._windows = best, starts
        self._seats: list[Seats] = []
        ends = (w[-1] + a.shortest for w, a in zip(starts, project.activities, strict=True))
        horizon = max(least, project.critical_path, *ends)
        super().__init__(project, horizon, least=least, seed=best.run.seed)
        tuned(self.program)
        self.keep_order()
        self.share_pools()

    def staff_every_start(self) -> None:
        busy: defaultdict[tuple[int, int], Terms] = defaultdict(list)
        for activity, lane in self.lanes.items():
            check_open(self._best)
            duration = self.project.activities[activity].shortest
            for (worker, start), column in self._add_crew(activity, lane).items():
                for time in range(start, start + duration):
                    busy[worker, time].append((column, 1))
        for (_, time), work in busy.items():
            self.require(work + self.end.by(time), 1)

    def crews(self, values: Values) -> dict[int, Crew]:
        return {activity: seats.crew(values) for activity, seats in enumerate(self._seats)}

    def _add_crew(self, activity: int, lane: Lane) -> dict[tuple[int, int], int]:
        """The columns by worker and start. They come out whole once the seats and lanes are."""
        program, seats = self.program, Seats(self.program, self.project, activity)
        self._seats.append(seats)
        joins = {(w, start): program.add_column() for w in seats.of_worker for start in lane.window}
        for worker, serves in seats.of_worker.items():
            program.add_row(serves, most=1)
            joined = {joins[worker, start]: -1.0 for start in lane.window}
            program.add_row(serves | joined, least=0, most=0)
        size = sum(self.project.activities[activity].ways[0].needs)
        for start in lane.window if size else ():
            crew: Terms = [(joins[worker, start], 1) for worker in seats.of_worker]
            program.add_row(total(crew + lane.at(start, -size)), least=0, most=0)
            for member in crew:
                self.require([member, *lane.at(start, -1)], 0)
        return joins

    def _add_lanes(self) -> dict[int, Lane]:
        return dict(enumerate(map(self._add_lane, self._windows)))
