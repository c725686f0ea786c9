"""The solvers for shops, and the benchmark formats of classic and flexible job shops."""

from ganttry.engine import Format, Solver
from ganttry.engine.hooks import hookimpl
from ganttry.engine.shop import Schedule, ShopPlan

from .formats import Fjsplib, Jsplib
from .rules import RULES
from .solvers import PLAIN_SHOP, Automatic, CpSat, Dispatcher, ShopSearch, Tabu
from .timeindexed.solver import TimeIndexed

GANTTRY_API = 2


@hookimpl
def ganttry_formats() -> list[Format]:
    return [Jsplib(), Fjsplib()]


@hookimpl
def ganttry_solvers() -> list[Solver[ShopPlan, Schedule]]:
    """Of two with one name, the first is for plain job shops and the second for every shop."""
    return [
        Automatic(PLAIN_SHOP),
        Automatic(),
        Tabu(PLAIN_SHOP),
        ShopSearch(),
        CpSat(PLAIN_SHOP),
        CpSat(),
        TimeIndexed(),
        *(Dispatcher(rule, PLAIN_SHOP) for rule in RULES),
        *(Dispatcher(rule) for rule in RULES),
    ]
