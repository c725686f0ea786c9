"""The `ganttry` command. Qt and the solvers are imported only when they are needed."""

import gc
import io
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ganttry import engine
from ganttry.engine import InputError, Problem, Status, Study
from ganttry.engine._files import Opening, writer_for
from ganttry.engine._registry import installed
from ganttry.engine.tables._names import with_settings
from ganttry.resources import EXAMPLES

from ._display import has_display, missing_libraries
from ._report import Report, print_problems, print_solvers

VALID, NOT_VALID, UNREADABLE = 0, 1, 2

app = typer.Typer(
    help="Production scheduling. With no command, or just a plan, it opens the window.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_PLAN_HELP = "A document, workbook, CSV file, folder of CSV tables, GTFS feed or benchmark file."
_OUT_HELP = "Where to save. The suffix picks the format; none gives a folder of CSV tables."
Plan = Annotated[Path, typer.Argument(help=_PLAN_HELP, show_default=False)]
AnyPlan = Annotated[Path | None, typer.Argument(help=_PLAN_HELP, show_default=False)]
Out = Annotated[Path | None, typer.Option(help=_OUT_HELP)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
DateOrder = Annotated[str | None, typer.Option(help="day-first or month-first, for 03/04/2027.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A row of Settings, or a choice such as a GTFS feed's date.",
    ),
]


@app.command("open")
def open_window(
    plan: AnyPlan = None,
    quit_after: Annotated[float | None, typer.Option(hidden=True)] = None,
) -> None:
    """Open the window."""
    if not has_display():
        _quit("There is no display to open the window on. Try: ganttry solve PLAN")
    if missing := missing_libraries(for_window=True):
        _quit(missing)
    from .ui.app import run

    raise typer.Exit(run(plan, quit_after=quit_after))


@app.command()
def example() -> None:
    """Open the bundled example or, without a display, solve it and save its chart."""
    if has_display():
        open_window(EXAMPLES[0].path)
    print(f'There is no display, so the example "{EXAMPLES[0].title}" is solved here instead.')
    result = engine.solve(engine.load(EXAMPLES[0].path))
    _solve_report(result).print(as_json=False)
    if missing := missing_libraries(for_window=False):
        _quit(f"The chart cannot be drawn. {missing}")
    from .ui.picture import save_picture

    picture = Path("ganttry-example.png").resolve()
    save_picture(result.study, picture)
    print(f"Its chart is saved as {picture}")


@app.command()
def solve(
    plan: Plan,
    solver: Annotated[str, typer.Option(help="A name from `ganttry solvers`.")] = "automatic",
    time_limit: Annotated[float, typer.Option(min=0.01, max=1e7, help="Wall-clock seconds.")] = 10,
    threads: Annotated[int | None, typer.Option(min=1, max=256, help="Default: all cores.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1, help="For random choices.")] = 0,
    out: Out = None,
    as_json: Json = False,
    date_order: DateOrder = None,
    settings: Settings = None,
) -> None:
    """Find a schedule. Ctrl+C stops early and keeps the best so far."""
    with _reporting(as_json, out):
        study = _load(plan, date_order, settings)
        solving = engine.Solving(study, solver, time_limit=time_limit, threads=threads, seed=seed)
        before = signal.signal(signal.SIGINT, lambda *_: solving.stop())
        result = solving.wait()
        signal.signal(signal.SIGINT, before)
        report = _solve_report(result)
        report.problems = (*study.faults, *report.problems)
        _finish(report, result.solved, out, as_json)


@app.command()
def check(
    plan: Plan, as_json: Json = False, date_order: DateOrder = None, settings: Settings = None
) -> None:
    """List every rule that the plan's schedule breaks."""
    began = time.monotonic()
    with _reporting(as_json):
        study = _load(plan, date_order, settings)
        report = Report(Status.FEASIBLE if study.valid else Status.UNKNOWN, study, study.problems)
        if study.verdict is None:
            missing = Problem("The tables are sound, but there is no schedule to check.")
            report.problems = (*study.problems, *study.obstacles, missing)
        else:
            report.lines.append(f"The schedule is {'valid' if study.valid else 'not valid'}.")
        report.seconds = time.monotonic() - began
        _finish(report, study.valid, None, as_json)


@app.command()
def repair(
    plan: Plan,
    out: Out = None,
    as_json: Json = False,
    date_order: DateOrder = None,
    settings: Settings = None,
) -> None:
    """Find the nearest valid schedule, given Pins, Absences and Progress."""
    began = time.monotonic()
    with _reporting(as_json, out):
        study = _load(plan, date_order, settings)
        proposal = study.desk.repair()
        repaired = study.accept(proposal)
        if proposal.to_solve and (result := engine.solve(proposal.to_solve)).solved:
            repaired = repaired.with_schedule(result.study.schedule)
            proposal = replace(proposal, changes=study.desk.changes_to(repaired.schedule))
        report = Report(Status.FEASIBLE, repaired, repaired.problems, solver="repair")
        if not repaired.valid:
            obstacles = study.obstacles
            reasons = obstacles or [Problem(proposal.refusal or "No repair was found.")]
            status = Status.INFEASIBLE if obstacles else Status.UNKNOWN
            report = Report(status, None, (*study.faults, *reasons), solver="repair")
        changes = proposal.changes if repaired.valid else ()
        report.moved = sum(change.moved for change in changes)
        report.changes = [change.text for change in changes]
        report.lines += [proposal.summary] * repaired.valid
        report.seconds = time.monotonic() - began
        _finish(report, repaired.valid, out, as_json)


@app.command()
def convert(
    plan: Plan,
    out: Annotated[Path, typer.Option(help=_OUT_HELP, show_default=False)],
    date_order: DateOrder = None,
    settings: Settings = None,
) -> None:
    """Save the plan in another format."""
    with _reporting(False, out):
        study = _load(plan, date_order, settings)
        print_problems(study.faults)
        engine.save(study, out)
        print(_saved(study, out))


@app.command()
def solvers(plan: AnyPlan = None, date_order: DateOrder = None, settings: Settings = None) -> None:
    """List the solvers, and why any does not fit the plan."""
    with _reporting(False):
        print_solvers(engine.solvers(_load(plan, date_order, settings) if plan else None))
        print_problems(installed().problems)


@app.command("warm-up")
def warm_up() -> None:
    """Compile the solvers now, rather than in the background when they are first needed."""
    for solver in installed().solvers:
        solver.warm_up()


def _load(path: Path, date_order: str | None, settings: list[str] | None) -> Study:
    values = {"date order": date_order} if date_order else {}
    for setting in settings or ():
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f'--set {setting}: write it like --set "objective=makespan".')
        values[name.strip()] = value.strip()
    opening = Opening(path)
    answers = {name: values.pop(name) for name in list(values) if opening.question(name)}
    study = engine.adopt(with_settings(opening.read(answers), values))
    if errors := [fault for fault in study.faults if not fault.warning]:
        hints = [f for f in study.faults if f.warning and f.place and f.place.row is None]
        raise InputError(*(replace(e, text=f"{path.name}: {e}") for e in errors), *hints)
    return study


def _solve_report(result: engine.Result) -> Report:
    words = {
        Status.OPTIMAL: "A schedule was found, and proven optimal",
        Status.FEASIBLE: "A valid schedule was found",
        Status.INFEASIBLE: "No valid schedule exists",
        Status.UNKNOWN: "No valid schedule was found",
    }[result.status]
    problems = result.problems
    if result.status is Status.UNKNOWN:
        problems += result.study.verdict.problems[:10] if result.study.verdict else ()
        problems = problems or (Problem(f"{words} within the time limit."),)
    return Report(
        result.status,
        result.study if result.solved else None,
        problems,
        result.bound,
        result.solver,
        result.seconds,
        trade_offs=result.trade_offs,
        lines=[f"{words} ({result.solver}, {result.seconds:.1f} s)."],
    )


def _finish(report: Report, valid: bool, out: Path | None, as_json: bool) -> NoReturn:
    if valid and out and report.study:
        engine.save(report.study, out)
    report.print(as_json)
    if valid and out and report.study and not as_json:
        print(_saved(report.study, out))
    raise typer.Exit(VALID if valid else NOT_VALID)


def _saved(study: Study, out: Path) -> str:
    is_result_only = out.suffix.lower() == ".csv" and study.schedule is not None
    return f"Saved the {'schedule alone' if is_result_only else 'plan'} as {out}"


@contextmanager
def _reporting(as_json: bool, out: Path | None = None) -> Iterator[None]:
    """Turn bad input into a message. A path that cannot be written is refused before any work."""
    try:
        if out:
            writer_for(out)
        yield
    except InputError as error:
        if as_json:
            Report(problems=error.problems).print(as_json=True)
        print_problems(error.problems)
        raise typer.Exit(UNREADABLE) from None


def _quit(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(NOT_VALID)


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
    app(arguments, prog_name="ganttry")
