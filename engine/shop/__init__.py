"""The shop plan and its schedule, as solvers see them. The kind's name is `shop`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._calendar import Calendar
from ._check import check
from ._features import FEATURES
from ._obstacles import earliest_times
from ._own.extensions import ShopMeasure, ShopReport, ShopRule
from ._own.statements import (
    Apart,
    ForbiddenSuccession,
    MachineCost,
    Precedence,
    Statement,
    SuccessionCost,
    TimeCost,
    Together,
    Window,
)
from ._plan import (
    Changeover,
    Interrupt,
    Job,
    Key,
    Link,
    LinkType,
    Machine,
    Maintenance,
    Material,
    Mode,
    Operation,
    Option,
    Pin,
    Progress,
    ShopPlan,
    Staffing,
    Tariff,
    Usage,
    Worker,
)
from ._record import RunRecord
from ._roster import Rostered, too_close
from ._rules import RULES
from ._schedule import Activity, Duty, Piece, Schedule, mode_of
from ._working_days import WorkingDays

if TYPE_CHECKING:
    from ._builder import build
    from ._exact import ExactSearch
    from ._search.search import Search

__all__ = [
    "FEATURES",
    "RULES",
    "Activity",
    "Apart",
    "Calendar",
    "Changeover",
    "Duty",
    "ExactSearch",
    "ForbiddenSuccession",
    "Interrupt",
    "Job",
    "Key",
    "Link",
    "LinkType",
    "Machine",
    "MachineCost",
    "Maintenance",
    "Material",
    "Mode",
    "Operation",
    "Option",
    "Piece",
    "Pin",
    "Precedence",
    "Progress",
    "Rostered",
    "RunRecord",
    "Schedule",
    "Search",
    "ShopMeasure",
    "ShopPlan",
    "ShopReport",
    "ShopRule",
    "Staffing",
    "Statement",
    "SuccessionCost",
    "Tariff",
    "TimeCost",
    "Together",
    "Usage",
    "Window",
    "Worker",
    "WorkingDays",
    "build",
    "check",
    "earliest_times",
    "mode_of",
    "too_close",
]


def __getattr__(name: str) -> Any:
    """The builder loads when it is first asked for: a solver without it then starts sooner."""
    modules = {"build": "._builder", "ExactSearch": "._exact", "Search": "._search.search"}
    if module := modules.get(name):
        return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
