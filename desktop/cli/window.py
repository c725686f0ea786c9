"""The commands that open the window. Qt is imported only once it is needed."""

import sys
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ganttry import engine
from ganttry.resources import EXAMPLES

from ..system.display import has_display, missing_libraries
from .arguments import NOT_VALID, AnyPlan, reporting
from .output import Output
from .plans import solve_report


def open_window(
    plan: AnyPlan = None,
    quit_after: Annotated[float | None, typer.Option(hidden=True)] = None,
) -> None:
    """Open the window."""
    if not has_display():
        _quit("There is no display to open the window on. Try: ganttry solve PLAN")
    if missing := missing_libraries(for_window=True):
        _quit(missing)
    from ..window.app import run

    raise typer.Exit(run(plan, quit_after=quit_after))


def example() -> None:
    """Open the bundled example or, without a display, solve it and save its chart."""
    if has_display():
        open_window(EXAMPLES[0].path)
    print(f'There is no display, so the example "{EXAMPLES[0].title}" is solved here instead.')
    result = engine.solve(engine.load(EXAMPLES[0].path))
    solve_report(result).print(as_json=False)
    picture = Path("ganttry-example.png").resolve()
    with reporting(False):
        Output(EXAMPLES[0].path, picture).write(result.study)
    print(f"Its chart is saved as {picture}")


def _quit(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(NOT_VALID)
