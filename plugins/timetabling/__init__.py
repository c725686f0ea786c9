"""Choosing people's shifts: together with a shop's schedule, or against a given demand."""

from typing import Any

from ganttry.engine import Solver
from ganttry.engine.hooks import hookimpl

from . import posted, shifts


@hookimpl
def ganttry_solvers() -> list[Solver[Any, Any]]:
    return [*posted.SOLVERS, *shifts.SOLVERS]
