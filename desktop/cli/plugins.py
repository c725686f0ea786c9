"""The commands about plugins and their solvers."""

from ganttry import engine
from ganttry.engine._registry import installed

from .arguments import AnyPlan, DateOrder, Settings, load, reporting
from .report import print_problems, print_solvers


def solvers(plan: AnyPlan = None, date_order: DateOrder = None, settings: Settings = None) -> None:
    """List the solvers, and why any does not fit the plan."""
    with reporting(False):
        print_solvers(engine.solvers(load(plan, date_order, settings) if plan else None))
        print_problems(installed().problems)


def warm_up() -> None:
    """Compile the solvers now, rather than in the background when they are first needed."""
    for solver in installed().solvers:
        solver.warm_up()
