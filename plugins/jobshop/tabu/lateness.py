"""Tabu steps for any cost that grows with the jobs' ends, such as weighted tardiness.

As in García-León, Dauzère-Pérès and Mati (MISTA 2015), moves come from the critical paths of the
jobs that cost something, one kind of move both resequences and reassigns, and heads and tails
together rule out cycles. Instead of estimating every move from one set of tails for each job, a
random sample of moves is timed exactly, and the first that saves anything is taken.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.kernels import kernel

from .graph import (
    Graph,
    Move,
    Record,
    Records,
    may_lead_to,
    ready,
    relocate,
    time_backwards,
    time_forwards,
)
from .memory import Memory, ban_undoing, keep_if_best, roll, slot

JOB = np.dtype(
    [
        ("last_step", np.uint32),
        ("due", np.int64),
        ("end_price", np.float64),  # for each tick until its end
        ("delay_price", np.float64),  # for each tick past its due date
        ("late_price", np.float64),  # for being late at all
    ],
    align=True,
)
CANDIDATE = np.dtype([(name, np.int64) for name in ("operation", "mode", "after", "banned")])
CANDIDATE_ROOM = 512
_TRIALS = 20
"""The most moves that one step times."""
_REACH = 3
"""The most operations that one move passes."""
_STRIDE = 521
"""A prime above the room, so that striding visits each candidate once."""


class Prices(NamedTuple):
    jobs: Records
    makespan: float


class Sample(NamedTuple):
    """Room for the moves of one step."""

    candidates: Records
    surveyed_at: NDArray[np.int64]
    """For each node, the last step that came by it. Critical paths share their beginnings."""


@kernel
def walk(graph: Graph, memory: Memory, prices: Prices, sample: Sample, steps: int) -> bool:
    """Take that many steps, or return False on coming to a schedule with no move."""
    nodes = graph.nodes
    first = 0
    for _ in range(steps):
        time_forwards(nodes, graph.order, first)
        time_backwards(nodes, graph.order, len(graph.order) - 1)
        cost, makespan = _cost(nodes, prices)
        keep_if_best(graph, memory, cost)
        memory.state[0].step += 1
        count = _gather(graph, memory, prices, sample, makespan)
        if not count:
            return False
        move, stale = _choose(graph, memory, prices, sample.candidates[:count], cost)
        ban_undoing(graph, memory, move)
        first = min(stale, relocate(graph, move)[0])
    return True


@kernel
def _end(nodes: Records, operation: int) -> int:
    end: int = nodes[operation].end + nodes[operation].wait_after
    return end


@kernel
def _cost(nodes: Records, prices: Prices) -> tuple[float, int]:
    """The cost and the makespan."""
    cost, makespan = 0.0, 0
    for job in prices.jobs:
        end = _end(nodes, job.last_step)
        makespan = max(makespan, end)
        cost += job.end_price * end + job.delay_price * max(0, end - job.due)
        cost += job.late_price * (end > job.due)
    return cost + prices.makespan * makespan, makespan


@kernel
def _gather(graph: Graph, memory: Memory, prices: Prices, sample: Sample, makespan: int) -> int:
    """List moves for one costly job after another, from a random one on. Returns their count."""
    count, jobs = 0, len(prices.jobs)
    offset = roll(memory.state, jobs)
    for index in range(jobs):
        job = prices.jobs[(offset + index) % jobs]
        end = _end(graph.nodes, job.last_step)
        late = end > job.due and job.delay_price + job.late_price > 0
        if late or job.end_price > 0 or (end == makespan and prices.makespan > 0):
            count = _survey_path(graph, memory, sample, job.last_step, count)
            if count >= _TRIALS:
                break
    return count


@kernel
def _survey_path(graph: Graph, memory: Memory, sample: Sample, operation: int, count: int) -> int:
    """Follow a critical path backwards. At either edge of a block, one of the two operations
    may pass the other, and any operation may change machines. Returns the new count."""
    nodes, step = graph.nodes, memory.state[0].step
    last = operation
    while nodes[operation].duration and sample.surveyed_at[operation] != step:
        if count + 2 > CANDIDATE_ROOM:
            break
        sample.surveyed_at[operation] = step
        count += _add_reassignment(graph, memory, sample.candidates[count], operation)
        if not _is_held_up(nodes, operation):
            operation = last = nodes[operation].job_prev
            continue
        previous = nodes[operation].machine_prev
        if operation == last or not _is_held_up(nodes, previous):
            if roll(memory.state, 2):
                count += _add_advance(nodes, memory, sample.candidates[count], operation)
            else:
                count += _add_delay(nodes, memory, sample.candidates[count], previous)
        operation = previous
    return count


@kernel
def _is_held_up(nodes: Records, operation: int) -> bool:
    """Whether it waits for its machine rather than for its job."""
    held_up: bool = nodes[nodes[operation].machine_prev].end > ready(nodes, operation)
    return held_up


@kernel
def _add_advance(nodes: Records, memory: Memory, room: Record, operation: int) -> int:
    """Move ahead of a few operations that keep it waiting. Returns the count added."""
    node = nodes[operation]
    after, room.banned = node.machine_prev, False
    for _ in range(1 + roll(memory.state, _REACH)):
        if nodes[after].end <= ready(nodes, operation) or may_lead_to(nodes, after, node.job_prev):
            break
        room.banned |= memory.bans[slot(operation, after)] > memory.state[0].step
        after = nodes[after].machine_prev
    room.operation, room.mode, room.after = operation, node.mode, after
    return int(after != node.machine_prev)


@kernel
def _add_delay(nodes: Records, memory: Memory, room: Record, operation: int) -> int:
    """Move behind a few operations that it keeps waiting. Returns the count added."""
    node = nodes[operation]
    after, room.banned = operation, False
    for _ in range(1 + roll(memory.state, _REACH)):
        passed = nodes[after].machine_next
        if not nodes[passed].duration or not _is_held_up(nodes, passed):
            break
        if may_lead_to(nodes, node.job_next, passed):
            break
        room.banned |= memory.bans[slot(passed, operation)] > memory.state[0].step
        after = passed
    room.operation, room.mode, room.after = operation, node.mode, after
    return int(after != operation)


@kernel
def _add_reassignment(graph: Graph, memory: Memory, room: Record, operation: int) -> int:
    """Move to a random other machine, at about the time when the job arrives there."""
    nodes = graph.nodes
    node = nodes[operation]
    others = graph.first_mode[operation + 1] - graph.first_mode[operation] - 1
    if not others:
        return 0
    mode = graph.first_mode[operation] + roll(memory.state, others)
    mode += mode >= node.mode
    after = graph.modes[mode].anchor
    room.banned = memory.bans[slot(operation, after)] > memory.state[0].step
    arrival = ready(nodes, operation)
    time = arrival + roll(memory.state, min(node.end - arrival, 2**31))
    before = nodes[after].machine_next
    while nodes[before].duration and (
        nodes[before].end <= time or may_lead_to(nodes, before, node.job_prev)
    ):
        after, before = before, nodes[before].machine_next
    room.operation, room.mode, room.after = operation, mode, after
    return int(not may_lead_to(nodes, node.job_next, after))


@kernel
def _choose(
    graph: Graph, memory: Memory, prices: Prices, candidates: Records, cost: float
) -> tuple[Move, int]:
    """Try moves until one saves, else take the least bad that is allowed, else any.

    Also returns the rank from which the trials have left the times stale.
    """
    count = len(candidates)
    offset = roll(memory.state, count)
    chosen, least, stale = offset, np.inf, len(graph.order)
    for turn in range(min(count, _TRIALS)):
        index = (offset + turn * _STRIDE) % count
        candidate = candidates[index]
        if candidate.banned:
            continue
        node = graph.nodes[candidate.operation]
        back = Move(candidate.operation, node.mode + 0, node.machine_prev + 0)  # widened to int64
        first, _ = relocate(graph, Move(candidate.operation, candidate.mode, candidate.after))
        time_forwards(graph.nodes, graph.order, min(stale, first))
        trial, _ = _cost(graph.nodes, prices)
        stale = min(first, relocate(graph, back)[0])
        if trial < least:
            chosen, least = index, trial
            if trial < cost:
                break
    best = candidates[chosen]
    return Move(best.operation, best.mode, best.after), stale
