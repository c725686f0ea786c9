"""The `ganttry` command. Qt and the solvers are imported only when they are needed."""

import atexit
import gc
import io
import sys
from collections.abc import Callable
from pathlib import Path

import typer

from . import day, importing, new_plugin, plans, plugins, what_if, window
from .flags import spelt_out
from .report import Report
from .unexpected import logging_errors

app = typer.Typer(
    help="Production scheduling. With no command, or just a plan, it opens the window.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS: dict[str, Callable[..., None]] = {
    "open": window.open_window,
    "example": window.example,
    "solve": plans.solve,
    "check": plans.check,
    "repair": plans.repair,
    "convert": plans.convert,
    "explain": day.explain,
    "orders": day.orders_,
    "load": day.load_,
    "bottlenecks": day.bottlenecks,
    "promise": day.promise,
    "new-day": day.new_day,
    "compare": what_if.compare,
    "robustness": what_if.robustness,
    "import": importing.import_,
    "reimport": importing.reimport,
    "export": importing.export,
    "solvers": plugins.solvers,
    "plugins": plugins.plugins,
    "warm-up": plugins.warm_up,
    "new-plugin": new_plugin.new_plugin,
}
for _name, _command in _COMMANDS.items():
    app.command(_name)(spelt_out(_command))


def main() -> None:
    gc.set_threshold(100_000)  # a large plan is many objects and no garbage
    atexit.register(gc.freeze)  # a last collection takes 0.4 s once the compiler is loaded
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks many letters
    arguments = sys.argv[1:]
    first = arguments[0] if arguments else ""
    is_plan = first not in _COMMANDS and (Path(first).exists() or not first.isalpha())
    if is_plan and first not in ("-h", "--help"):
        arguments.insert(0, "open")
    if "--json" in arguments:
        Report.reserve_output()
    with logging_errors(as_json="--json" in arguments):
        app(arguments, prog_name="ganttry")
