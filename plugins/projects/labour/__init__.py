"""The methods of de Souza and Wolsey, "Scheduling Projects with Labour Constraints" (1997)."""

from ganttry.engine.shop import ShopPlan

from ..base import ProjectSolver
from ..best import Best
from ..project import Project
from ..reading import project_of

_MOST_COLUMNS = 10_000
"""With more, even the first relaxation outlasts a planner's patience."""


class _LabourSolver(ProjectSolver):
    features = frozenset(
        {"releases", "parallel steps", "no machine", "min waits", "job order", "makespan"}
        | {"pools", "profiles"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        if (columns := _fewest_columns(project_of(plan))) > _MOST_COLUMNS:
            return (
                f"It weighs up to {_MOST_COLUMNS:,} possible starts, "
                f"and the plan has at least {columns:,}."
            )
        return super().objection(plan)


class Weak(_LabourSolver):
    name = "labour-weak"
    title = "Labour: weak time-indexed model"
    summary = "De Souza and Wolsey's time-indexed model with one row for each precedence, on HiGHS."

    def work(self, best: Best) -> None:
        from .exact import minimise
        from .weak import formulate_weak

        minimise(best, formulate_weak, cuts=False)


class Strong(_LabourSolver):
    name = "labour-strong"
    title = "Labour: strong time-indexed model"
    summary = "The time-indexed model with precedences at every time and cover cuts, on HiGHS."

    def work(self, best: Best) -> None:
        from ..indexed import formulate
        from .exact import minimise

        minimise(best, formulate, cuts=True)


class Blocks(_LabourSolver):
    name = "labour-blocks"
    title = "Labour: block model"
    summary = "The strong time-indexed model, with each chain of identical steps counted as one."

    def work(self, best: Best) -> None:
        from .blocks import formulate_blocks
        from .exact import minimise

        minimise(best, formulate_blocks, cuts=True)


class Modified(_LabourSolver):
    name = "labour-modified"
    title = "Labour: modified objective"
    summary = "Asks HiGHS for any schedule shorter than the best, guided by a price on each start."

    def work(self, best: Best) -> None:
        from .modified import shorten

        shorten(best)


class RelaxAndFix(_LabourSolver):
    name = "labour-relax-and-fix"
    title = "Labour: relax and fix"
    summary = "Settles the time-indexed model one stretch of time after another, on HiGHS."

    def work(self, best: Best) -> None:
        from .fixing import relax_and_fix

        relax_and_fix(best)


def _fewest_columns(project: Project) -> int:
    """The possible starts, if the project were as short as its order of work and pools allow."""
    loads = [0] * len(project.sizes)
    for use in (use for activity in project.activities for use in activity.ways[0].uses):
        loads[use.pool] += use.amount * (use.end - use.start)
    spans = (load // size for load, size in zip(loads, project.sizes, strict=True) if size)
    horizon = max((project.critical_path, *spans))
    limits = zip(project.activities, project.heads, project.tails, strict=True)
    return sum(horizon - head - a.shortest - tail + 1 for a, head, tail in limits)


SOLVERS = (Weak(), Strong(), Blocks(), Modified(), RelaxAndFix())
