"""Small turns of phrase."""

from collections.abc import Iterable
from dataclasses import replace

from ganttry.engine import Number
from ganttry.engine.tables import Clock


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str], most: int = 4) -> str:
    *others, last = names
    if len(others) >= most:
        others, last = others[: most - 1], f"{len(others) - most + 2} others"
    return f"{', '.join(others)} and {last}" if others else last


def hour(clock: Clock, time: int | None) -> str:
    """Without the day."""
    return "" if time is None else clock.show(time).rpartition(" ")[2]


def measured(clock: Clock, value: Number) -> str:
    """A measure, which is in minutes whatever the tick."""
    return replace(clock, tick=60).show_duration(value)
