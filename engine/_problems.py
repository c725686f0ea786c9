"""What is wrong, and where, in words a planner can act on."""

import errno
import os
from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from difflib import get_close_matches
from itertools import islice
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .tables import Column

_MOST_COMPARED = 2000
_LONGEST_COMPARED = 100


@dataclass(frozen=True, slots=True)
class Place:
    """A table, a row or a cell. `row` indexes `Table.rows`; `column` is the header as typed."""

    table: str
    row: int | None = None
    column: str | None = None


@dataclass(frozen=True, slots=True)
class Problem:
    """One finding. `text` is the whole message; `place` and `items` let a window jump to it."""

    text: str
    place: Place | None = None
    _: KW_ONLY
    items: tuple[Hashable, ...] = ()
    warning: bool = False
    past_horizon: bool = False
    """Whether it is that a schedule goes on past `Clock.horizon`, which is no solver's mistake."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True, kw_only=True)
class Doubt(Problem):
    """A warning that the tables can be read in ways that give different schedules."""

    setting: "Column"
    """The one that settles it."""
    finding: str
    """The place, and what stands there."""
    readings: tuple[tuple[str, str], ...]
    """Values of the setting, each with what follows from it. The first is taken meanwhile."""


def doubts_in(problems: Iterable[Problem]) -> list[Doubt]:
    return [problem for problem in problems if isinstance(problem, Doubt)]


class InputError(Exception):
    """Input that cannot be read or written, with every problem found in it."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(problem.text for problem in self.problems)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known name, with a leading space, or nothing."""
    by_folded = {other.casefold(): other for other in islice(known, _MOST_COMPARED + 1)}
    if len(by_folded) > _MOST_COMPARED or len(name) > _LONGEST_COMPARED:
        return ""
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.7)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def in_plain_words(error: OSError) -> str:
    """The end of a sentence, such as `no space left on device.`"""
    words = error.strerror or str(error)
    if getattr(error, "winerror", None) and error.errno and error.errno != errno.EINVAL:
        words = os.strerror(error.errno)  # Windows has its own, in the system's language
    return f"{words.lower().rstrip('.')}."
