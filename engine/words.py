"""Counts, lists and hints, for messages that read like the rest of Ganttry's."""

from collections.abc import Iterable

from ._problems import did_you_mean

__all__ = ["counted", "did_you_mean", "listed"]


def counted(count: int, noun: str) -> str:
    """`1 train` or `1,200 trains`, for a noun whose plural takes an s."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str], *, most: int = 8, joiner: str = "and") -> str:
    """`A, B and C`. Of more than `most` names, the last ones are only counted: `and 5 more`."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} more"]
    return f" {joiner} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
