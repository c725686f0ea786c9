"""Calendar arithmetic as kernels, and its tables. The calendar NONE is never off."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...kernels import kernel
from .._core.arrays import Index, as_array, layout_of
from .._core.records import NEVER, NONE

_BUCKETS_PER_PERIOD = 6


@dataclass(slots=True)
class Calendar:
    """For any time, its buckets have a period that is at most a few before the one wanted."""

    first_bucket: int
    last_bucket: int
    shift: int
    """A bucket is 2 to this power ticks long."""
    is_unbroken: int


@dataclass(slots=True)
class Period:
    """Each calendar's periods lie between two that no time falls in. `first` and `last` bound a
    range of whatever goes with the period."""

    start: int
    end: int
    first: Index
    last: Index


class Calendars(NamedTuple):
    heads: list[Calendar]
    buckets: list[int]
    periods: list[Period]
    origin: int


class CalendarTables:
    """For calendars that are asked about times from the `origin` on."""

    def __init__(self, origin: int) -> None:
        self._origin = origin
        self._index: list[Calendar] = []
        self._buckets, self._periods = [np.zeros(0, np.int64)], [np.zeros(0, layout_of(Period))]
        self._bucket_count = self._period_count = self._item_count = 0

    def add(self, starts: Any, ends: Any, items: Any = 0) -> int:
        """Returns its number. Each period has that many `items`, numbered through all calendars."""
        periods = np.zeros(len(starts) + 2, layout_of(Period))
        periods["start"] = np.concatenate([[-NEVER], starts, [NEVER]])
        periods["end"] = np.concatenate([[-NEVER], ends, [2 * NEVER]])
        periods["last"][1:-1] = self._item_count + np.cumsum(items)
        periods["first"][1:-1] = periods["last"][1:-1] - items
        length = int(starts.max(initial=self._origin)) - self._origin + 1
        shift = (length // (_BUCKETS_PER_PERIOD * len(starts) + 1)).bit_length()
        times = self._origin + (np.arange((length >> shift) + 1) << shift)
        is_unbroken = len(starts) == 1 and starts[0] <= self._origin and ends[0] >= NEVER
        first, self._bucket_count = self._bucket_count, self._bucket_count + len(times)
        self._index.append(Calendar(first, self._bucket_count, shift, int(is_unbroken)))
        self._buckets.append(self._period_count + np.searchsorted(periods["end"], times, "right"))
        self._periods.append(periods)
        self._period_count += len(periods)
        self._item_count += int(np.sum(items))
        return len(self._index) - 1

    def calendars(self) -> Calendars:
        parts: Any = map(np.concatenate, (self._buckets, self._periods))
        return Calendars(as_array(self._index, Calendar), next(parts), next(parts), self._origin)


@kernel
def period_at(calendars: Calendars, number: int, time: int) -> int:
    """The first period of a calendar that ends after the time, which is not past NEVER."""
    calendar = calendars.heads[number]
    bucket = calendar.first_bucket + (max(0, time - calendars.origin) >> calendar.shift)
    index = calendars.buckets[min(bucket, calendar.last_bucket - 1)]
    while calendars.periods[index].end <= time:
        index += 1
    return index


@kernel
def span(
    calendars: Calendars, number: int, time: int, work: int, may_pause: bool
) -> tuple[int, int]:
    """The start and the end of work that begins as soon as it can. Past the horizon, NEVER."""
    if number == NONE:
        return time, time + work
    time = min(time, NEVER)
    periods, index = calendars.periods, period_at(calendars, number, time)
    start = time = max(time, periods[index].start)
    while time + work > periods[index].end:
        index += 1
        if may_pause:
            work -= periods[index - 1].end - time
        else:
            start = periods[index].start
        time = periods[index].start
    return start, time + work


@kernel
def retreat(calendars: Calendars, number: int, time: int, work: int, may_pause: bool) -> int:
    """The latest start from which the work is done by the time."""
    if number == NONE:
        return time - work
    periods, index = calendars.periods, period_at(calendars, number, min(time, NEVER))
    while periods[index].end > -NEVER:
        stop = min(time, periods[index].end)
        if stop - work >= periods[index].start:
            return stop - work
        work -= max(0, stop - periods[index].start) if may_pause else 0
        index -= 1
    return -NEVER
