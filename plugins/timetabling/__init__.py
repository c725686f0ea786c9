"""Choosing people's shifts: together with a shop's schedule, or against a given demand."""

from typing import Any

from ganttry.engine import Format, Kind, Solver
from ganttry.engine.hooks import hookimpl

from . import patterns, posted, rostering, shifts

GANTTRY_API = 2


@hookimpl
def ganttry_kinds() -> list[Kind[Any, Any]]:
    return [*rostering.KINDS]


@hookimpl
def ganttry_formats() -> list[Format]:
    return [*rostering.FORMATS]


@hookimpl
def ganttry_solvers() -> list[Solver[Any, Any]]:
    return [*patterns.SOLVERS, *posted.SOLVERS, *shifts.SOLVERS, *rostering.SOLVERS]
