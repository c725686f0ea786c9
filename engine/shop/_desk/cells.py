"""Times and lengths as the cells of a listing."""

from datetime import time

from ..._listings import Value
from ..._objective import plain
from ...tables import Clock


def time_cell(clock: Clock, tick: int) -> Value:
    return clock.moment(tick) if clock.dated else plain(tick / clock.scale)


def due_cell(clock: Clock, tick: int | None) -> Value:
    """What is due at midnight is due on the day that ends then."""
    if tick is None:
        return ""
    if clock.dated and clock.moment(tick).time() == time():
        return clock.moment(tick - 1).date()
    return time_cell(clock, tick)


def due_in_words(clock: Clock, tick: int) -> str:
    if clock.dated and clock.moment(tick).time() == time():
        return clock.show(tick - 1).rpartition(" ")[0]
    return clock.show(tick)


def hours_cell(clock: Clock, ticks: int) -> float:
    """Undated, it is in the plan's unit."""
    return plain(round(ticks * clock.tick / 3600, 1) if clock.dated else ticks / clock.scale)
