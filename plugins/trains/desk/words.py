"""Times and measures as the desk shows them."""

from dataclasses import replace

from ganttry.engine import Number
from ganttry.engine.tables import Clock


def hour(clock: Clock, time: int | None) -> str:
    """Without the day."""
    return "" if time is None else clock.show(time).rpartition(" ")[2]


def measured(clock: Clock, value: Number) -> str:
    """A measure, which is in minutes whatever the tick."""
    return replace(clock, tick=60).show_duration(value)
