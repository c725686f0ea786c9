"""The commands that solve, check, repair and convert a plan."""

import signal
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ganttry import engine
from ganttry.engine import Problem, Proposal, Status, Study
from ganttry.engine._scenarios import current
from ganttry.engine._study import solved_by, term_in_units

from .arguments import (
    NOT_VALID,
    OUT_HELP,
    VALID,
    Json,
    Out,
    Plan,
    pairs,
    reporting,
    solution_answer,
)
from .flags import Loading, Pages
from .output import Output
from .report import Report, print_problems

SolverName = Annotated[
    str | None,
    typer.Option(help="A name from `ganttry solvers`. Default: the scenario's, or automatic."),
]
Options = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="NAME=VALUE", help="One of the solver's own options."),
]


def solve(
    plan: Plan,
    solver: SolverName = None,
    time_limit: Annotated[float, typer.Option(min=0.01, max=1e7, help="Wall-clock seconds.")] = 10,
    threads: Annotated[int | None, typer.Option(min=1, max=256, help="Default: all cores.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1, help="For random choices.")] = 0,
    options: Options = None,
    out: Out = None,
    as_json: Json = False,
    *,
    pages: Pages,
    loading: Loading,
) -> None:
    """Find a schedule. Ctrl+C stops early and keeps the best so far."""
    with reporting(as_json):
        output = pages.output(plan, out)
        study = loading.load(plan)
        output.check(study, may_trade_off=True)
        given = pairs("--option", options, "width=8")
        solver = solver or current(study.document).solver or "automatic"
        solving = engine.Solving(
            study, solver, time_limit=time_limit, threads=threads, seed=seed, options=given
        )
        before = signal.signal(signal.SIGINT, lambda *_: solving.stop())
        result = solving.wait()
        result = replace(result, study=solved_by(result.study, result.solver))
        signal.signal(signal.SIGINT, before)
        report = solve_report(result)
        report.problems = (*study.faults, *report.problems)
        _finish(report, result.solved, output, as_json)


def check(
    plan: Plan,
    solution: Annotated[
        Path | None, typer.Argument(help="For a DISPLIB problem, its solution.", show_default=False)
    ] = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """List every rule that the plan's schedule breaks."""
    began = time.monotonic()
    with reporting(as_json):
        study = loading.load(plan, *solution_answer(plan, solution))
        report = Report(Status.FEASIBLE if study.valid else Status.UNKNOWN, study, study.problems)
        if study.verdict is None:
            missing = Problem("The tables are sound, but there is no schedule to check.")
            report.problems = (*study.problems, *study.obstacles, missing)
        else:
            report.lines.append(f"The schedule is {'valid' if study.valid else 'not valid'}.")
        report.seconds = time.monotonic() - began
        _finish(report, study.valid, None, as_json)


def repair(
    plan: Plan,
    out: Out = None,
    as_json: Json = False,
    *,
    pages: Pages,
    loading: Loading,
) -> None:
    """Find the nearest valid schedule, given Pins, Absences and Progress."""
    began = time.monotonic()
    with reporting(as_json):
        output = pages.output(plan, out)
        study = loading.load(plan)
        output.check(study)
        repaired, proposal = nearest_valid(study)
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
        _finish(report, repaired.valid, output, as_json)


def convert(
    plan: Plan,
    out: Annotated[Path, typer.Option(help=OUT_HELP, show_default=False)],
    *,
    pages: Pages,
    loading: Loading,
) -> None:
    """Save the plan in another format."""
    with reporting(False):
        output = pages.output(plan, out)
        study = loading.load(plan, tables_suffice=True)
        print_problems(study.faults)
        print(output.write(study))


def nearest_valid(study: Study) -> tuple[Study, Proposal]:
    """The study after a repair, with a solver's help if need be, and what the repair did."""
    proposal = study.desk.repair()
    repaired = study.accept(proposal)
    if proposal.to_solve and (result := engine.solve(proposal.to_solve)).solved:
        repaired = repaired.with_schedule(result.study.schedule)
        proposal = replace(proposal, changes=study.desk.changes_to(repaired.schedule))
    return repaired, proposal


def solve_report(result: engine.Result) -> Report:
    words = {
        Status.OPTIMAL: "A schedule was found, and proven optimal",
        Status.FEASIBLE: "A valid schedule was found",
        Status.INFEASIBLE: "No valid schedule exists",
        Status.UNKNOWN: "No valid schedule was found",
    }[result.status]
    problems = result.problems
    if result.study.verdict and result.status is not Status.INFEASIBLE:
        problems += result.study.verdict.problems[:10]
    if result.status is Status.UNKNOWN:
        problems = problems or (Problem(f"{words} within the time limit."),)
    return Report(
        result.status,
        result.study if result.solved else None,
        problems,
        result.bound and float(term_in_units(result.study, 0, result.bound)),
        result.solver,
        result.seconds,
        trade_offs=result.trade_offs,
        lines=[f"{words} ({result.solver}, {result.seconds:.1f} s)."],
    )


def _finish(report: Report, valid: bool, output: Output | None, as_json: bool) -> NoReturn:
    saved = ""
    if valid and output and output.path and report.study:
        saved = output.write(report.study, report.trade_offs)
        report.problems = (*report.problems, *output.warnings * as_json)
    report.print(as_json)
    if saved and not as_json:
        print(saved)
    raise typer.Exit(VALID if valid else NOT_VALID)
