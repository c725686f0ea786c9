"""The arguments that commands share, and what becomes of bad ones."""

import logging
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ganttry import engine
from ganttry.engine import InputError, Problem, Study
from ganttry.engine._files.opening import Opening
from ganttry.engine._importing.foreign import proposal_for
from ganttry.engine._plugins.guards import outside_failure
from ganttry.engine._plugins.missing import MissingKind
from ganttry.engine._plugins.registry import installed
from ganttry.engine._problems import Doubt, doubts_in
from ganttry.engine._scenarios import switched
from ganttry.engine._study import errors_in
from ganttry.engine.tables._settings import setting_text, with_settings

from .report import Report, print_problems

VALID, NOT_VALID, UNREADABLE = 0, 1, 2

_PLAN_HELP = "A document, workbook, CSV file, folder of CSV tables, GTFS feed or benchmark file."
OUT_HELP = (
    "Where to save. The suffix picks the format; none gives a folder of CSV tables. "
    ".pdf, .png and .svg give the chart, and .ics a calendar for each worker."
)
Plan = Annotated[Path, typer.Argument(help=_PLAN_HELP, show_default=False)]
AnyPlan = Annotated[Path | None, typer.Argument(help=_PLAN_HELP, show_default=False)]
Out = Annotated[Path | None, typer.Option(help=OUT_HELP)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Scenario = Annotated[str | None, typer.Option(help="Default: the one that was current when saved.")]
DateOrder = Annotated[str | None, typer.Option(help="day-first or month-first, for 03/04/2027.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A row of Settings, or a choice such as a GTFS feed's date.",
    ),
]


def pairs(flag: str, given: list[str] | None, example: str) -> dict[str, str]:
    """The values of a flag that is written NAME=VALUE, by name."""
    values = {}
    for pair in given or ():
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f'{flag} {pair}: write it like {flag} "{example}".')
        values[name.strip()] = value.strip()
    return values


def load(
    path: Path,
    date_order: str | None,
    settings: list[str] | None,
    scenario: str | None = None,
    strict: bool = False,
    *,
    tables_suffice: bool = False,
) -> Study:
    """With `tables_suffice`, a document whose plugin is missing is no error."""
    values = {"date order": date_order} if date_order else {}
    values |= pairs("--set", settings, "objective=makespan")
    opening = Opening(path)
    answers = {name: values.pop(name) for name in list(values) if opening.question(name)}
    try:
        document = opening.read(answers)
        document = document if scenario is None else switched(document, scenario)
        study = engine.adopt(with_settings(document, values))
    except InputError as error:
        raise InputError(*_pointer_to_import(path), *error.problems) from error
    for name, value in values.items():  # in a file, a value that does not fit may be a note
        misfits = [note for note in study.document.notes if f'So "{name}"' in note]
        if misfits and not setting_text(study.document, name):
            raise InputError(f"--set {name}={value}: {misfits[0].partition(' So ')[0]}")
    if tables_suffice and isinstance(study.kind, MissingKind):
        return study
    if errors := errors_in(study):
        hints = [f for f in study.faults if f.warning and _may_explain_errors(f)]
        named = (replace(error, text=f"{path.name}: {error}") for error in errors)
        raise InputError(*_pointer_to_import(path), *named, *hints)
    has_notes = any(fault.place and fault.place.row is None for fault in study.faults)
    if has_notes and document.get("Routes") is None:
        print_problems(_pointer_to_import(path, is_read=True))
    if strict:
        refuse_doubts(study)
    return study


def solution_answer(plan: Path, solution: Path | None) -> list[str]:
    """The same as a `--set`, for a format that keeps schedules in files of their own."""
    if solution and not Opening(plan).question("solution"):
        raise InputError(f"{plan.name} takes no solution file. Check it without {solution.name}.")
    return [f"solution={solution}"] if solution else []


def _pointer_to_import(path: Path, *, is_read: bool = False) -> list[Problem]:
    """What an export was found to hold, and the command that brings it in."""
    proposal = proposal_for(path)
    if not (proposal and (proposal.is_vital if is_read else proposal.is_foreign)):
        return []
    command = command_line(
        ("ganttry", "import", str(path), "--out", f"{path.resolve().stem}.ganttry")
    )
    found = f"{path.resolve().name} is not in Ganttry's own tables. It holds {proposal.in_words}."
    return [Problem(f"{found} To bring all that in, run: {command}", warning=is_read)]


def refuse_doubts(study: Study) -> None:
    if doubts := doubts_in(study.faults):
        raise InputError(*(replace(doubt, warning=False) for doubt in doubts))


def _may_explain_errors(warning: Problem) -> bool:
    return isinstance(warning, Doubt) or bool(warning.place and warning.place.row is None)


@contextmanager
def reporting(as_json: bool) -> Iterator[None]:
    """Turn bad input and a plugin's failure into a message, and end with the plugins' problems."""
    try:
        yield
    except Exception as error:
        refusal = error if isinstance(error, InputError) else outside_failure(error)
        if refusal is None:
            raise
        logging.getLogger("ganttry").info("The command was refused.", exc_info=True)
        if as_json:
            Report(problems=refusal.problems).print(as_json=True)
        print_problems(refusal.problems)
        raise typer.Exit(UNREADABLE) from None
    finally:
        print_problems(installed().problems)


def command_line(words: Sequence[str]) -> str:
    """As it would be typed on this system."""
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
