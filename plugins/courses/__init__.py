"""Course timetabling by curriculum: a room and a period of the week for every lecture."""

from typing import Any

from ganttry.engine import Format, Kind, Solver
from ganttry.engine.hooks import hookimpl

from .formats import CompetitionPlan, CompetitionSolution
from .kind import CourseKind
from .solvers import Automatic

GANTTRY_API = 2


@hookimpl
def ganttry_kinds() -> list[Kind[Any, Any]]:
    return [CourseKind()]


@hookimpl
def ganttry_formats() -> list[Format]:
    return [CompetitionPlan(), CompetitionSolution()]


@hookimpl
def ganttry_solvers() -> list[Solver[Any, Any]]:
    return [Automatic()]
