"""The commands that bring an export in, bring the next one in, and send the planned dates back."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

from ganttry.engine import InputError, Problem, Study
from ganttry.engine._files.opening import Opening
from ganttry.engine._importing.account import account, totals
from ganttry.engine._importing.foreign import has_sheets, sheets_of
from ganttry.engine._importing.importing import Imported, imported, of_study
from ganttry.engine._importing.proposing import propose
from ganttry.engine._importing.recipe_text import read_recipe, recipe_in, save_recipe
from ganttry.engine._importing.reimport import Update
from ganttry.engine._importing.reimport.exports import (
    is_about_export,
)
from ganttry.engine._importing.reimport.files import reimport_files
from ganttry.engine._objective import plain
from ganttry.engine._study import errors_in

from .arguments import (
    NOT_VALID,
    UNREADABLE,
    Json,
    Out,
    Plan,
    Scenario,
    load,
    refuse_doubts,
    reporting,
)
from .flags import Loading, Reading
from .output import Output
from .plans import nearest_valid
from .report import doubts_of, print_object, print_problems

_MOST_LISTED = 20
RecipeFile = Annotated[Path | None, typer.Option("--recipe", help="A recipe to follow.")]


def import_(
    files: Annotated[
        list[Path], typer.Argument(help="Workbooks, CSV files or folders.", show_default=False)
    ],
    out: Out = None,
    recipe_file: RecipeFile = None,
    save_to: Annotated[
        Path | None, typer.Option("--save-recipe", help="Where to save the recipe, as TOML.")
    ] = None,
    as_json: Json = False,
    *,
    reading: Reading,
) -> None:
    """Make a plan of an ERP's export or your own sheets. Without --out it only previews."""
    with reporting(as_json):
        output, strict = Output(files[0], out), reading.strict
        if len(files) == 1 and not recipe_file and not has_sheets(Opening(files[0])):
            result = of_study(load(files[0], reading.date_order, reading.settings))
        else:
            blocks, values = sheets_of(files), reading.values
            recipe = read_recipe(recipe_file) if recipe_file else propose(blocks)
            result = imported(blocks, recipe.with_settings(values))
        doubts = [Problem(q.in_words, warning=not strict) for q in result.questions if q.taken]
        errors = [*result.errors, *(doubt for doubt in doubts if strict)]
        warnings = [*(p for p in result.problems if p.warning), *(d for d in doubts if not strict)]
        lines = list(account(result))
        if save_to and result.recipe.parts:  # even one that fails, so that it can be mended
            warnings += (
                Problem(text, warning=True) for text in save_recipe(result.recipe, save_to)
            )
            lines.append(f"Saved the recipe as {save_to}")
        if result.study and not errors:
            lines.append(output.write(result.study) if out else "Nothing is saved without --out.")
        if as_json:
            print_object(_as_object(result, errors, [*warnings, *output.warnings]))
        else:
            print(*lines, sep="\n")
        print_problems([*warnings, *errors])
        raise typer.Exit(UNREADABLE if errors else 0)


def reimport(
    plan: Plan,
    file: Annotated[Path, typer.Argument(help="The fresh export.", show_default=False)],
    also: Annotated[
        list[Path] | None, typer.Option(help="One more file of the same export.")
    ] = None,
    fit: Annotated[bool, typer.Option("--fit", help="Repair the schedule afterwards.")] = False,
    out: Out = None,
    recipe_file: RecipeFile = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Update the tables from a file, keeping pins and progress. Without --out it only previews."""
    with reporting(as_json):
        output, opening = Output(plan, out), Opening(file)
        values = loading.values
        answers = {name: values.pop(name) for name in list(values) if opening.question(name)}
        own = [f"{n}={text}" for n, text in values.items() if not is_about_export(n, alone=True)]
        study = load(plan, None, own, scenario=loading.scenario)
        recipe = read_recipe(recipe_file) if recipe_file else recipe_in(study.document)
        if recipe:
            recipe = recipe.with_settings({n: v for n, v in values.items() if is_about_export(n)})
        paths = [file, *(also or ())]
        advice = "Mend the export, or give a recipe for it with --recipe: `import` can save one."
        insists = bool(recipe_file)
        update = reimport_files(study, paths, recipe, answers, insists=insists, advice=advice)
        if errors := errors_in(study := update.study):
            raise InputError(*errors, "Nothing was changed.")
        if loading.strict:
            refuse_doubts(study)
        study = nearest_valid(study)[0] if fit else study
        saved = output.write(study) if out else "Nothing is saved without --out."
        _report_update(update, study, saved, output.warnings, as_json)
        raise typer.Exit(NOT_VALID if fit and not study.valid else 0)


def export(
    plan: Plan,
    out: Annotated[Path, typer.Option(help="An .xlsx or a .csv file.", show_default=False)],
    scenario: Scenario = None,
) -> None:
    """Save each order's and operation's planned start and end, under the ERP's keys and headers."""
    from ganttry.engine._importing.way_back import save_planned_dates

    with reporting(False):
        study = load(plan, None, None, scenario)
        files = save_planned_dates(study, out, lambda t: print_problems([Problem(t, warning=True)]))
        print(f"Saved the planned dates as {' and '.join(map(str, files))}")


def _report_update(
    update: Update, study: Study, saved: str, warnings: Sequence[Problem], as_json: bool
) -> None:
    unread = [Problem(text, warning=True) for text in update.warnings]
    if as_json:
        lists = {name: getattr(update, name) for name in ("new", "changed", "gone", "dropped")}
        found = {
            "problems": [problem.text for problem in study.problems if not problem.warning],
            "warnings": [warning.text for warning in (*unread, *warnings)],
            "doubts": doubts_of(study.faults),
        }
        print_object({**lists, "valid": study.valid, **found})
        return
    for title, lines in update.sections.items():
        if lines:
            print(title, *lines, sep="\n  ")
    print(update.summary)
    print(saved)
    print_problems([*unread, *study.problems[:_MOST_LISTED]])


def _as_object(
    result: Imported, errors: Sequence[Problem], warnings: Sequence[Problem]
) -> dict[str, object]:
    found = totals(result)
    counts = {name: getattr(found, name, None) for name in ("jobs", "operations", "machines")}
    work: Mapping[str, object] = {}
    if found:
        work = {name: plain(found.in_units(ticks)) for name, ticks in sorted(found.work.items())}
    sheets = [
        {"sheet": each.block.name, "table": each.part.table or None}
        | {"read": each.count if each.part.table else 0, "left out": dict(each.reasons)}
        for each in filter(None, result.readings)
    ]
    doubts = [
        {"setting": q.setting, "message": q.in_words, "values": list(q.choices)}
        for q in result.questions
        if q.taken
    ]
    return {
        **counts,
        "work": work,
        "sheets": sheets,
        "doubts": doubts,
        "warnings": [warning.text for warning in warnings],
        "problems": [error.text for error in errors],
    }
