"""Crews for activities whose starts are settled: the thesis's assignment model.

It has a column for each worker and skill, where the thesis lists every crew.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ganttry.engine.toolkit.highs import Program

from ..best import Best
from ..indexed import Values
from ..project import Crew, Placement, Project
from ..teams import can_staff
from .exact import any_solution, tuned

Starts: TypeAlias = Mapping[int, int]
"""By activity, for some or all of them."""


class Seats:
    """The columns that say who serves one activity, and with which skill."""

    def __init__(self, program: Program, project: Project, activity: int) -> None:
        self.of_worker: defaultdict[int, dict[int, float]] = defaultdict(dict)
        self._columns: dict[tuple[int, int], int] = {}
        for skill, count in enumerate(project.activities[activity].ways[0].needs):
            if count:
                able = [worker for worker, known in enumerate(project.masters) if skill in known]
                columns = [program.add_column(whole=True) for _ in able]
                program.add_row(dict.fromkeys(columns, 1), least=count, most=count)
                for worker, column in zip(able, columns, strict=True):
                    self.of_worker[worker][column] = 1
                    self._columns[worker, skill] = column

    def crew(self, values: Values) -> Crew:
        return tuple(seat for seat, column in self._columns.items() if values[column] > 0.5)


def staff(best: Best, starts: Starts) -> dict[int, Crew] | None:
    """None if there are proven to be no crews that stay together."""
    project, program = best.project, tuned(Program(best.run.seed))
    groups = together(project, starts)
    if not all(can_staff(project, *(project.activities[a].ways[0] for a in g)) for g in groups):
        return None
    seats = {activity: Seats(program, project, activity) for activity in starts}
    for group in groups:
        for worker in range(len(project.workers)):
            taken = (column for a in group for column in seats[a].of_worker.get(worker, ()))
            program.add_row(dict.fromkeys(taken, 1), most=1)
    if (values := any_solution(program, best)) is None:
        return None
    return {activity: seats[activity].crew(values) for activity in starts}


def together(project: Project, starts: Starts) -> list[frozenset[int]]:
    """The largest groups of activities with crews that run at one time, in order of time."""
    ends = {
        activity: start + project.activities[activity].shortest
        for activity, start in starts.items()
        if any(project.activities[activity].ways[0].needs)
    }
    times = sorted({starts[activity] for activity in ends})
    groups = [frozenset(a for a, end in ends.items() if starts[a] <= time < end) for time in times]
    return [group for group in groups if not any(group < other for other in groups)]


def placement(starts: Starts | Sequence[int], crews: Mapping[int, Crew]) -> Placement:
    every = range(len(starts))
    return Placement([starts[a] for a in every], [0] * len(every), [crews[a] for a in every])
