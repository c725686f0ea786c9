"""Counts and lists for sentences."""

from collections.abc import Iterable

_MOST_LISTED = 8


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str]) -> str:
    things = list(names)
    if len(things) > _MOST_LISTED:
        things[_MOST_LISTED - 1 :] = [f"{len(things) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, (", ".join(things[:-1]), *things[-1:])))
