"""The disjunctive graph of one schedule, kept in topological order and timed under moves.

Operations are the first nodes. Then comes one anchor for each machine, which closes its sequence
into a ring, and one anchor for the ends of all routes. Anchors have no duration and are never
timed, so that a missing neighbour needs no special case. Every operation has a duration.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.kernels import kernel

Records: TypeAlias = NDArray[Any]
Record: TypeAlias = Any
"""Compiled code reads the fields of a structured array's element as attributes."""
Indices: TypeAlias = NDArray[np.uint32]
"""Unsigned, which spares compiled code the test for counting from the end."""

NEVER = 2**62

NODE = np.dtype(
    [
        ("job_prev", np.uint32),
        ("job_next", np.uint32),
        ("machine_prev", np.uint32),
        ("machine_next", np.uint32),
        ("mode", np.uint32),
        ("rank", np.uint32),  # its place in the topological order
        ("duration", np.int64),
        ("wait_before", np.int64),  # since the step before, or else the job's release
        ("wait_after", np.int64),  # until the next step, or else the job's end
        ("end", np.int64),  # the longest path up to its end: head + duration
        ("rest", np.int64),  # the longest path from its start: duration + tail
    ]
)
MODE = np.dtype([("anchor", np.uint32), ("duration", np.int64)], align=True)


class Graph(NamedTuple):
    nodes: Records
    order: Indices
    modes: Records
    first_mode: Indices
    """Operation `i` has the modes from `first_mode[i]` up to `first_mode[i + 1]`."""
    held: Indices
    """Room for the operations that a move drags along in the order."""


class Move(NamedTuple):
    """Put `operation`, in `mode`, right behind the node `after`."""

    operation: int
    mode: int
    after: int


@kernel
def ready(nodes: Records, operation: int) -> int:
    """The earliest start that the operation's job allows."""
    time: int = nodes[nodes[operation].job_prev].end + nodes[operation].wait_before
    return time


@kernel
def job_tail(nodes: Records, operation: int) -> int:
    """The longest path from the operation's end by way of its job."""
    time: int = nodes[nodes[operation].job_next].rest + nodes[operation].wait_after
    return time


@kernel
def may_lead_to(nodes: Records, source: int, target: int) -> bool:
    """False only if there is surely no path between the nodes, a test that keeps moves acyclic."""
    a, b = nodes[source], nodes[target]
    fits = (a.end <= b.end - b.duration) & (a.rest - a.duration >= b.rest) & (a.rank < b.rank)
    possible: bool = ((source == target) | fits) & (a.duration > 0) & (b.duration > 0)
    return possible


@kernel
def time_forwards(nodes: Records, order: Indices, first: int) -> None:
    for operation in order[first:]:
        node = nodes[operation]
        start = max(nodes[node.job_prev].end + node.wait_before, nodes[node.machine_prev].end)
        node.end = start + node.duration


@kernel
def time_backwards(nodes: Records, order: Indices, last: int) -> None:
    for rank in range(last, -1, -1):
        node = nodes[order[np.uint32(rank)]]
        tail = max(nodes[node.job_next].rest + node.wait_after, nodes[node.machine_next].rest)
        node.rest = tail + node.duration


@kernel
def relocate(graph: Graph, move: Move) -> tuple[int, int]:
    """Make an acyclic move. Returns the ranks from which to time forwards and backwards."""
    nodes = graph.nodes
    node = nodes[move.operation]
    nodes[node.machine_prev].machine_next = node.machine_next
    nodes[node.machine_next].machine_prev = node.machine_prev
    before = nodes[move.after].machine_next
    node.machine_prev, node.machine_next = move.after, before
    nodes[move.after].machine_next = nodes[before].machine_prev = move.operation
    node.mode, node.duration = move.mode, graph.modes[move.mode].duration

    rank = other = np.int64(node.rank)
    if nodes[move.after].duration and nodes[move.after].rank > rank:
        other = np.int64(nodes[move.after].rank)
    elif nodes[before].duration and nodes[before].rank < rank:
        other = np.int64(nodes[before].rank)
    _drag(nodes, graph.order, graph.held, int(rank), int(other))
    return int(min(rank, other)), int(max(rank, other))


_HELD = 2**32 - 1
"""The rank of an operation that has been lifted out of the order."""


@kernel
def _drag(nodes: Records, order: Indices, held: Indices, source: int, target: int) -> None:
    """Carry the operation at one rank past that at another, with all between that hang on it."""
    step = 1 if target > source else -1
    count, free = 0, source
    for rank in range(source, target + step, step):
        operation = order[rank]
        node = nodes[operation]
        in_job = node.job_prev if step > 0 else node.job_next
        on_machine = node.machine_prev if step > 0 else node.machine_next
        if rank == source or nodes[in_job].rank == _HELD or nodes[on_machine].rank == _HELD:
            held[count], node.rank = operation, _HELD
            count += 1
        else:
            order[free], node.rank = operation, free
            free += step
    for index in range(count):
        order[free], nodes[held[index]].rank = held[index], free
        free += step
