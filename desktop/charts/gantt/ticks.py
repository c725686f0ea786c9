"""Where the time axis has its ticks, on the wall clock of the plan's zone."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from ganttry.engine.tables import Clock

from .layout import Frame

_MINUTE, _HOUR, _DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
_WEEK, _MONTH, _YEAR = 7 * _DAY, 31 * _DAY, 366 * _DAY
_A_MONDAY = datetime(2001, 1, 1)
_SPACING = 52
"""The fewest pixels between two ticks."""
_DAY_LABEL = "{0:%a} {0.day}"

_LEVELS = (
    *((n * _MINUTE, "{0:%H:%M}", _DAY) for n in (1, 5, 15, 30)),
    *((n * _HOUR, "{0:%H:%M}", _DAY) for n in (1, 2, 3, 6, 12)),
    (_DAY, _DAY_LABEL, _WEEK),
    (2 * _DAY, _DAY_LABEL, _MONTH),
    (_WEEK, "{0.day} {0:%b}", _MONTH),
    (_MONTH, "{0:%b}", _YEAR),
    (3 * _MONTH, "{0:%b}", _YEAR),
)
"""The step between ticks, their label, and the step of the headings above them."""
_HEADINGS = {
    _DAY: "{0:%a} {0.day} {0:%b}",
    _WEEK: "Week {0:%V} · {0:%b %Y}",
    _MONTH: "{0:%B %Y}",
    _YEAR: "{0:%Y}",
}


class Tick(NamedTuple):
    time: int
    label: str


class Ticks(NamedTuple):
    """Each heading names the stretch from its time to the next one's."""

    minor: list[Tick]
    headings: list[Tick]
    stretches: bool = False
    """Whether the minor ticks do so too, as days and months do."""


@lru_cache(maxsize=16)
def ticks(clock: Clock, begin: float, end: float, width: float) -> Ticks:
    least = (end - begin) / max(width, 1) * _SPACING
    if not clock.dated:
        step = round_step(least * 1.4)
        times = range(math.floor(begin / step) * step, math.ceil(end) + 1, step)
        return Ticks([Tick(time, f"{time:,}") for time in times if time >= 0], [])
    for length, pattern, heading in _LEVELS:
        if length.total_seconds() >= least * clock.tick:
            return Ticks(
                _dated(clock, begin, end, length, pattern),
                _dated(clock, begin, end, heading, _HEADINGS[heading]),
                stretches=length in (_DAY, _MONTH),
            )
    return Ticks([], _dated(clock, begin, end, _YEAR, _HEADINGS[_YEAR]))


def ticks_in(clock: Clock, frame: Frame) -> Ticks:
    """Hours are spaced for the time that is not folded away, and days for what is left of them."""
    plain = ticks(clock, frame.begin, frame.end, frame.width)
    span = frame.end - frame.begin
    if not frame.fold:
        return plain
    if span * clock.tick / max(frame.width, 1) * _SPACING > 6 * 3600:
        return plain._replace(minor=_in_sight(clock, frame, plain.minor))
    close = ticks(clock, frame.begin, frame.end, frame.scale * span)
    return close._replace(minor=[tick for tick in close.minor if not frame.fold.hides(tick.time)])


def _in_sight(clock: Clock, frame: Frame, minor: list[Tick]) -> list[Tick]:
    """A day that is folded away altogether hands its tick on to the day that stands there, and
    an hour that is folded away has none."""
    found = {}
    for tick in (each for each in minor if not (":" in each.label and frame.fold.hides(each.time))):
        wall = clock.moment(round(frame.fold.after(tick.time)))
        is_gone = (
            tick.label == _DAY_LABEL.format(day := clock.moment(tick.time)) and wall.day != day.day
        )
        midnight = wall.replace(hour=0, minute=0, second=0, tzinfo=None)
        time, label = (clock.time(midnight), _DAY_LABEL.format(wall)) if is_gone else tick
        found[time] = Tick(time, label)
    return list(found.values())


def round_step(least: float) -> int:
    """The smallest of 1, 2, 5, 10, 20, ... that is large enough."""
    power = 10 ** max(0, math.floor(math.log10(max(least, 1))))
    return int(next(n * power for n in (1, 2, 5, 10) if n * power >= least))


def grain(clock: Clock, least: float) -> int:
    """A round number of ticks to move by, of about this size."""
    if not clock.dated:
        return round_step(least)
    steps = (max(1, minutes * 60 // clock.tick) for minutes in (1, 5, 15, 30, 60, 120, 240))
    return next((step for step in steps if step >= least), max(1, 8 * 3600 // clock.tick))


def _dated(clock: Clock, begin: float, end: float, step: timedelta, pattern: str) -> list[Tick]:
    try:
        first, last = (clock.moment(time).replace(tzinfo=None) for time in (begin, end))
        walls = list(_wall_times(first - _HOUR, last + _HOUR, step))
    except (OverflowError, ValueError):  # beyond the years 1 to 9999
        return []
    folds = (0, 1) if step <= _HOUR else (0,)  # an hour repeats when the clocks go back
    found = {
        time: pattern.format(wall)
        for wall in walls
        for time in (clock.time(wall.replace(fold=fold)) for fold in folds)
        if step >= _DAY or clock.moment(time).replace(tzinfo=None) == wall
    }
    return [Tick(*tick) for tick in sorted(found.items())]


def _wall_times(first: datetime, last: datetime, step: timedelta) -> Iterator[datetime]:
    if step < _MONTH:
        for count in range((first - _A_MONDAY) // step, (last - _A_MONDAY) // step + 1):
            yield _A_MONDAY + count * step
    else:
        months = round(step / _MONTH)
        since = (first.year * 12 + first.month - 1) // months * months
        for month in range(since, last.year * 12 + last.month, months):
            yield datetime(month // 12, month % 12 + 1, 1)
