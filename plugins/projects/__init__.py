"""Projects: shop plans whose steps need crews, pools and budgets, to be ended soonest."""

from ganttry.engine import Format, Solver
from ganttry.engine.hooks import hookimpl
from ganttry.engine.shop import Schedule, ShopPlan

from . import labour, montoya
from .formats import FORMATS
from .solvers import Automatic, Breeding, CpSat

GANTTRY_API = 2


@hookimpl
def ganttry_formats() -> list[Format]:
    return [*FORMATS]


@hookimpl
def ganttry_solvers() -> list[Solver[ShopPlan, Schedule]]:
    return [Automatic(), Breeding(), CpSat(), *montoya.SOLVERS, *labour.SOLVERS]
