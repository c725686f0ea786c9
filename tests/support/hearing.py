"""Running a solver in this process, and hearing all that it says."""

from dataclasses import dataclass, field
from threading import Event

from ganttry.engine import Run
from ganttry.engine._solving.options import option_values
from ganttry.engine.shop import Schedule, check


@dataclass
class Outcome:
    schedule: Schedule | None = None
    score: tuple | None = None
    bounds: list = field(default_factory=list)
    optimal: bool = False
    reason: str | None = None


def hear(
    solver,
    plan,
    *,
    enough=None,
    time_limit=60,
    threads=1,
    stop=None,
    options=None,
    start=None,
    check=check,
):
    """Until it returns or offers a score that is `enough`. Every schedule must pass the checker."""
    outcome, stop, problems = Outcome(), stop or Event(), []

    def send(topic, value):
        if topic == "schedule":
            verdict = check(plan, value)
            problems.extend(verdict.problems)
            outcome.schedule, outcome.score = value, plan.objective.score(verdict.measures)
            if enough is not None and outcome.score <= enough:
                stop.set()
        elif topic == "bound":
            outcome.bounds.append(value)
        elif topic == "optimal":
            outcome.optimal = True
        elif topic == "infeasible":
            outcome.reason = value

    how = {"time_limit": time_limit, "threads": threads, "seed": 1, "send": send, "stop": stop}
    solver.solve(Run(plan, start=start, options=option_values(solver, options or {}), **how))
    assert not problems
    return outcome
