"""Annealing a line on which each job starts a fixed time after the one before it.

That is one machine with changeovers, or a line on which nothing may wait. A move exchanges two
adjacent stretches of jobs, which turns none round and so suits changeovers that are not symmetric,
or else two jobs. Lateness is convex, so its slopes refuse most moves before any job is timed.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ....kernels import below, kernel, uniform
from ..chains import Prices, clock_time, cost_of_end

NEIGHBOURS = 20


@dataclass(slots=True)
class Stop:
    """A position of the sequence. The sums are up to and including it."""

    job: int = 0
    start: int = 0
    cost: float = 0.0
    urgency: float = 0.0
    idle: int = 0


@dataclass(slots=True)
class Stretch:
    first: int = 0
    last: int = 0


@dataclass(slots=True)
class Progress:
    temperature: float = 0.0
    cost: float = 0.0
    best: float = 0.0
    thrift: float = 0.0
    """A price on each tick between starts, which guides the search where nothing is late."""
    tried: int = 0
    worsened: int = 0


class Tour(NamedTuple):
    """The first and the last stop hold the job after the last, which stands for the line itself."""

    delays: list[int]
    """By the jobs before and after: the least time between their starts."""
    tolls: list[float]
    """Likewise, what their following each other costs."""
    neighbours: list[int]
    releases: list[int]
    lengths: list[int]
    stops: list[Stop]
    positions: list[int]
    stretches: list[Stretch]
    spare: list[int]
    best: list[int]
    progress: list[Progress]
    dice: list[int]
    is_timed: bool
    """If not, the tolls are the whole cost."""
    stretch: float
    """Clock time for a tick of open time, on average."""


@kernel
def anneal(t: Tour, prices: Prices, moves: int) -> None:
    progress, size = t.progress[0], len(t.releases)
    _settle(t, prices, 1, size + 1)
    for _ in range(moves if size > 1 else 0):
        count = _draw(t)
        if not count:
            continue
        progress.tried += 1
        first, last = t.stretches[count - 1].first, t.stretches[0].last
        toll, bound, delay = _estimate(t, count, first, last)
        guide = progress.thrift * delay
        if toll + bound + guide > 12 * progress.temperature:
            continue
        slack = -progress.temperature * math.log(uniform(t.dice)) - guide - toll
        if bound > slack:
            continue
        change = _timed_change(t, prices, count, first, last, slack) if t.is_timed else 0.0
        if change <= slack:
            progress.worsened += change + toll + guide > 0.2 * progress.temperature
            _apply(t, count, first)
            progress.cost += toll
            _settle(t, prices, first, size + 1 if t.is_timed else last)


@kernel
def _draw(t: Tour) -> int:
    """Fill in the stretches in their new order, and return how many they are."""
    size, drawn = len(t.releases), uniform(t.dice)
    one = 1 + below(t.dice, size + 1)
    if drawn < 0.6 or not t.is_timed:
        two = _after_neighbour(t, one)
        three = _after_neighbour(t, two) if drawn < 0.4 else two + 1 + below(t.dice, 4)
    else:
        two = one + 1 + int(size * uniform(t.dice) ** 3)
        three = two + 1 + int(size * uniform(t.dice) ** 3)
    low, high = min(one, two, three), max(one, two, three)
    middle = one + two + three - low - high
    if drawn > 0.92 and t.is_timed and low + 1 < middle <= size:
        t.stretches[0].first, t.stretches[0].last = middle, middle + 1
        t.stretches[1].first, t.stretches[1].last = low + 1, middle
        t.stretches[2].first, t.stretches[2].last = low, low + 1
        return 3
    t.stretches[0].first, t.stretches[0].last = middle, high
    t.stretches[1].first, t.stretches[1].last = low, middle
    return 2 if low < middle < high <= size + 1 else 0


@kernel
def _after_neighbour(t: Tour, cut: int) -> int:
    """The position of a job that follows well on the one before this cut."""
    job = t.stops[min(cut, len(t.stops) - 1) - 1].job
    rank = int(NEIGHBOURS * uniform(t.dice) * uniform(t.dice))
    return t.positions[t.neighbours[job * NEIGHBOURS + rank]]


@kernel
def _estimate(t: Tour, count: int, first: int, last: int) -> tuple[float, float, int]:
    """The change in tolls, about the least change in the other costs, and in the time taken."""
    stops, side = t.stops, len(t.releases) + 1
    job, time, toll, bound = stops[first - 1].job, stops[first - 1].start, 0.0, 0.0
    shift, is_packed = 0, stops[side - 1].idle == stops[first - 1].idle
    for index in range(count + 1):
        since = t.stretches[index].first if index < count else last
        until = t.stretches[index].last if index < count else side + 1
        following = stops[since].job
        toll += t.tolls[job * side + following] - t.tolls[stops[since - 1].job * side + following]
        job = stops[until - 1].job
        if t.is_timed:
            shift = (
                time
                + t.delays[
                    stops[t.stretches[index - 1].last - 1 if index else first - 1].job * side
                    + following
                ]
                - stops[since].start
            )
            time = stops[until - 1].start + shift
            slope = t.stretch if shift < 0 else 1.0 * is_packed
            bound += shift * slope * (stops[until - 1].urgency - stops[since - 1].urgency)
    return toll, bound, shift


@kernel
def _timed_change(
    t: Tour, prices: Prices, count: int, first: int, last: int, slack: float
) -> float:
    stops, side = t.stops, len(t.releases) + 1
    job, time, cost = stops[first - 1].job, stops[first - 1].start, stops[first - 1].cost
    for index in range(count):
        for position in range(t.stretches[index].first, t.stretches[index].last):
            following = stops[position].job
            time = max(time + t.delays[job * side + following], t.releases[following])
            job = following
            cost += cost_of_end(prices, prices.ends[job], time + t.lengths[job])
    for position in range(last, side):
        following = stops[position].job
        time = max(time + t.delays[job * side + following], t.releases[following])
        job, change = following, cost - stops[position - 1].cost
        if time == stops[position].start or (time > stops[position].start and change > slack):
            return change
        cost += cost_of_end(prices, prices.ends[job], time + t.lengths[job])
    return cost + prices.makespan * clock_time(prices, time + t.lengths[job]) - stops[side].cost


@kernel
def _apply(t: Tour, count: int, first: int) -> None:
    length = 0
    for index in range(count):
        for position in range(t.stretches[index].first, t.stretches[index].last):
            t.spare[length] = t.stops[position].job
            length += 1
    for offset in range(length):
        t.stops[first + offset].job = t.spare[offset]


@kernel
def _settle(t: Tour, prices: Prices, first: int, last: int) -> None:
    """Bring the stops between two positions up to date, and note a new best."""
    stops, side, progress = t.stops, len(t.releases) + 1, t.progress[0]
    progress.cost -= stops[side].cost
    for position in range(first, last):
        before, stop = stops[position - 1], stops[position]
        t.positions[stop.job] = position
        if t.is_timed:
            price, soonest = (
                prices.ends[stop.job],
                before.start + t.delays[before.job * side + stop.job],
            )
            stop.start = max(soonest, t.releases[stop.job])
            end = stop.start + t.lengths[stop.job]
            stop.cost = before.cost + cost_of_end(prices, price, end)
            stop.urgency = (
                before.urgency + price.per_tick + price.per_tick_late * (end > price.open_due)
            )
            stop.idle = before.idle + stop.start - soonest
    if t.is_timed:
        before, stop = stops[side - 1], stops[side]
        stop.start, stop.urgency = (
            before.start + t.lengths[before.job],
            before.urgency + prices.makespan,
        )
        stop.cost = before.cost + prices.makespan * clock_time(prices, stop.start)
    progress.cost += stops[side].cost
    if progress.cost < progress.best - 1e-9 * abs(progress.best):
        progress.best = progress.cost
        for position in range(side - 1):
            t.best[position] = stops[position + 1].job
