"""What every project solver has in common."""

from abc import abstractmethod

from ganttry.engine import Run, Solver
from ganttry.engine.shop import Schedule, ShopPlan

from .best import Best
from .reading import project_of

_MOST_SKILLS = 60
"""A worker's skills are the bits of one machine word."""
_LONGEST = 500_000
"""The loads of pools are kept for every unit of time."""


class ProjectSolver(Solver[ShopPlan, Schedule]):
    """For the shortest makespan, where nothing pauses and nobody goes home."""

    kind = "shop"
    features = frozenset(
        {"releases", "parallel steps", "no machine", "min waits", "job order", "makespan"}
        | {"alternatives", "pools", "profiles", "budgets", "dedicated crews"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        project = project_of(plan)
        if len(project.skills) > _MOST_SKILLS:
            return f"It takes up to {_MOST_SKILLS} skills, and the plan has {len(project.skills)}."
        if project.horizon > _LONGEST:
            return f"It takes up to {_LONGEST:,} steps of time, and the work has more."
        return None

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .listing import begin

        if (best := begin(run)).is_open():
            self.work(best)

    @abstractmethod
    def work(self, best: Best) -> None:
        """Improve on the first schedule, and on its bound, while `best.is_open()`."""
