"""The commands about plugins and their solvers."""

import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from ganttry import engine
from ganttry.engine import Solver
from ganttry.engine._bytecode import compile_source
from ganttry.engine._plugins.folders import plugin_folder
from ganttry.engine._plugins.guards import is_outside
from ganttry.engine._plugins.plugin import Plugin
from ganttry.engine._plugins.registry import installed, switch
from ganttry.engine._solving.warming import Warming

from ..wording import plugins as facts
from .arguments import AnyPlan, DateOrder, Settings, load, reporting
from .unexpected import UNEXPECTED


def solvers(plan: AnyPlan = None, date_order: DateOrder = None, settings: Settings = None) -> None:
    """List the plugins and their solvers or, for a plan, its solvers and why any does not fit."""
    with reporting(False):
        if plan:
            candidates = engine.solvers(load(plan, date_order, settings))
            _print_table(
                (solver.name, f"Does not fit. {misfit}" if misfit else _about(solver))
                for solver, misfit in candidates
            )
            return
        for plugin in installed().plugins:
            _print_plugin(plugin)
        _print_folder()


def plugins(
    on: Annotated[list[str] | None, typer.Option("--on", metavar="NAME", help="Switch on.")] = None,
    off: Annotated[
        list[str] | None, typer.Option("--off", metavar="NAME", help="Switch off.")
    ] = None,
) -> None:
    """List the plugins in brief, or switch one off or on."""
    with reporting(False):
        for names, is_on in ((off, False), (on, True)):
            for name in names or ():
                switch(name, is_on)
        _print_table((p.name, p.version, facts.state(p), p.origin) for p in installed().plugins)
        print()
        _print_folder()


def warm_up() -> None:
    """Compile the solvers now, rather than in the background when they are first needed."""
    with reporting(False):
        warming = Warming(installed().solvers, installed().kinds[0].name, is_awaited=True)
        compile_source()
        told = None
        while not warming.finished.wait(0.2):  # in short waits, so that Ctrl+C gets through
            done, total, is_compiling, _ = warming.warmth
            if is_compiling and done != told:
                print(f"Compiling the solvers: {(told := done)} of {total} done", file=sys.stderr)
        for solver, cause in warming.failures:
            print(f'The solver "{solver.title}" failed to warm up: {cause}', file=sys.stderr)
        if not all(is_outside(solver) for solver, _ in warming.failures):
            raise typer.Exit(UNEXPECTED)


def _about(solver: Solver[Any, Any], *more: str) -> str:
    return "\n".join([f"{solver.title}. {solver.summary}", *more, *facts.options(solver)])


def _print_plugin(plugin: Plugin) -> None:
    title = f"{plugin.name} {plugin.version}".strip()
    typer.secho(f"{title} ({plugin.origin}): {facts.state(plugin)}", bold=True)
    _print_table(("", line) for line in (*facts.troubles(plugin), *facts.contents(plugin)))
    _print_table(("", s.name, _about(s, facts.features(s))) for s in plugin.solvers)
    print()


def _print_folder() -> None:
    print(f"Plugins of a single .py file go in {plugin_folder()}")


def _print_table(rows: Iterable[Sequence[str]]) -> None:
    """Only the last column wraps."""
    from rich.console import Console
    from rich.table import Table

    table = Table.grid(padding=(0, 2))
    for row in rows:
        table.add_row(*row)
    for column in table.columns:
        column.no_wrap, column.overflow = column is not table.columns[-1], "fold"
    if table.rows:
        Console(markup=False, highlight=False, emoji=False).print(table)
