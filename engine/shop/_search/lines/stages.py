"""Annealing the order in which jobs enter a line whose stages have several machines.

At each later stage the jobs go in the order in which they arrive, each to the machine on which it
ends first. The same line run backwards in time has the same makespan, and is often easier.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ....kernels import below, kernel, uniform
from ..._core.records import NEVER
from ..chains import Mode, Prices, clock_time, cost_of_end


@dataclass(slots=True)
class Unit:
    """A machine."""

    free: int
    row: int


@dataclass(slots=True)
class Progress:
    temperature: float = 0.0
    cost: float = 0.0
    best: float = 0.0
    tried: int = 0
    worsened: int = 0


class Stages(NamedTuple):
    """A job's step at a stage is numbered `job * stages + stage`."""

    modes: list[Mode]
    first_mode: list[int]
    waits: list[int]
    gaps: list[int]
    idle: list[Unit]
    """The machines before any job."""
    units: list[Unit]
    sequence: list[int]
    queue: list[int]
    arrivals: list[int]
    """By place in the queue."""
    taken: list[int]
    starts: list[int]
    best_modes: list[int]
    best_starts: list[int]
    progress: list[Progress]
    dice: list[int]
    stages: int
    is_backwards: bool
    counts_makespan_alone: bool


@kernel
def anneal(s: Stages, prices: Prices, moves: int) -> None:
    progress, size = s.progress[0], len(s.sequence)
    progress.cost = _time(s, prices)
    for _ in range(moves):
        one = below(s.dice, size)
        if uniform(s.dice) < 0.3:  # the two ends decide how long the bottleneck stands idle
            one = int(size * uniform(s.dice) ** 3)
            one = size - 1 - one if uniform(s.dice) < 0.5 else one
        two = below(s.dice, size)
        if uniform(s.dice) < 0.4:
            two = min(size - 1, max(0, one + below(s.dice, 17) - 8))
        swaps = uniform(s.dice) < 0.5
        _move(s, one, two, swaps)
        cost = _time(s, prices)
        progress.tried += 1
        if cost - progress.cost <= -progress.temperature * math.log(uniform(s.dice)):
            progress.worsened += cost > progress.cost
            progress.cost = cost
        else:
            _move(s, two, one, swaps)


@kernel
def _move(s: Stages, source: int, target: int, swaps: bool) -> None:
    job, direction = s.sequence[source], 1 if target > source else -1
    if swaps:
        s.sequence[source] = s.sequence[target]
    for position in range(source, source if swaps else target, direction):
        s.sequence[position] = s.sequence[position + direction]
    s.sequence[target] = job


@kernel
def _time(s: Stages, prices: Prices) -> float:
    """Returns the cost, with some guidance in it, and notes a new best."""
    size, wasted = len(s.sequence), 0
    for machine in range(len(s.units)):
        s.units[machine] = s.idle[machine]
    for place in range(size):
        s.queue[place], s.arrivals[place] = s.sequence[place], 0
    for turn in range(s.stages):
        stage = s.stages - 1 - turn if s.is_backwards else turn
        for place in range(size):
            job = s.queue[place]
            end, gap = _take_machine(s, job * s.stages + stage, s.arrivals[place])
            wasted += gap
            while place and s.arrivals[place - 1] > end:
                s.queue[place], s.arrivals[place] = s.queue[place - 1], s.arrivals[place - 1]
                place -= 1
            s.queue[place], s.arrivals[place] = job, end
    cost, guidance = float(s.arrivals[size - 1]), 0.0
    if s.counts_makespan_alone:
        for place in range(max(0, size - 4), size):
            guidance += 0.1 * s.arrivals[place]
    else:
        cost = (
            prices.makespan * clock_time(prices, s.arrivals[size - 1]) + prices.changeover * wasted
        )
        for place in range(size):
            cost += cost_of_end(prices, prices.ends[s.queue[place]], s.arrivals[place])
    if cost < s.progress[0].best:
        s.progress[0].best = cost
        for step in range(len(s.taken)):
            s.best_modes[step], s.best_starts[step] = s.taken[step], s.starts[step]
    return cost + guidance


@kernel
def _take_machine(s: Stages, step: int, arrival: int) -> tuple[int, int]:
    """Returns the step's end and its changeover. Among equals, it leaves the least idle time."""
    ready, best, least, latest = arrival + s.waits[step], s.first_mode[step], NEVER, 0
    for index in range(s.first_mode[step], s.first_mode[step + 1]):
        mode = s.modes[index]
        unit = s.units[mode.machine]
        free = unit.free + s.gaps[unit.row + mode.column]
        end = max(ready, free) + mode.work
        if (end < least) | ((end == least) & (free > latest)):
            best, least, latest = index, end, free
    mode = s.modes[best]
    unit = s.units[mode.machine]
    gap = s.gaps[unit.row + mode.column]
    unit.free, unit.row = least, mode.row
    s.taken[step], s.starts[step] = best, unit.free - mode.work
    return unit.free, gap
