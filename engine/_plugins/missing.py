"""What stands in for a kind of plan whose plugin is not there, so that its tables stay open."""

from collections.abc import Sequence

from .._kind import Kind, Verdict
from .._objective import Objective
from .._problems import Problem
from ..tables import Column, Document, Reader, Table, TableSpec
from ..tables._table import Mark
from .plugin import Plugin

_HELP = "Kept as it is, until the plugin is there to read it."


class MissingKind(Kind[None, None]):
    """It never has a plan. `plugin` is the one that the document names, if that is installed."""

    def __init__(self, document: Document, mark: Mark, plugin: Plugin | None) -> None:
        self.mark = mark
        self.name, self.title = mark.kind, f'Plan of the kind "{mark.kind}"'
        self.tables = tuple(
            TableSpec(table.name, tuple(Column(name, help=_HELP) for name in table.columns), _HELP)
            for table in document
        )
        self.need = f"This plan needs {_wanted(mark, plugin)}"

    def claims(self, document: Document) -> bool:
        return False

    def _plugin_needed(self, document: Document) -> str:
        return self.need

    def read_plan(self, reader: Reader) -> None:
        reader._problems.append(Problem(self.need))

    def read_schedule(self, plan: None, reader: Reader) -> None:
        return None

    def write_schedule(self, plan: None, schedule: None) -> Sequence[Table]:
        return ()

    def objective(self, plan: None) -> Objective:
        return Objective(())

    def check(self, plan: None, schedule: None) -> Verdict:
        return Verdict((Problem(self.need),), {})


def _wanted(mark: Mark, plugin: Plugin | None) -> str:
    if not mark.plugin:
        return f'a plugin with the kind of plan "{mark.kind}", and none is installed.'
    named = f'the plugin "{mark.plugin}", which'
    if plugin is None:
        return f"{named} is not installed."
    if not plugin.on:
        return f"{named} is switched off."
    if plugin.error:
        return f"{named} did not load. {plugin.error}"
    return f'{named} has no kind of plan "{mark.kind}" in the version installed.'
