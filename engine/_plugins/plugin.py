"""One plugin: where it comes from, and what became of it."""

from dataclasses import dataclass, field
from typing import Any

from .._formats import Format
from .._kind import Kind
from .._solver import Solver

CORE = "core"
USER_PREFIX = "ganttry.engine._plugins.user."
"""What the names of the modules in the user's plugin folder begin with."""


class RefusalError(Exception):
    """Why a plugin is not loaded, and what to do about it, in whole sentences."""


@dataclass(eq=False)
class Plugin:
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
    kinds: list[Kind[Any, Any]] = field(default_factory=list)
    solvers: list[Solver[Any, Any]] = field(default_factory=list)
    formats: list[Format] = field(default_factory=list)

    @property
    def module(self) -> str:
        return self.target.partition(":")[0].strip()


def cause_of(error: BaseException) -> str:
    """An error of any sort as a sentence."""
    if isinstance(error, RefusalError):
        return str(error)
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    return words if words.endswith((".", "?", "!")) else f"{words}."
