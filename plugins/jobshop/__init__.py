"""Classic and flexible job shops: their benchmark formats and their fast solvers."""

from ganttry.engine import Format, Solver
from ganttry.engine.hooks import hookimpl
from ganttry.engine.shop import Schedule, ShopPlan

from .formats import Fjsplib, Jsplib
from .full import solvers as full
from .rules import RULES
from .solvers import Automatic, CpSat, Dispatcher, Tabu

GANTTRY_API = 1


@hookimpl
def ganttry_formats() -> list[Format]:
    return [Jsplib(), Fjsplib()]


@hookimpl
def ganttry_solvers() -> list[Solver[ShopPlan, Schedule]]:
    """Of two with one name, the first is for plain job shops and the second for every shop."""
    return [
        Automatic(),
        full.Automatic(),
        Tabu(),
        full.Annealing(),
        CpSat(),
        full.CpSat(),
        full.TimeIndexed(),
        *(Dispatcher(rule) for rule in RULES),
        *(full.Dispatcher(rule) for rule in RULES),
    ]
