"""Where a chart is cut into pages: in time, and between its rows."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count, groupby, pairwise, takewhile

from ganttry.engine._listings import in_words
from ganttry.engine.tables import Clock

from ..charts.gantt.layout import Array
from .drawing import Span

MOST_PERIODS = 30
_SQUEEZE = 1.35
"""How much more than a readable stretch a page may hold, to end on a round time."""
_HOURS = (1, 2, 3, 4, 6, 8, 12, *(24 * days for days in (1, 2, 3, 4, 7, 14, 28, 56, 91, 182, 364)))
_LONGEST_HOURS = _HOURS[-1] * MOST_PERIODS


def periods(clock: Clock, span: Span, readable: float, most: int = MOST_PERIODS) -> list[Span]:
    """About `readable` ticks each, between round times, unless that makes more than `most`."""
    first, last = span
    length = max(readable * _SQUEEZE, (last - first) / most)
    if last - first <= length:
        return [span]
    is_in_hours = clock.dated and (last - first) * clock.tick / 3600 < _LONGEST_HOURS
    edges = _wall_edges if is_in_hours else _counted_edges
    for shorter in (True, False):
        cuts = pairwise(edges(clock, first, length, shorter))
        found = [cut for cut in takewhile(lambda cut: cut[0] < last, cuts) if cut[1] > first]
        if len(found) <= most:
            break
    return found


def bands(tops: Array, lanes: float) -> list[Span]:
    """Stretches of at most so many lanes. A row is cut only if it is higher than that."""
    found, top, last = [], 0.0, float(tops[-1])
    while top < last - 1e-6:
        edge = float(tops[tops <= top + lanes + 1e-6][-1])
        bottom = edge if edge > top else top + max(1, math.floor(lanes))
        found.append((top, bottom))
        top = bottom
    return found or [(0, 1)]


def period_in_words(clock: Clock, span: Span) -> str:
    begin, end = round(span[0]), round(span[1])
    if not clock.dated:
        return f"From {begin:,} to {end:,}"
    first, last = clock.moment(begin), clock.moment(end)
    if first.date() == last.date():
        return f"{in_words(first.date())}, {first:%H:%M} to {last:%H:%M}"
    if first.hour or first.minute or last.hour or last.minute:
        return " to ".join(f"{in_words(at.date())}, {at:%H:%M}" for at in (first, last))
    days = first.date(), max(first.date(), last.date() - timedelta(1))
    return " to ".join(map(in_words, dict.fromkeys(days)))


def _counted_edges(clock: Clock, first: float, length: float, shorter: bool) -> Iterator[float]:
    power = 10 ** max(0, math.floor(math.log10(length)) - 1)
    step = max(1, (math.floor if shorter else math.ceil)(length / power / 5) * 5 * power)
    return count(first // step * step, step)


def _wall_edges(clock: Clock, first: float, length: float, shorter: bool) -> Iterator[float]:
    """From midnight or, for whole weeks, from Monday."""
    hours = length * clock.tick / 3600
    below = max((step for step in _HOURS if step <= hours), default=_HOURS[0])
    step = below if shorter else next((step for step in _HOURS if step >= hours), _HOURS[-1])
    day = clock.moment(first).date()
    midnight = datetime(day.year, day.month, day.day)
    origin = midnight - timedelta(day.weekday() if step % 168 == 0 else 0)
    times = (clock.time(origin + timedelta(hours=n * step)) for n in count())
    return (time for time, _ in groupby(times))  # an hour is missing when the clocks go forward
