"""Work patterns for interruptible jobs: the cheapest roster under which every deadline is met.

The problem and the three named methods are those of Guyon, Lemaire, Pinson and Rivreau, "Cut
generation for an integrated employee timetabling and production scheduling problem". Each job
needs one person with one skill, and may be split at will between its release and its deadline. So
whether a roster is enough is a question of maximum flow, and only the roster is hard to choose.
"""

from ganttry.engine import Run, Solver
from ganttry.engine.shop import Interrupt, Job, Schedule, ShopPlan

_MOST_JOBS = 1000
_MOST_OPTIONS = 2000


class PatternSolver(Solver[ShopPlan, Schedule]):
    kind = "shop"
    features = frozenset(
        {"options", "one option", "rest", "pinned options", "calendars", "handover crews"}
        | {"no machine", "splitting", "releases", "deadlines", "labour cost"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        if not plan.has_options:
            return "The plan has no Options to choose from."
        options = sum(len(worker.options) for worker in plan.workers.values())
        if not 0 < len(plan.jobs) <= _MOST_JOBS or options > _MOST_OPTIONS:
            return f"It takes 1 to {_MOST_JOBS} jobs, and up to {_MOST_OPTIONS} options."
        return next(filter(None, map(_objection_to_job, plan.jobs.values())), None)

    def preference(self, plan: ShopPlan) -> int:
        return 10


class Automatic(PatternSolver):
    name = "automatic"
    title = "Automatic"
    summary = "Cut generation with a strong start and a lean master problem."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .automatic import minimise
        from .incumbent import solve_with

        solve_with(minimise, run)


class Compact(PatternSolver):
    name = "patterns-mip"
    title = "Work patterns: compact MIP"
    summary = "Guyon's integer program by time intervals and skill patterns, on HiGHS."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .compact import minimise
        from .incumbent import solve_with

        solve_with(minimise, run)


class Benders(PatternSolver):
    name = "patterns-benders"
    title = "Work patterns: Benders"
    summary = "Guyon's Benders decomposition: a roster, then a cut from the prices of overtime."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .benders import minimise
        from .incumbent import solve_with

        solve_with(minimise, run)


class CutGeneration(PatternSolver):
    name = "patterns-cuts"
    title = "Work patterns: cut generation"
    summary = "Guyon's cut generation: energetic cuts, then minimum cuts of a flow of work."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .generation import minimise
        from .incumbent import solve_with

        solve_with(minimise, run)


def _objection_to_job(job: Job) -> str | None:
    if len(job.operations) != 1:
        return f"Each job has to be one single step, and {job.name} is not."
    if job.deadline is None:
        return f"Each job needs a deadline, and {job.name} has none."
    mode = job.operations[0].modes[0]
    if mode.machine:
        return f"It is for work without machines, and {job.name} needs {mode.machine}."
    if mode.interrupt is not Interrupt.ANY:
        return f'Each job needs the interrupt "any", and {job.name} has "{mode.interrupt}".'
    if not mode.work or [people for _, people in mode.skills] != [1]:
        return f"Each job has to be work for exactly one person, and {job.name} is not."
    return None


SOLVERS = (Automatic(), Compact(), Benders(), CutGeneration())
