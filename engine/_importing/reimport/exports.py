"""A fresh export, read by the recipe that the plan keeps."""

from collections.abc import Sequence
from dataclasses import replace

from ..._problems import InputError
from ..._study import Study
from ...tables._table import RECIPE_TABLE, fold
from ..blocks import Block
from ..importing import Imported, as_tables
from ..matching import matched
from ..proposing import own_part
from ..recipe import Recipe
from ..recipe_text import as_table
from ..shop.orders import UNLISTED, WITHOUT_STEPS
from . import Update, updated


def is_about_export(setting: str, *, alone: bool = False) -> bool:
    """Whether a setting bears on reading an export or, `alone`, on nothing else."""
    return fold(setting) in map(
        fold, (WITHOUT_STEPS, *(UNLISTED, "decimal", "date order") * (not alone))
    )


def is_export(blocks: Sequence[Block], recipe: Recipe) -> bool:
    """Whether they are what the recipe is for, and not a plan's own tables."""
    if any(fold(block.sheet.name) == fold(RECIPE_TABLE) for block in blocks):
        return False
    found = matched(recipe, _foreign(blocks, recipe))
    return any(block and part.table for part, block in zip(recipe.parts, found, strict=True))


def read_export(study: Study, blocks: Sequence[Block], recipe: Recipe) -> Imported:
    """A sheet that the recipe does not know is read too if it is a plan's own table."""
    foreign = _foreign(blocks, recipe)
    own = (own_part(block) for block in blocks if block not in foreign)
    extended = replace(recipe, parts=(*recipe.parts, *filter(None, own)))
    return replace(as_tables(blocks, extended, study.document), recipe=recipe)


def reimport_export(study: Study, export: Imported) -> Update:
    """Raises InputError if the recipe could not be followed. The plan keeps the recipe."""
    if export.failed:
        raise InputError(*export.errors, "Nothing was changed.")
    update = updated(study, export.document, [as_table(export.recipe)])
    unread = [problem.text for problem in export.problems if problem.warning]
    return replace(update, warnings=[*unread, *(doubt.in_words for doubt in export.questions)])


def _foreign(blocks: Sequence[Block], recipe: Recipe) -> list[Block]:
    known = {part.table for part in recipe.parts}
    names = {fold(part.sheet) for part in recipe.parts}
    return [
        block
        for block in blocks
        if fold(block.name) in names or not (part := own_part(block)) or part.table in known
    ]
