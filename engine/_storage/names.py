"""Names that any file system and spreadsheet accepts."""

import re
from collections.abc import Iterable
from itertools import chain, count

from ..tables._table import fold

_FORBIDDEN = re.compile(r"[\\/:*?\"<>|\[\]\x00-\x1f]")


def distinct_names(names: Iterable[str], longest: int, taken: Iterable[str] = ()) -> list[str]:
    """One for each name. They differ from each other and the `taken` by more than case."""
    used, found = set(map(fold, taken)), []
    for name in names:
        stem = _FORBIDDEN.sub("_", name).strip(" .'")[:longest].rstrip(" .'") or "Table"
        numbered = (f"{stem[: longest - len(str(n)) - 1]} {n}" for n in count(2))
        found.append(next(each for each in chain([stem], numbered) if fold(each) not in used))
        used.add(fold(found[-1]))
    return found
