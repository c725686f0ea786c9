"""How the planner has chosen to see Gantt charts: their colours, a filter, and folded time."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from zlib import crc32

from ganttry.engine.words import listed

from ...widgets.theme import GROUP_COLOURS

_MOST_NAMED = 3


class Palette:
    """A name keeps its colour for as long as the plan is open, whatever else comes and goes.

    The colour follows from the name, and so is the same on other days too, unless the names are
    few enough to have one each and another has taken it. A facet's few values take the first
    colours instead, which are the easiest to tell apart.
    """

    def __init__(self) -> None:
        self._given: dict[tuple[str, str], int] = {}

    def shades(self, facet: str, names: Collection[str]) -> dict[str, int]:
        count = len(GROUP_COLOURS)
        taken = {self._given[facet, name] for name in names if (facet, name) in self._given}
        for name in sorted(name for name in names if (facet, name) not in self._given):
            shade = 0 if facet and len(names) <= count else _own_shade(name)
            while len(names) <= count and shade in taken:
                shade = (shade + 1) % count
            taken.add(self._given.setdefault((facet, name), shade))
        return {name: self._given[facet, name] for name in sorted(names)}


def _own_shade(name: str) -> int:
    """Numbers in a row, as orders have, get colours in a row."""
    numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", name, re.DOTALL)
    stem, number = (numbered[1], int(numbered[2])) if numbered else (name, 0)
    return (crc32(stem.encode(errors="replace")) + number) % len(GROUP_COLOURS)


@dataclass(frozen=True)
class Style:
    """Facets go by their names. A chart that lacks one is drawn as if it had not been chosen."""

    colour_by: str = ""
    filter_by: str = ""
    wanted: frozenset[str] = frozenset()
    """The values that pass the filter."""
    folded: bool = False
    palette: Palette = field(default_factory=Palette)
    opened: frozenset[str] = frozenset()
    """The rows that show each member of a batch, or each bar at a supplier, in full."""

    @property
    def filter_in_words(self) -> str:
        if len(self.wanted) > _MOST_NAMED:
            return f"{self.filter_by}: {len(self.wanted):,} chosen"
        return f"{self.filter_by}: {listed(sorted(self.wanted))}"
