"""Airlines that compete on departure times and fares, after Ishii and Nakagawa."""

from typing import Any

from ganttry.engine import Kind, Solver
from ganttry.engine.hooks import hookimpl

from .kind import AirlineKind
from .solvers import Automatic, BackwardInduction, BestResponses

GANTTRY_API = 1


@hookimpl
def ganttry_kinds() -> list[Kind[Any, Any]]:
    return [AirlineKind()]


@hookimpl
def ganttry_solvers() -> list[Solver[Any, Any]]:
    return [Automatic(), BestResponses(), BackwardInduction()]
