"""Flags that several commands take, in groups. A command takes a group as one parameter."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from ganttry.engine import Study

from .arguments import DateOrder, Scenario, Settings, load, pairs
from .output import Output, Paper


@dataclass(frozen=True)
class Reading:
    """How files are read."""

    date_order: DateOrder = None
    settings: Settings = None
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse a plan that can be read in two ways.")
    ] = False

    @property
    def values(self) -> dict[str, str]:
        """By the names of their settings."""
        values = {"date order": self.date_order} if self.date_order else {}
        return values | pairs("--set", self.settings, "start=2027-03-15 06:00")


@dataclass(frozen=True)
class Loading(Reading):
    """How a plan is read, and which of its scenarios."""

    scenario: Scenario = None

    def load(self, plan: Path, *more_settings: str, tables_suffice: bool = False) -> Study:
        settings = [*(self.settings or ()), *more_settings]
        flags = self.date_order, settings, self.scenario, self.strict
        return load(plan, *flags, tables_suffice=tables_suffice)


@dataclass(frozen=True)
class Pages:
    """What `--out` draws or lists."""

    view: Annotated[
        str | None,
        typer.Option(help="The chart for a .pdf, .png or .svg file. Default: the first."),
    ] = None
    report: Annotated[
        str | None, typer.Option(help="A report, such as late-orders, for a .pdf or .xlsx file.")
    ] = None
    paper: Paper = None
    days: Annotated[
        int | None,
        typer.Option(min=1, help="Only the first days of a dispatch list. Default: all."),
    ] = None

    def output(self, plan: Path, out: Path | None) -> Output:
        return Output(plan, out, self.view, self.report, self.paper, self.days)


def spelt_out(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer needs it: with the fields of each group as parameters of its own."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @wraps(command)
    def run(**given: Any) -> None:
        made = {n: group(**{f: given.pop(f) for f in fields[n]}) for n, group in groups.items()}
        command(**given, **made)

    flat = [
        each.replace(kind=each.KEYWORD_ONLY)
        for name, parameter in own.items()
        for each in fields.get(name, {name: parameter}).values()
    ]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in flat}
    return run
