"""Trains on a line or a network: the rail plan, its solvers and GTFS."""

from typing import Any

from ganttry.engine import Format, Kind, Solver
from ganttry.engine.hooks import hookimpl

from .dispatching.displib import Displib
from .dispatching.kind import DispatchKind
from .dispatching.solvers import SOLVERS as DISPATCHING_SOLVERS
from .gtfs import Gtfs
from .kind import RailKind
from .single_track.solvers import Construction, DynamicProgramme
from .solvers import SOLVERS

GANTTRY_API = 2


@hookimpl
def ganttry_kinds() -> list[Kind[Any, Any]]:
    return [RailKind(), DispatchKind()]


@hookimpl
def ganttry_solvers() -> list[Solver[Any, Any]]:
    return [*SOLVERS, Construction(), DynamicProgramme(), *DISPATCHING_SOLVERS]


@hookimpl
def ganttry_formats() -> list[Format]:
    return [Gtfs(), Displib()]
