"""A grid of changeovers, and which way round it is."""

from collections.abc import Sequence

from ..cells import is_marked
from ..recipe import WILDCARD, Field, Guess
from ..words import SURE, heading, tokens
from .draft import Draft, Profile


def changeover_grid(draft: Draft) -> bool:
    """Its rows have the same names as its columns."""
    labels, *cells = draft.profiles
    if len(cells) < 2 or not all(each.is_length or not each.sample for each in cells):
        return False
    headers = [each.header for each in cells]
    if labels.share_in(headers) < 0.8 or 5 * len(labels.values) < 4 * len(headers):
        return False
    is_counted = all(header.isdecimal() for header in headers)
    if is_counted and not draft.is_called("setup") and not _has_no_diagonal(labels, cells):
        return False
    impossible = [text for each in cells for text in each.values if text.startswith("-")]
    sides, guesses = _sides(labels, cells), tuple[Guess, ...]()
    other = sides[::-1]
    if not _says_sides(labels.header):
        message = f'{draft.block.name}: each row is taken as the family changed "{sides[0]}".'
        readings = {side: {"target": side} for side in sides}
        guesses = (Guess("changeover rows", message, readings),)
    draft.table = "Changeovers"
    draft.take(labels, sides[0], by_content=False, guesses=guesses)
    turned = tuple(
        Guess(g.setting, "", {sides[0]: {}, other[0]: {"header": sides[0]}}) for g in guesses
    )
    unit = heading(labels.header).unit or heading(draft.block.name).unit
    skipped = tuple(dict.fromkeys(impossible))
    draft.take_all(
        cells, Field(WILDCARD, "time", header=sides[1], unit=unit, blank=skipped, guesses=turned)
    )
    return True


def _has_no_diagonal(labels: Profile, cells: Sequence[Profile]) -> bool:
    by_header = {each.header: each for each in cells}
    diagonal = (by_header[n].cells[at] for at, n in enumerate(labels.cells) if n in by_header)
    return all(not is_marked(text) for text in diagonal)


def _says_sides(corner: str) -> bool:
    return any(heading(word).score("start", "end") >= SURE for word in tokens(corner))


def _sides(labels: Profile, cells: Sequence[Profile]) -> tuple[str, str]:
    """What the rows and the columns are. Orders that cannot occur, marked -1, go backwards."""
    for word in tokens(labels.header):
        if heading(word).score("start", "end") >= SURE:
            return ("from", "to") if heading(word).score("start") else ("to", "from")
    lean = sum(
        (column > row) - (column < row)
        for column, each in enumerate(cells)
        for row, text in enumerate(each.cells)
        if text.startswith("-") and text[1:].isdecimal()
    )
    return ("to", "from") if lean > 0 else ("from", "to")


def take_machine_from_name(grid: Draft, machines: set[str]) -> None:
    """A sheet called "Setups Saw" is about the saw alone."""
    words = f" {' '.join(tokens(grid.block.name))} "
    named = [name for name in machines if f" {' '.join(tokens(name))} " in words]
    if named and not grid.has("machine") and not all(name.isdecimal() for name in named):
        grid.fields.append(Field("", "machine", value=max(named, key=len)))
