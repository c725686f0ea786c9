"""The five methods by name.

The thesis takes its horizon from a tabu search. A brief burst of the compiled search stands in for
that, except in the beam search, whose schedules are all its own.
"""

from abc import abstractmethod
from contextlib import suppress
from functools import cache

from ganttry.engine.shop import ShopPlan
from ganttry.engine.tables import CellType, Column
from ganttry.engine.toolkit import Wanted, for_seconds

from ..base import ProjectSolver
from ..best import Best
from ..reading import project_of

_MOST_STEPS = 150
_BURST_SECONDS = 0.1
_WIDTH = Column(
    "width",
    CellType.WHOLE,
    "How many schedules are kept at each step. If blank or 0, it starts at 3 and keeps doubling.",
)


def _burst(best: Best) -> Wanted:
    """Its time runs from when it is first asked, so loading the search takes none of it."""
    begun = cache(lambda: for_seconds(_BURST_SECONDS, best.is_open))
    return lambda: begun()()


class _Method(ProjectSolver):
    features = frozenset(
        {"releases", "parallel steps", "no machine", "min waits", "job order", "makespan"}
        | {"pools", "profiles", "dedicated crews"}
    )
    most_choices = 2_000_000
    """Steps times workers times the length of all the work."""
    starts_with_search = True

    def objection(self, plan: ShopPlan) -> str | None:
        project = project_of(plan)
        steps = len(project.activities)
        if steps > _MOST_STEPS:
            return f"It takes up to {_MOST_STEPS} steps, and the plan has {steps}."
        choices = steps * max(1, len(project.workers) + len(project.sizes)) * project.horizon
        if choices > self.most_choices:
            return (
                f"It takes up to {self.most_choices:,} choices of step, time and worker or pool, "
                f"and the plan has {choices:,}."
            )
        return super().objection(plan)

    def work(self, best: Best) -> None:
        from .exact import Closed

        if self.starts_with_search:
            from ..search import improve

            improve(best, _burst(best))
        if best.is_open():
            with suppress(Closed):
                self.apply(best)

    @abstractmethod
    def apply(self, best: Best) -> None:
        """Like `work`, but it may end by raising `Closed`."""


class TimeIndexed(_Method):
    name = "skills-mip"
    title = "Time-indexed crew model"
    summary = "One integer program for starts and crews together. For the smallest projects."
    most_choices = 300_000

    def apply(self, best: Best) -> None:
        from .model import solve

        solve(best)


class Cuts(_Method):
    name = "skills-cuts"
    title = "Two-phase cut generation"
    summary = "Times first and crews second, with a cut whenever the times cannot be staffed."

    def apply(self, best: Best) -> None:
        from .cuts import solve

        solve(best)


class Columns(_Method):
    name = "skills-columns"
    title = "Column generation bound"
    summary = "A lower bound from priced crews, and schedules rounded from it."

    def apply(self, best: Best) -> None:
        from .tree import bound

        bound(best)


class BranchAndPrice(_Method):
    name = "skills-branch-and-price"
    title = "Branch-and-price"
    summary = "Halves start windows, with the column generation bound at every node."

    def apply(self, best: Best) -> None:
        from .tree import solve

        solve(best)


class Beam(_Method):
    name = "skills-beam"
    title = "Recovering beam search"
    summary = "Grows a few promising schedules step by step, and mends them on the way."
    options = ((_WIDTH, ""),)
    starts_with_search = False

    def apply(self, best: Best) -> None:
        from .beam import solve

        solve(best, best.run.options.get(_WIDTH.name))
