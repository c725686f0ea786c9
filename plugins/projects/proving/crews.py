"""Choosing crews. People with the same skills are counted, and named only at the end."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted
from ganttry.engine.toolkit.cpsat import new_solver, solve_while

from ..project import Crew, Placement, Project

Value = Callable[[cp_model.LinearExprT], int]
_STAFFING_EFFORT = 1.0
"""In CP-SAT's deterministic seconds."""


class Crews:
    """For each activity, how many people of each background (a set of skills) serve in a skill."""

    def __init__(
        self,
        model: cp_model.CpModel,
        project: Project,
        needs: Sequence[dict[int, cp_model.LinearExprT]],
    ) -> None:
        self.project = project
        self.peers: dict[frozenset[int], list[int]] = defaultdict(list)
        for worker, known in enumerate(project.masters):
            self.peers[known].append(worker)
        self.serving: list[dict[tuple[frozenset[int], int], cp_model.IntVar]] = []
        self.busy: dict[frozenset[int], dict[int, cp_model.IntVar]] = defaultdict(dict)
        for activity, needed in enumerate(needs):
            self._form_crew(model, activity, needed)

    def _form_crew(
        self, model: cp_model.CpModel, activity: int, needs: dict[int, cp_model.LinearExprT]
    ) -> None:
        serving: dict[tuple[frozenset[int], int], cp_model.IntVar] = {}
        sizes = []
        for background, people in self.peers.items():
            counts = {
                (background, skill): model.new_int_var(0, len(people), "")
                for skill in sorted(background & needs.keys())
            }
            if counts:
                self.busy[background][activity] = busy = model.new_int_var(0, len(people), "")
                model.add(busy == sum(counts.values()))
                serving |= counts
                sizes.append(busy)
        for skill, needed in needs.items():
            model.add(sum(n for (_, other), n in serving.items() if other == skill) == needed)
        model.add(sum(sizes) == sum(needs.values()))
        self.serving.append(serving)

    def placement(self, value: Value, starts: Sequence[int], ways: Sequence[int]) -> Placement:
        """In order of time, any free person of the right background will do."""
        free_from = [0] * len(self.project.masters)
        crews: list[Crew] = [()] * len(starts)
        for activity in sorted(range(len(starts)), key=starts.__getitem__):
            start = starts[activity]
            end = start + self.project.activities[activity].ways[ways[activity]].duration
            for (background, skill), count in self.serving[activity].items():
                free = [worker for worker in self.peers[background] if free_from[worker] <= start]
                for worker in free[: value(count)]:
                    free_from[worker] = end
                    crews[activity] += ((worker, skill),)
        return Placement(starts, ways, crews)


def staffed(
    project: Project, starts: Sequence[int], ways: Sequence[int], wanted: Wanted
) -> Placement | None:
    """The same times with a crew for each activity, if a short search finds them."""
    if not project.skills:
        return Placement(starts, ways, [()] * len(starts))
    model = cp_model.CpModel()
    chosen = [activity.ways[way] for activity, way in zip(project.activities, ways, strict=True)]
    crews = Crews(model, project, [{s: n for s, n in enumerate(way.needs) if n} for way in chosen])
    for running in crowds(project, starts, ways):
        for background, busy in crews.busy.items():
            model.add(sum(busy[n] for n in running if n in busy) <= len(crews.peers[background]))
    solver = new_solver(1, linear=True)
    solver.parameters.max_deterministic_time = _STAFFING_EFFORT
    if solve_while(solver, model, wanted) != cp_model.OPTIMAL:
        return None
    return crews.placement(solver.value, starts, ways)


def crowds(project: Project, starts: Sequence[int], ways: Sequence[int]) -> list[list[int]]:
    """The activities under way at each start."""
    placed = zip(project.activities, starts, ways, strict=True)
    spans = [range(start, start + activity.ways[way].duration) for activity, start, way in placed]
    return [[n for n, span in enumerate(spans) if at in span] for at in sorted(set(starts))]
