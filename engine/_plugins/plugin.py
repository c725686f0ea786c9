"""One plugin: where it comes from, and what became of it."""

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

from .._formats import Format
from .._kind import Kind
from .._solver import Solver

if TYPE_CHECKING:
    from ..shop import ShopMeasure, ShopReport, ShopRule

CORE = "core"
USER_PREFIX = "ganttry.engine._plugins.user."
"""What the names of the modules in the user's plugin folder begin with."""


@dataclass(eq=False, kw_only=True)
class Contents:
    """What hooks list."""

    kinds: list[Kind[Any, Any]] = field(default_factory=list)
    solvers: list[Solver[Any, Any]] = field(default_factory=list)
    formats: list[Format] = field(default_factory=list)
    rules: list["ShopRule"] = field(default_factory=list)
    measures: list["ShopMeasure"] = field(default_factory=list)
    reports: list["ShopReport"] = field(default_factory=list)

    def take_in(self, other: "Contents") -> None:
        for sort in fields(Contents):
            getattr(self, sort.name).extend(getattr(other, sort.name))

    def has(self, thing: object) -> bool:
        return any(each is thing for sort in fields(Contents) for each in getattr(self, sort.name))


@dataclass(eq=False)
class Plugin(Contents):
    name: str
    target: str
    """What to import, as an entry point gives it: `module` or `module:object`."""
    version: str = ""
    origin: str = "built in"
    is_outside: bool = False
    can_switch: bool = True
    on: bool = True
    error: str = ""
    """Why it did not load."""
    mishaps: list[str] = field(default_factory=list)
    """What has gone wrong in it since it loaded."""

    @property
    def module(self) -> str:
        return self.target.partition(":")[0].strip()
