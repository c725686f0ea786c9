"""Piecewise linear functions of a time: hour meters, working days and the price of energy."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from .._calendar import DAY, Span
from .hours import Hours

Expression: TypeAlias = LinearExpr | int

_CLOCK_CHANGE = 120
"""No clock is put forward by more minutes."""


class Segment(NamedTuple):
    """From `first` to `last`, both included. `value` is that at `first`."""

    first: int
    last: int
    value: int
    slope: int

    def at(self, time: int) -> int:
        return self.value + self.slope * (time - self.first)


def segments_of(function: Callable[[int], int], bends: Iterable[int], span: Span) -> list[Segment]:
    """Over a span with both its ends, for a function that is straight between its bends."""
    times = sorted({*span, *(time for time in bends if span[0] < time < span[1])})
    found: list[Segment] = []
    for first, last in pairwise(times):
        slope = (function(last) - function(first)) // (last - first)
        if found and found[-1].slope == slope:
            found[-1] = found[-1]._replace(last=last)
        else:
            found.append(Segment(first, last, function(first), slope))
    return found or [Segment(*span, function(span[0]), 0)]


def value_at(
    cp: CpModel, time: Expression, segments: list[Segment], taken: IntVar | None
) -> IntVar:
    """It is 0 unless `taken`. Otherwise the time has to lie in one of the segments."""
    values = [segment.at(end) for segment in segments for end in segment[:2]] or [0]
    absent = [] if taken is None else [~taken]
    ranges = [[min(values), max(values)], *([0, 0] for _ in absent)]
    value = cp.new_int_var_from_domain(Domain.from_intervals(ranges), "")
    insides = [cp.new_bool_var("") for _ in segments]
    for (first, last, start, slope), inside in zip(segments, insides, strict=True):
        cp.add_linear_constraint(time, first, last).only_enforce_if(inside)
        cp.add(value == start + slope * (time - first)).only_enforce_if(inside)
    cp.add_exactly_one([*insides, *absent])
    if absent:
        cp.add(value == 0).only_enforce_if(absent)
    return value


def working_days(hours: Hours, days: int, since: int) -> list[Segment]:
    """That many working days after a time. Past the known hours, every day is taken to be one."""
    plan, until = hours.core.plan, hours.known_until

    def later(time: int) -> int:
        return plan.days_later(time, days)

    def bends(first: int, last: int) -> Iterator[int]:
        """Within a day, it can bend only where the clocks change on the day that it ends."""
        if later(last) - later(first) in (0, last - first) or last - first == 1:
            yield last
        else:
            yield from bends(first, middle := (first + last) // 2)
            yield from bends(middle, last)

    known = []
    if since <= until:
        edges = (
            t - by for d in hours.shop.days for t in (d.start, d.end, d.change) for by in (0, 1)
        )
        cuts = sorted({since, until, *(time for time in edges if since < time < until)})
        known = segments_of(later, (t for c in pairwise(cuts) for t in bends(*c)), (since, until))
    least = (days * DAY - _CLOCK_CHANGE) * 60 // plan.clock.tick
    return [*known, Segment(until + 1, hours.end, until + 1 + least, 1)]
