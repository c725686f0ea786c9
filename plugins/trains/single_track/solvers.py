"""The constructions and the dynamic programme as solvers."""

from abc import abstractmethod

from ganttry.engine import Run, Solver

from ..kind import RailKind
from ..plan import RailPlan, Timetable
from .bounds import makespan_bound
from .constructions import candidates, construct, one_way_at_a_time, shortage
from .line import PlainLine, plain_line
from .programme import quickest
from .states import most_states

_MOST_STATES = 500_000_000


class _LineSolver(Solver[RailPlan, Timetable]):
    kind = RailKind.name
    features = frozenset({"capacities", "makespan"})

    def objection(self, plan: RailPlan) -> str | None:
        if line := plain_line(plan):
            return self.objection_to(line)
        return "It needs trains that can all run from one end of the line to the other."

    def solve(self, run: Run[RailPlan, Timetable]) -> None:
        line = plain_line(run.plan)
        assert line is not None
        self.work(run, line)

    @abstractmethod
    def objection_to(self, line: PlainLine) -> str | None: ...

    @abstractmethod
    def work(self, run: Run[RailPlan, Timetable], line: PlainLine) -> None: ...


class Construction(_LineSolver):
    name = "construction"
    title = "Single track: by formula"
    summary = "An optimal timetable at once, for like trains on a line of a regular shape."

    def objection_to(self, line: PlainLine) -> str | None:
        if construct(line):
            return None
        for departures in candidates(line):
            if lacking := shortage(line, departures):
                station, needed = lacking
                return f"It needs {needed} tracks at {station.name}, which has {station.tracks}."
        return (
            "It needs the same run time on every section, or two sections, or three with as "
            "many trains each way, or one track in every station, or trains in one direction."
        )

    def work(self, run: Run[RailPlan, Timetable], line: PlainLine) -> None:
        departures, bound = construct(line), makespan_bound(run.plan)
        assert departures is not None
        run.offer(line.timetable(departures))
        _prove_bound(run, bound)
        if line.makespan(departures) == bound:
            run.prove_optimal()


class DynamicProgramme(_LineSolver):
    name = "dynamic"
    title = "Single track: exact"
    summary = "A timetable that is proven optimal, for a few like trains on a short line."

    def objection_to(self, line: PlainLine) -> str | None:
        if most_states(line) <= _MOST_STATES:
            return None
        return (
            f"It weighs up to {_MOST_STATES:,} ways to place the trains on the line, and this plan "
            "may have more. They grow with the trains, the sections and the run times."
        )

    def work(self, run: Run[RailPlan, Timetable], line: PlainLine) -> None:
        best, bound = one_way_at_a_time(line), 0
        run.offer(line.timetable(best))

        def raise_bound(ticks: int) -> None:
            nonlocal bound
            _prove_bound(run, bound := ticks)

        if better := quickest(line, line.makespan(best), lambda: run.remaining > 0, raise_bound):
            run.offer(line.timetable(best := better))
        if line.makespan(best) == bound:
            run.prove_optimal()


def _prove_bound(run: Run[RailPlan, Timetable], ticks: int) -> None:
    plan = run.plan
    run.prove_bound(float(plan.objective.score({"makespan": plan.measure(ticks)})[0]))
