"""The shop plan and its schedule, as solvers see them. The kind's name is `shop`."""

from ._builder import build
from ._calendar import Calendar
from ._check import check
from ._features import FEATURES
from ._obstacles import earliest_times
from ._plan import (
    Interrupt,
    Job,
    Key,
    Link,
    Machine,
    Maintenance,
    Mode,
    Operation,
    Pin,
    Progress,
    ShopPlan,
    Staffing,
    Usage,
    Worker,
)
from ._schedule import Activity, Piece, Schedule
from ._search import Search

__all__ = [
    "FEATURES",
    "Activity",
    "Calendar",
    "Interrupt",
    "Job",
    "Key",
    "Link",
    "Machine",
    "Maintenance",
    "Mode",
    "Operation",
    "Piece",
    "Pin",
    "Progress",
    "Schedule",
    "Search",
    "ShopPlan",
    "Staffing",
    "Usage",
    "Worker",
    "build",
    "check",
    "earliest_times",
]
