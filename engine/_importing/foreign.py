"""Telling an export that needs the assistant from a plan in Ganttry's own tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._files.opening import Opening
from .._problems import InputError
from .._storage.delimited import CsvFile, CsvFolder
from .._storage.workbook import Workbook
from ..tables._table import fold
from .blocks import Block, blocks_in
from .proposing import propose
from .recipe import NOTE, Field, Recipe
from .targets import PLANNED, WORK, is_known

_VITAL = ("job", "route", "machine", "setup", "quantity", "due", *WORK)


@dataclass(frozen=True)
class Proposal:
    blocks: Sequence[Block]
    recipe: Recipe

    @property
    def is_foreign(self) -> bool:
        """Whether it reads what a plan would not, from the file as it stands, or could."""
        steps = [part for part in self.recipe.parts if part.table == "Routes"]
        lacks_work = not any(part.field(name) for part in steps for name in WORK)
        has_unread = any(not each.target for part in steps for each in part.fields)
        return any(self._foreign_fields()) or (lacks_work and has_unread)

    @property
    def is_vital(self) -> bool:
        """Whether a schedule would be worthless without that, and the file was never a plan."""
        is_plan = any(fold(block.name) == "routes" for block in self.blocks)
        return not is_plan and any(each.target in _VITAL for each in self._foreign_fields())

    @property
    def in_words(self) -> str:
        found = (f"{part.sheet} ({part.table})" for part in self.recipe.parts if part.table)
        return ", ".join(found)

    def _foreign_fields(self) -> Iterator[Field]:
        for part in self.recipe.parts:
            tables = (part.table, *["Jobs"] * (part.table == "Routes"))
            for each in part.fields:
                is_read = each.target not in ("", NOTE, *PLANNED) and each.source
                is_plain = any(is_known(table, each.source) for table in tables)
                if is_read and (each.fill or each.unit_column or not is_plain):
                    yield each


def has_sheets(opening: Opening) -> bool:
    """Whether it is a workbook or CSV, as opposed to a format with a meaning of its own."""
    return type(opening.format) in (Workbook, CsvFile, CsvFolder)


def proposal_for(path: Path) -> Proposal | None:
    """None unless it has sheets that can be read."""
    try:
        blocks = blocks_in([path]) if has_sheets(Opening(path)) else []
    except InputError:
        return None
    return Proposal(blocks, propose(blocks)) if blocks else None


def sheets_of(paths: Sequence[Path]) -> list[Block]:
    """The blocks of files that must all be workbooks or CSV. Raises InputError."""
    for path in paths:
        if not has_sheets(opening := Opening(path)):
            opening.read({})  # a format that cannot be read says what to do
            raise InputError(
                f"{path.name} needs no recipe, as its format is known: {opening.format.name}. "
                "Open it as it is."
            )
    if blocks := blocks_in(paths):
        return blocks
    raise InputError(f"{paths[0].name}: there is no table in it.")
