"""The installed plugins, and the kinds, solvers and formats that they list."""

from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import pluggy

from . import hooks
from ._formats import Format
from ._kind import Kind
from ._problems import InputError, Problem
from ._solver import Solver
from .tables import Document

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint


@dataclass
class Registry:
    """`problems` tells of the plugins that failed to load; the others work all the same."""

    kinds: list[Kind[Any, Any]] = field(default_factory=list)
    solvers: list[Solver[Any, Any]] = field(default_factory=list)
    formats: list[Format] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def add(self, plugin: object) -> None:
        """Take in all that a plugin lists or, if any of its hooks fails, nothing."""
        manager = pluggy.PluginManager("ganttry")
        manager.add_hookspecs(hooks)
        manager.register(plugin)
        manager.check_pending()
        kinds, solvers, formats = (
            [thing for things in getattr(manager.hook, hook)() for thing in things]
            for hook in ("ganttry_kinds", "ganttry_solvers", "ganttry_formats")
        )
        self.kinds += kinds
        self.solvers += solvers
        self.formats += formats

    def _load(self, entry: "EntryPoint") -> None:
        try:
            self.add(entry.load())
        except (Exception, SystemExit) as error:
            text = f'The plugin "{entry.name}" did not load: {type(error).__name__}: {error}'
            self.problems.append(Problem(text, warning=True))


@cache
def installed() -> Registry:
    """The registry of this process, filled from the entry points at the first call."""
    from importlib.metadata import entry_points  # slow, and a solver's process has no need of it

    registry = Registry()
    found = {entry.name: entry for entry in entry_points(group="ganttry.plugins")}
    for name in sorted(found, key=lambda name: (name != "core", name)):
        registry._load(found[name])
    return registry


def kind_of(document: Document) -> Kind[Any, Any]:
    """The kind of plan that the tables hold: of several claimants, the one that knows most."""

    def known(kind: Kind[Any, Any]) -> int:
        return sum(any(spec.is_called(table.name) for spec in kind.tables) for table in document)

    if claimants := [kind for kind in installed().kinds if kind.claims(document)]:
        return max(claimants, key=known)
    found = "; ".join(f"{table.name} ({', '.join(table.columns[:8])})" for table in document)
    raise InputError(
        "No plan was found. A shop plan needs a Routes table, or one table with the columns "
        f"job, step, machine and duration. The tables found: {found or 'none'}."
    )
