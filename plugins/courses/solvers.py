"""The solver as the engine lists it."""

from ganttry.engine import Run, Solver

from .plan import CoursePlan, Timetable


class Automatic(Solver[CoursePlan, Timetable]):
    name = "automatic"
    title = "Automatic"
    summary = "A valid timetable at once, then simulated annealing on every thread."
    kind = "courses"
    features = frozenset({"pins"})

    def warm_up(self) -> None:
        from .search.walker import compile_kernels

        compile_kernels()

    def solve(self, run: Run[CoursePlan, Timetable]) -> None:
        from .search.strategy import solve

        solve(run)
