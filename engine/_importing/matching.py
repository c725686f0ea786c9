"""Which block of an export each part of a recipe is about."""

from collections.abc import Sequence

from rapidfuzz import fuzz

from ..tables._table import fold
from .blocks import Block, block_under
from .recipe import Field, Part, Recipe


def matched(recipe: Recipe, blocks: Sequence[Block]) -> list[Block | None]:
    """For each part, the block that has its headers, or failing that its name or most of them.

    Exports are often named after the day, so the name only decides between equals.
    """
    pairs = []
    for at, part in enumerate(recipe.parts):
        for index, block in enumerate(blocks):
            seen = _as_pointed_out(part, block)
            share = _share(part, seen)
            likeness = fuzz.ratio(fold(part.sheet), fold(block.name))
            if likeness == 100 or (part.table and share > 0.5):
                rank = share == 1 and bool(part.fields), likeness == 100, share, likeness
                pairs.append((rank, -at, -index, seen))
    found: list[Block | None] = [None] * len(recipe.parts)
    taken = set()
    pairs.sort(key=lambda pair: pair[:3], reverse=True)
    for _, at, index, block in pairs:
        if found[-at] is None and index not in taken:
            found[-at] = block
            taken.add(index)
    for rank, at, _, block in pairs:  # a recipe may read one block twice, into two tables
        if found[-at] is None and all(rank[:2]):
            found[-at] = block
    return found


def lost_columns(part: Part, block: Block) -> list[str]:
    """Those that the recipe reads or filters by, and that the block lacks."""
    needed = (each for each in part.fields if each.target or each.leave_out)
    return list(dict.fromkeys(name for each in needed for name in _lost(each, part, block)))


def _lost(each: Field, part: Part, block: Block) -> list[str]:
    names = [name for name in each.sources if block.header(name) is None]
    if each.header and not any(part.field_of(header) is each for header in block.columns):
        names.append(each.source)
    return names


def _share(part: Part, block: Block) -> float:
    fields = [each for each in part.fields if each.source]
    return sum(not _lost(each, part, block) for each in fields) / len(fields) if fields else 1


def _as_pointed_out(part: Part, block: Block) -> Block:
    if part.header_row in (0, block.header_row) or (part.fields and _share(part, block) == 1):
        return block
    return block_under(block.sheet, part.header_row) or block
