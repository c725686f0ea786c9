"""The shop plan and its schedule, as solvers see them. The kind's name is `shop`."""

from ._calendar import Calendar
from ._check import check
from ._features import FEATURES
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
    "ShopPlan",
    "Staffing",
    "Usage",
    "Worker",
    "check",
]
