"""The `ganttry` command. Qt and the solvers are imported only when they are needed."""

import gc
import io
import sys
from pathlib import Path

import typer

from . import day, importing, new_plugin, plans, plugins, what_if, window
from .report import Report
from .unexpected import logging_errors

app = typer.Typer(
    help="Production scheduling. With no command, or just a plan, it opens the window.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("open")(window.open_window)
app.command()(window.example)
app.command()(plans.solve)
app.command()(plans.check)
app.command()(plans.repair)
app.command()(plans.convert)
app.command()(day.explain)
app.command("load")(day.load_)
app.command()(day.promise)
app.command("new-day")(day.new_day)
app.command()(what_if.compare)
app.command()(what_if.robustness)
app.command("import")(importing.import_)
app.command()(importing.reimport)
app.command()(importing.export)
app.command()(plugins.solvers)
app.command()(plugins.plugins)
app.command("warm-up")(plugins.warm_up)
app.command("new-plugin")(new_plugin.new_plugin)


def main() -> None:
    gc.set_threshold(100_000)  # a large plan is many objects and no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks many letters
    arguments = sys.argv[1:]
    commands = {c.name or getattr(c.callback, "__name__", "") for c in app.registered_commands}
    first = arguments[0] if arguments else ""
    is_plan = first not in commands and (Path(first).exists() or not first.isalpha())
    if is_plan and first not in ("-h", "--help"):
        arguments.insert(0, "open")
    if "--json" in arguments:
        Report.reserve_output()
    with logging_errors(as_json="--json" in arguments):
        app(arguments, prog_name="ganttry")
