"""The primitives of one plan, with the names that their numbers stand for."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .._calendar import Calendar
from .._plan import Key, Mode, ShopPlan
from .arrays import as_arrays
from .records import Shop

FORBIDDEN = 1 << 46
"""The time of a changeover that must not happen. Where there is one, every calendar ends before
this, so that none can hold it. Sums of such times still fit a machine word."""


@dataclass(eq=False)
class Core:
    """Only `lower` writes to it. A reader that wants other records makes a copy of them.

    Weekly shifts, tariffs and working days are known up to the `horizon`. After it the calendars
    are off, so finding no time in them proves nothing.
    """

    plan: ShopPlan
    shop: Shop
    horizon: int
    written: ShopPlan
    """As it was given, and as the checker takes it. In `plan`, its own rules are spelt out."""
    keys: list[Key] = field(default_factory=list)
    """The name of each task."""
    tasks: dict[Key, int] = field(default_factory=dict)
    modes: list[Mode] = field(default_factory=list)
    """What each mode stands for. A setup's or changeover's has its machine, work and skills."""
    jobs: list[str] = field(default_factory=list)
    orders: list[str] = field(default_factory=list)
    """The name of each order's first job, which has its exact weights."""
    resources: list[str] = field(default_factory=list)
    machines: dict[str, int] = field(default_factory=dict)
    """Without the suppliers: work that is sent out has no machine here."""
    workers: dict[str, int] = field(default_factory=dict)
    pools: dict[str, int] = field(default_factory=dict)
    skills: list[str] = field(default_factory=list)
    families: dict[int, dict[str, int]] = field(default_factory=dict)
    """For each machine with changeovers, the numbers of its families."""
    materials: dict[str, int] = field(default_factory=dict)
    scales: list[int] = field(default_factory=list)
    """For each level, how many of its units are one of the material's."""
    calendars: list[Calendar] = field(default_factory=list)

    @cached_property
    def arrays(self) -> Any:
        """The records as compiled kernels take them."""
        return as_arrays(self.shop)
