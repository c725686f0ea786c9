"""The disjunctive graph of one schedule, kept in topological order and timed under moves.

Steps are the first nodes. Then comes one anchor for each resource, which closes its sequence into
a ring, and one anchor for the ends of all chains. Anchors have no duration and are never timed, so
that a missing neighbour needs no special case. Every step has a duration.

Advancing through a calendar is monotone, so heads hold with calendars too. Tails then are latest
starts, found by retreating from a target and counted back from it.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ....kernels import kernel
from ..._core.arrays import Index
from ..calendars import Calendars, retreat, span
from ..chains import Mode

_HELD = -1
"""The rank of a step that has been taken out of the order."""


@dataclass(slots=True)
class Node:
    job_prev: Index
    job_next: Index
    machine_prev: Index
    machine_next: Index
    mode: Index
    rank: Index
    """Its place in the topological order."""
    duration: int
    wait_before: int
    """Since the step before, or else the job's release."""
    wait_after: int
    """Until the next step, or else the job's end."""
    end: int
    """The longest path up to its end: head + duration."""
    rest: int
    """The longest path from its start: duration + tail."""


@dataclass(slots=True)
class Link:
    """A step's neighbours in its partner's sequence. Without a partner, the chains' anchor."""

    previous: Index
    next: Index


@dataclass(slots=True)
class Walk:
    step: int = 0
    improved_at: int = 0
    best: float = 0.0
    tenure: int = 0
    """A ban lasts this many steps at least, and at most twice as many."""
    thrift: float = 0.0
    """What a tick of extra work adds to a reassignment's estimate."""
    target: int = 0
    temperature: float = 1.0
    tried: int = 0
    worsened: int = 0
    """These three are for annealing."""


@dataclass(slots=True)
class Move:
    """Put a step, in a mode, behind the node `after`, and with its partner behind `beside`."""

    step: int = 0
    mode: int = 0
    after: int = 0
    beside: int = 0
    estimate: float = 0.0
    ties: int = 0
    is_banned: int = 0


class Graph(NamedTuple):
    """One thread's, with what its walk remembers."""

    nodes: list[Node]
    links: list[Link]
    order: list[int]
    modes: list[Mode]
    """The anchors' come last."""
    first_mode: list[int]
    gaps: list[int]
    calendars: Calendars
    last_steps: list[int]
    held: list[int]
    """Room for the steps that a move drags along in the order."""
    moves: list[Move]
    walk: list[Walk]
    dice: list[int]
    bans: list[int]
    best_order: list[int]
    best_modes: list[int]
    best_starts: list[int]
    has_gaps: bool
    has_calendars: bool


@kernel
def ready(g: Graph, step: int) -> int:
    """The earliest start that the step's job allows."""
    return g.nodes[g.nodes[step].job_prev].end + g.nodes[step].wait_before


@kernel
def job_tail(g: Graph, step: int) -> int:
    """The longest path from the step's end by way of its job."""
    return g.nodes[g.nodes[step].job_next].rest + g.nodes[step].wait_after


@kernel
def gap(g: Graph, before: int, after: int) -> int:
    """The changeover between two modes."""
    return g.gaps[g.modes[before].row + g.modes[after].column] if g.has_gaps else 0


@kernel
def free_after(g: Graph, node: int, mode: int) -> int:
    """When the machine is ready for a mode that follows the node."""
    return g.nodes[node].end + gap(g, g.nodes[node].mode, mode)


@kernel
def rest_before(g: Graph, mode: int, node: int) -> int:
    """The longest path from the end of a mode through the node that follows it on its machine."""
    return g.nodes[node].rest + gap(g, mode, g.nodes[node].mode)


@kernel
def finish(g: Graph, mode: int, duration: int, start: int) -> int:
    if not g.has_calendars:
        return start + duration
    return span(g.calendars, g.modes[mode].calendar, start, duration, g.modes[mode].may_pause == 1)[
        1
    ]


@kernel
def with_tail(g: Graph, mode: int, duration: int, tail: int) -> int:
    if not g.has_calendars:
        return duration + tail
    facts, target = g.modes[mode], g.walk[0].target
    return target - retreat(
        g.calendars, facts.calendar, target - tail, duration, facts.may_pause == 1
    )


@kernel
def may_lead_to(g: Graph, source: int, target: int) -> bool:
    """False only if there is surely no path between the nodes, a test that keeps moves acyclic."""
    a, b = g.nodes[source], g.nodes[target]
    fits = (a.end <= b.end - b.duration) & (a.rest - a.duration >= b.rest) & (a.rank < b.rank)
    return ((source == target) | fits) & (a.duration > 0) & (b.duration > 0)


@kernel
def time_forwards(g: Graph, first: int) -> None:
    nodes, order = g.nodes, g.order
    if g.has_gaps or g.has_calendars:
        for rank in range(first, len(order)):
            node = nodes[order[rank]]
            start = max(ready(g, order[rank]), free_after(g, node.machine_prev, node.mode))
            node.end = finish(g, node.mode, node.duration, start)
        return
    for rank in range(first, len(order)):
        node = nodes[order[rank]]
        start = max(nodes[node.job_prev].end + node.wait_before, nodes[node.machine_prev].end)
        node.end = start + node.duration


@kernel
def time_backwards(g: Graph, last: int) -> None:
    nodes, order = g.nodes, g.order
    if g.has_gaps or g.has_calendars:
        for rank in range(last, -1, -1):
            node = nodes[order[rank]]
            tail = max(job_tail(g, order[rank]), rest_before(g, node.mode, node.machine_next))
            node.rest = with_tail(g, node.mode, node.duration, tail)
        return
    for rank in range(last, -1, -1):
        node = nodes[order[rank]]
        tail = max(nodes[node.job_next].rest + node.wait_after, nodes[node.machine_next].rest)
        node.rest = tail + node.duration


@kernel
def relocate(g: Graph, step: int, mode: int, after: int) -> tuple[int, int]:
    """Make an acyclic move. Returns the ranks from which to time forwards and backwards."""
    nodes, node = g.nodes, g.nodes[step]
    nodes[node.machine_prev].machine_next = node.machine_next
    nodes[node.machine_next].machine_prev = node.machine_prev
    before = nodes[after].machine_next
    node.machine_prev, node.machine_next = after, before
    nodes[after].machine_next = nodes[before].machine_prev = step
    node.mode, node.duration = mode, g.modes[mode].work
    rank = other = node.rank + 0
    if nodes[after].duration and nodes[after].rank > rank:
        other = nodes[after].rank + 0
    elif nodes[before].duration and nodes[before].rank < rank:
        other = nodes[before].rank + 0
    _drag(g, rank, other)
    return min(rank, other), max(rank, other)


@kernel
def _drag(g: Graph, source: int, target: int) -> None:
    """Carry the step at one rank past that at another, with all between that hang on it."""
    nodes, order, held = g.nodes, g.order, g.held
    direction = 1 if target > source else -1
    count, free = 0, source
    for rank in range(source, target + direction, direction):
        step = order[rank]
        node = nodes[step]
        in_job = node.job_prev if direction > 0 else node.job_next
        on_machine = node.machine_prev if direction > 0 else node.machine_next
        if rank == source or nodes[in_job].rank == _HELD or nodes[on_machine].rank == _HELD:
            held[count], node.rank = step, _HELD
            count += 1
        else:
            order[free], node.rank = step, free
            free += direction
    for index in range(count):
        order[free], nodes[held[index]].rank = held[index], free
        free += direction
