"""The changes that a planner makes to a recipe in the assistant, each in one step."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..tables import CellType
from .blocks import Block
from .matching import matched
from .proposing.orders import status_of, weight_of
from .recipe import ALTERNATIVE, NOTE, WILDCARD, Field, Part, Recipe
from .rows import MARK
from .targets import TIMED, targets
from .values import Sort, sort_of
from .words import heading

LEAVE_OUT = "leave out"
GRIDS = {
    "Routes": {
        "Step, with its machine": ("step", "machine"),
        "Step, with its time": ("step", "duration"),
        "Machine that is visited, with the time": ("machine", "duration"),
        "Machine to choose from, with the time": (ALTERNATIVE, "duration"),
        "Job, with the time": ("job", "duration"),
    },
    "Changeovers": {"Family changed to": ("to", "time"), "Family changed from": ("from", "time")},
    "Workers": {"Skill, with a mark": ("skills", MARK), "Day, with the shift": ("day", "shifts")},
    "Machines": {"Day, with the shift": ("day", "shifts")},
    "Shifts": {"Day, with a mark": ("days", MARK)},
}
"""For each table, what there may be a column for: the target of the headers, and of the cells."""


def for_blocks(recipe: Recipe, blocks: Sequence[Block]) -> Recipe:
    """With the names that the blocks have today, and a part for each block that had none."""
    found = matched(recipe, blocks)
    parts = [
        replace(part, sheet=block.name) if block else part
        for part, block in zip(recipe.parts, found, strict=True)
        if block or part.table
    ]
    sheets = {
        block.sheet
        for part, block in zip(recipe.parts, found, strict=True)
        if block and part.header_row
    }
    more = (
        Part(block.name) for block in blocks if block not in found and block.sheet not in sheets
    )
    return replace(recipe, parts=(*parts, *more))


def with_target(part: Part, block: Block, header: str, target: str) -> Part:
    """The column read as something else. Another read as that gives way, except in a list."""
    column, old = targets(part.table).get(target), part.field_of(header)
    new = Field(header, target, fill=bool(old and old.fill))
    if old and not old.header and not old.values:
        new = replace(new, leave_out=old.leave_out)
    if column and column.type in TIMED:
        same = {name: getattr(old, name) for name in ("unit", "unit_column", "per_column") if old}
        new = (
            replace(new, **same) if any(same.values()) else replace(new, unit=heading(header).unit)
        )
    texts = list(dict.fromkeys(filter(None, block.columns[header])))
    if target == "status":
        new = replace(new, values={text: status_of(text) or "open" for text in texts})
    elif target == "weight" and any(sort_of(text) is Sort.TEXT for text in texts):
        new = replace(new, values={text: weight_of(text) or "1" for text in texts})
    is_single = target not in ("", NOTE) and not (column and column.type is CellType.NAMES)

    def gives_way(each: Field) -> bool:
        is_gone = bool(each.source) and not each.header and block.header(each.source) is None
        return each.target == target and (is_single or is_gone)

    others = [each for each in part.fields if each.source != header]
    unread = [Field(e.source) for e in others if gives_way(e) and e.source in block.columns]
    return _in_order(part, block, [*(e for e in others if not gives_way(e)), *unread, new])


def with_field(part: Part, block: Block, header: str, **changes: Any) -> Part:
    """What the planner has set is no guess any more."""
    old = part.field_of(header) or Field(header)
    new = replace(old, guesses=(), by_content=False, **changes)
    return _in_order(part, block, [new, *(each for each in part.fields if each is not old)])


def with_value(part: Part, block: Block, header: str, text: str, meaning: str) -> Part:
    """What one value stands for: another, `LEAVE_OUT` or, with a blank, itself."""
    old = part.field_of(header) or Field(header)
    values = {known: value for known, value in old.values.items() if known != text}
    left_out = tuple(known for known in old.leave_out if known != text)
    if meaning == LEAVE_OUT:
        left_out += (text,)
    elif meaning:
        own = {} if old.values else {t: t for t in block.columns[header] if t and t not in left_out}
        values = own | values | {text: meaning}
    return with_field(part, block, header, values=values, leave_out=left_out)


def with_grid(part: Part, block: Block, header: str, grid: str) -> Part:
    """The column and its like become a pattern: those with its header but for a number, or else
    all from it on."""
    of_headers, of_cells = GRIDS[part.table][grid]
    numbered = re.fullmatch(r"(.*?)\d+(\D*)", header)
    is_paired = numbered and of_headers == "step"
    source = f"{numbered[1]}{WILDCARD}{numbered[2]}" if numbered and is_paired else WILDCARD
    unit = heading(header).unit if of_cells in ("duration", "time") else ""
    new, headers = Field(source, of_cells, header=of_headers, unit=unit), list(block.columns)
    first = 0 if source != WILDCARD else headers.index(header)
    covered = {name for name in headers[first:] if new.part_of(name)}
    kept = [
        each
        for each in part.fields
        if each.source not in (*covered, source) and each.target not in (of_cells, of_headers)
    ]
    listed = {each.source for each in kept}
    unread = [Field(name) for name in headers[:first] if name not in listed]
    return _in_order(part, block, [*kept, *unread, new])


def with_join(part: Part, target: str, *, joined: bool) -> Part:
    others = tuple(name for name in part.join if name != target)
    return replace(part, join=(*others, target) if joined else others)


def _in_order(part: Part, block: Block, fields: list[Field]) -> Part:
    order = {header: at for at, header in enumerate(block.columns)}
    return replace(
        part, fields=tuple(sorted(fields, key=lambda f: order.get(f.source, len(order))))
    )
