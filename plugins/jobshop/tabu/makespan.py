"""Tabu steps for the makespan.

On one critical path, an operation moves to an end of its block or an end moves inwards (N7 of
Zhang, Li, Guan and Rao, 2007), or an operation moves to another machine (Mastrolilli and
Gambardella, 2000). A move is judged by the longest path through what it shifts, from the heads
and tails at hand (Balas and Vazacopoulos, 1998). That path grows step by step as an operation
slides along its block, so each position costs constant time and a hopeless slide ends early.
A ban gives way to the promise of a new best.
"""

import numpy as np

from ganttry.engine.kernels import kernel

from .graph import (
    NEVER,
    Graph,
    Indices,
    Move,
    Records,
    job_tail,
    may_lead_to,
    ready,
    relocate,
    time_backwards,
    time_forwards,
)
from .memory import Memory, ban_undoing, keep_if_best, roll, slot

CHOICE = np.dtype([(name, np.int64) for name in ("operation", "mode", "after", "estimate", "ties")])
ALLOWED, BANNED = 0, 1
"""The two choices of a step: the best move allowed, and failing that a random banned one."""


@kernel
def walk(graph: Graph, memory: Memory, last_steps: Indices, choices: Records, steps: int) -> bool:
    """Take that many steps, or return False on coming to a schedule with no move."""
    nodes = graph.nodes
    first, last = 0, len(graph.order) - 1
    for _ in range(steps):
        time_forwards(nodes, graph.order, first)
        time_backwards(nodes, graph.order, last)
        final = _final_operation(nodes, last_steps, memory.state)
        keep_if_best(graph, memory, float(nodes[final].end + nodes[final].wait_after))
        _survey_critical_path(graph, memory, choices, final)
        choice = choices[ALLOWED if choices[ALLOWED].ties else BANNED]
        if not choice.ties:
            return False
        move = Move(choice.operation, choice.mode, choice.after)
        ban_undoing(graph, memory, move)
        first, last = relocate(graph, move)
        memory.state[0].step += 1
    return True


@kernel
def _final_operation(nodes: Records, last_steps: Indices, state: Records) -> int:
    """The last step of a job that ends last."""
    final: int = last_steps[0]
    makespan, ties = 0, 0
    for operation in last_steps:
        end = nodes[operation].end + nodes[operation].wait_after
        if end >= makespan:
            ties = ties + 1 if end == makespan else 1
            makespan = end
            if roll(state, ties) == 0:
                final = operation
    return final


@kernel
def _survey_critical_path(graph: Graph, memory: Memory, choices: Records, last: int) -> None:
    """Follow a random critical path back from its last operation, block by block."""
    nodes = graph.nodes
    for index in range(2):
        choices[index].estimate, choices[index].ties = NEVER, 0
    while nodes[last].duration:
        first = last
        while _waits_for_machine(nodes, first, memory.state):
            first = nodes[first].machine_prev
        _survey_block(graph, memory, choices, first, last)
        last = nodes[first].job_prev


@kernel
def _survey_block(graph: Graph, memory: Memory, choices: Records, first: int, last: int) -> None:
    """Nothing is gained at the front of a block that starts the plan, or the back of one that
    ends it. Such moves look harmless, so they would be taken for ever."""
    nodes = graph.nodes
    front, back = ready(nodes, first) > 0, job_tail(nodes, last) > 0
    pair = nodes[first].machine_next == last
    operation = first
    while operation != nodes[last].machine_next:
        leaves_front, leaves_back = front and operation == first, back and operation == last
        if operation != last and (back or leaves_front):
            _slide_later(nodes, memory, choices, operation, leaves_front, last)
        if operation != first and (front or leaves_back) and not pair:
            _slide_earlier(nodes, memory, choices, operation, leaves_back, first)
        if graph.first_mode[operation + 1] - graph.first_mode[operation] > 1:
            _try_other_machines(graph, memory, choices, operation)
        operation = nodes[operation].machine_next


@kernel
def _waits_for_machine(nodes: Records, operation: int, state: Records) -> bool:
    free, arrival = nodes[nodes[operation].machine_prev].end, ready(nodes, operation)
    waits: bool = free > arrival or (free == arrival > 0 and roll(state, 2) == 0)
    return waits


