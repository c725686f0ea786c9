"""Names that a table's lists can hold."""

import re
from collections import Counter

PERCENT = " (%)"
"""Ends the name of a pool that counts hundredths of a person."""


class Names:
    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def new(self, name: str) -> str:
        """Unlike any that was given before, in more than its case."""
        name = stem = plain(name) or "Unnamed"
        while self._uses[name.casefold()]:
            self._uses[stem.casefold()] += 1
            name = f"{stem} ({self._uses[stem.casefold()]})"
        self._uses[name.casefold()] += 1
        return name


def plain(name: str) -> str:
    return " ".join(re.sub("[;:]", " ", name).split())[:100].strip()
