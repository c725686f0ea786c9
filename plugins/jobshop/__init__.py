"""Classic and flexible job shops: their benchmark formats and their fast solvers."""

from ganttry.engine import Format
from ganttry.engine.hooks import hookimpl

from .dispatch import RULES
from .formats import Fjsplib, Jsplib
from .solvers import Automatic, CpSat, Dispatcher, JobShopSolver, Tabu


@hookimpl
def ganttry_formats() -> list[Format]:
    return [Jsplib(), Fjsplib()]


@hookimpl
def ganttry_solvers() -> list[JobShopSolver]:
    return [Automatic(), Tabu(), CpSat(), *(Dispatcher(rule) for rule in RULES)]