@kernel
def _slide_later(
    nodes: Records, memory: Memory, choices: Records, operation: int, anywhere: bool, last: int
) -> None:
    """Consider the place behind the block's last operation, or `anywhere` up to there."""
    node, step = nodes[operation], memory.state[0].step
    free = nodes[node.machine_prev].end
    longest, banned, passed = 0, False, operation
    while passed != last:
        passed = nodes[passed].machine_next
        free = max(free, ready(nodes, passed)) + nodes[passed].duration
        longest = max(longest, free + job_tail(nodes, passed))
        if longest > choices[ALLOWED].estimate or may_lead_to(nodes, node.job_next, passed):
            return
        banned |= memory.bans[slot(passed, operation)] > step
        if anywhere or passed == last:
            tail = max(job_tail(nodes, operation), nodes[nodes[passed].machine_next].rest)
            estimate = max(longest, max(free, ready(nodes, operation)) + node.duration + tail)
            barred = banned and estimate >= memory.state[0].best
            _consider(memory.state, choices, operation, node.mode, passed, estimate, barred)


@kernel
def _slide_earlier(
    nodes: Records, memory: Memory, choices: Records, operation: int, anywhere: bool, first: int
) -> None:
    """Consider the place ahead of the block's first operation, or `anywhere` up to there."""
    node, step = nodes[operation], memory.state[0].step
    rest = nodes[node.machine_next].rest
    longest, banned, passed = 0, False, operation
    while passed != first:
        passed = nodes[passed].machine_prev
        rest = max(rest, job_tail(nodes, passed)) + nodes[passed].duration
        longest = max(longest, ready(nodes, passed) + rest)
        if longest > choices[ALLOWED].estimate or may_lead_to(nodes, passed, node.job_prev):
            return
        banned |= memory.bans[slot(operation, passed)] > step
        if anywhere or passed == first:
            after = nodes[passed].machine_prev
            start = max(ready(nodes, operation), nodes[after].end)
            estimate = max(longest, start + node.duration + max(rest, job_tail(nodes, operation)))
            barred = banned and estimate >= memory.state[0].best
            _consider(memory.state, choices, operation, node.mode, after, estimate, barred)


@kernel
def _try_other_machines(graph: Graph, memory: Memory, choices: Records, operation: int) -> None:
    """Consider every place on every other machine that can take the operation."""
    nodes = graph.nodes
    node = nodes[operation]
    arrival, tail = ready(nodes, operation), job_tail(nodes, operation)
    left_behind = nodes[node.machine_prev].end + nodes[node.machine_next].rest
    for mode in range(graph.first_mode[operation], graph.first_mode[operation + 1]):
        if mode == node.mode:
            continue
        after, duration = graph.modes[mode].anchor, graph.modes[mode].duration
        banned = memory.bans[slot(operation, after)] > memory.state[0].step
        waste = int(memory.state[0].thrift * (duration - node.duration))
        while True:
            end = max(arrival, nodes[after].end) + duration
            if end + tail + waste > choices[ALLOWED].estimate:
                break
            before = nodes[after].machine_next
            estimate = max(left_behind, end + max(tail, nodes[before].rest))
            if estimate + waste <= choices[ALLOWED].estimate:
                if may_lead_to(nodes, node.job_next, after):
                    break
                if not may_lead_to(nodes, before, node.job_prev):
                    barred = banned and estimate >= memory.state[0].best
                    _consider(
                        memory.state, choices, operation, mode, after, estimate + waste, barred
                    )
            if not nodes[before].duration:
                break
            after = before


@kernel
def _consider(
    state: Records,
    choices: Records,
    operation: int,
    mode: int,
    after: int,
    estimate: int,
    barred: bool,
) -> None:
    """Draw evenly among equally good moves."""
    choice = choices[ALLOWED]
    if barred:
        choice = choices[BANNED]
    elif estimate > choice.estimate:
        return
    elif estimate < choice.estimate:
        choice.estimate, choice.ties = estimate, 0
    choice.ties += 1
    if roll(state, choice.ties) == 0:
        choice.operation, choice.mode, choice.after = operation, mode, after
