"""Re-importing files without a question: by the plan's recipe if they fit it, else as they are."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..._files.opening import Opening
from ..._problems import InputError
from ..._study import Study
from ..foreign import has_sheets, sheets_of
from ..recipe import Recipe
from ..recipe_text import recipe_in
from . import Update, reimport
from .exports import is_export, read_export, reimport_export


def reimport_files(
    study: Study,
    paths: Sequence[Path],
    recipe: Recipe | None = None,
    answers: Mapping[str, str] | None = None,
    *,
    insists: bool = False,
    advice: str = "Mend the export, or re-import it by itself to correct the recipe.",
) -> Update:
    """It `insists` on the recipe for several files too. `answers` are for a format's questions."""
    recipe, insists = recipe or recipe_in(study.document), insists or bool(paths[1:])
    if recipe is None and insists:
        raise InputError("This plan has no recipe. Give one with --recipe, or one file alone.")
    opening = Opening(paths[0])
    if recipe and (insists or has_sheets(opening)):
        blocks = sheets_of(paths)
        if insists or is_export(blocks, recipe):
            try:
                return reimport_export(study, read_export(study, blocks, recipe))
            except InputError as error:
                raise InputError(*error.problems, advice) from error
    return reimport(study, opening.read(dict(answers or {})))
