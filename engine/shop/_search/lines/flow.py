"""The iterated greedy search of Ruiz and Stützle (2007), for the makespan of a flow line.

It takes a few jobs out and puts each back in its best place, and then tries that with every job.
Heads and tails price all the places of one job at once (Taillard, 1990), changeovers included.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ....kernels import below, kernel, uniform

_TAKEN_OUT = 3


@dataclass(slots=True)
class Visit:
    """A job at a machine. The job after the last stands for the empty line."""

    work: int
    wait: int
    """Since its last machine, or else its release."""
    row: int
    column: int


@dataclass(slots=True)
class Progress:
    temperature: float
    makespan: int
    """Of the `kept` sequence."""
    best: int
    trial: int
    unimproved: int
    """How many jobs in a row have found no better place in the trial."""
    turn: int


class Flow(NamedTuple):
    visits: list[Visit]
    gaps: list[int]
    sequence: list[int]
    kept: list[int]
    best: list[int]
    turns: list[int]
    heads: list[int]
    """By position and machine, the ends. Position 0 has when the machines are free."""
    tails: list[int]
    latest: list[int]
    """By position, the longest path from a release there or later."""
    progress: list[Progress]
    dice: list[int]
    machines: int
    has_gaps: bool


@kernel
def iterate(f: Flow, insertions: int) -> None:
    """Go on for that many. A search begins with a `trial` of zero, to build from `sequence`."""
    progress, size = f.progress[0], len(f.sequence)
    if progress.trial == 0:
        for count in range(size):
            progress.trial = _insert(f, f.sequence[count], count)
    for _ in range(insertions):
        if progress.trial < progress.best:
            progress.best = progress.trial
            _copy(f.sequence, f.best)
        if progress.unimproved >= size:
            _start_again(f)
        progress.turn = (progress.turn + 1) % size
        job, position = f.turns[progress.turn], 0
        while f.sequence[position] != job:
            position += 1
        _remove(f, position, size)
        makespan = _insert(f, job, size - 1)
        progress.unimproved = 0 if makespan < progress.trial else progress.unimproved + 1
        progress.trial = makespan


@kernel
def _start_again(f: Flow) -> None:
    progress, size = f.progress[0], len(f.sequence)
    if progress.trial - progress.makespan <= -progress.temperature * math.log(uniform(f.dice)):
        progress.makespan = progress.trial
        _copy(f.sequence, f.kept)
    _copy(f.kept, f.sequence)
    left = max(0, size - _TAKEN_OUT - below(f.dice, 3))
    for count in range(size, left, -1):
        position = below(f.dice, count)
        job = f.sequence[position]
        _remove(f, position, count)
        f.sequence[count - 1] = job
    for count in range(left, size):
        progress.trial = _insert(f, f.sequence[count], count)
    for count in range(size, 1, -1):
        other = below(f.dice, count)
        f.turns[count - 1], f.turns[other] = f.turns[other], f.turns[count - 1]
    progress.unimproved = 0


@kernel
def _copy(source: list[int], target: list[int]) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def _remove(f: Flow, position: int, count: int) -> None:
    for index in range(position, count - 1):
        f.sequence[index] = f.sequence[index + 1]


@kernel
def _gap(f: Flow, before: int, after: int) -> int:
    """Between two visits."""
    return f.gaps[f.visits[before].row + f.visits[after].column] if f.has_gaps else 0


@kernel
def _insert(f: Flow, job: int, count: int) -> int:
    """Put the job in its best place among the first few of the sequence. Returns their makespan."""
    m, empty = f.machines, len(f.sequence)
    _time_tails(f, count)
    best, least, ties, before = 0, 1 << 62, 0, empty
    for position in range(count + 1):
        after = f.sequence[position] if position < count else empty
        end, head, makespan = 0, 0, f.latest[position]
        for k in range(m):
            free, visit = f.heads[position * m + k], f.visits[job * m + k]
            end = max(end + visit.wait, free + _gap(f, before * m + k, job * m + k)) + visit.work
            makespan = max(
                makespan, end + _gap(f, job * m + k, after * m + k) + f.tails[position * m + k]
            )
            visit = f.visits[after * m + k]
            head = (
                max(head + visit.wait, free + _gap(f, before * m + k, after * m + k)) + visit.work
            )
            f.heads[(position + 1) * m + k] = head
        if makespan <= least:
            ties, least = ties + 1 if makespan == least else 1, makespan
            best = position if ties == 1 or below(f.dice, ties) == 0 else best
        before = after
    for position in range(count, best, -1):
        f.sequence[position] = f.sequence[position - 1]
    f.sequence[best] = job
    return least


@kernel
def _time_tails(f: Flow, count: int) -> None:
    m, after = f.machines, len(f.sequence)
    for k in range(m):
        f.tails[count * m + k] = 0
    f.latest[count] = 0
    for position in range(count - 1, -1, -1):
        job, tail = f.sequence[position], 0
        for k in range(m - 1, -1, -1):
            onward = f.tails[(position + 1) * m + k] + _gap(f, job * m + k, after * m + k)
            f.tails[position * m + k] = max(tail, onward) + f.visits[job * m + k].work
            tail = f.tails[position * m + k] + f.visits[job * m + k].wait
        f.latest[position], after = max(tail, f.latest[position + 1]), job
