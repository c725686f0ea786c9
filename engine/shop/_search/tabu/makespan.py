"""Tabu steps for the makespan.

On one critical path, a step moves to an end of its block or an end moves inwards (N7 of
Zhang, Li, Guan and Rao, 2007), or a step moves to another machine (Mastrolilli and
Gambardella, 2000). A move is judged by the longest path through what it shifts, from the heads
and tails at hand (Balas and Vazacopoulos, 1998). That path grows little by little as a step
slides along its block, so each position costs constant time and a hopeless slide ends early.
A ban gives way to the promise of a new best.
"""

from ....kernels import below, kernel
from .graph import (
    Graph,
    finish,
    free_after,
    gap,
    job_tail,
    may_lead_to,
    ready,
    relocate,
    rest_before,
    time_backwards,
    time_forwards,
    with_tail,
)
from .memory import (
    ALLOWED,
    BANNED,
    anchor_of,
    ban_undoing,
    consider,
    final_step,
    is_banned,
    keep_if_best,
)


@kernel
def walk(g: Graph, steps: int) -> bool:
    """Take that many steps, or return False on coming to a schedule with no move."""
    first, last = 0, len(g.order) - 1
    for _ in range(steps):
        time_forwards(g, first)
        final = final_step(g)
        makespan = g.nodes[final].end + g.nodes[final].wait_after
        if keep_if_best(g, float(makespan)) and g.has_calendars:
            g.walk[0].target, last = makespan, len(g.order) - 1
        time_backwards(g, last)
        _survey_critical_path(g, final)
        move = g.moves[ALLOWED if g.moves[ALLOWED].ties else BANNED]
        if not move.ties:
            return False
        ban_undoing(g, move)
        first, last = relocate(g, move.step, move.mode, move.after)
        g.walk[0].step += 1
    return True


@kernel
def _survey_critical_path(g: Graph, last: int) -> None:
    """Follow a random critical path back from its last step, block by block."""
    for index in range(2):
        g.moves[index].estimate, g.moves[index].ties = 1e300, 0
    while g.nodes[last].duration:
        first = last
        while _waits_for_machine(g, first):
            first = g.nodes[first].machine_prev
        _survey_block(g, first, last)
        last = g.nodes[first].job_prev


@kernel
def _survey_block(g: Graph, first: int, last: int) -> None:
    """Without changeovers, nothing is gained inside a block, at the front of one that starts the
    plan, or the back of one that ends it. Such moves look harmless, and would never end."""
    nodes = g.nodes
    front, back = g.has_gaps or ready(g, first) > 0, g.has_gaps or job_tail(g, last) > 0
    pair, step = nodes[first].machine_next == last, first
    while step != nodes[last].machine_next:
        leaves_front = g.has_gaps or (front and step == first)
        leaves_back = g.has_gaps or (back and step == last)
        if step != last and (back or leaves_front):
            _slide_later(g, step, leaves_front, last)
        if step != first and (front or leaves_back) and not pair:
            _slide_earlier(g, step, leaves_back, first)
        if g.first_mode[step + 1] - g.first_mode[step] > 1:
            _try_other_machines(g, step)
        step = nodes[step].machine_next


@kernel
def _waits_for_machine(g: Graph, step: int) -> bool:
    node = g.nodes[step]
    if not g.nodes[node.machine_prev].duration:
        return False
    free, arrival = free_after(g, node.machine_prev, node.mode), ready(g, step)
    return free > arrival or (free == arrival and below(g.dice, 2) == 0)


@kernel
def _slide_later(g: Graph, step: int, anywhere: bool, last: int) -> None:
    """Consider the place behind the block's last step, or `anywhere` up to there."""
    nodes, node = g.nodes, g.nodes[step]
    free, mode = nodes[node.machine_prev].end, nodes[node.machine_prev].mode
    longest, banned, passed = 0, False, step
    while passed != last:
        passed = nodes[passed].machine_next
        other = nodes[passed]
        start = max(free + gap(g, mode, other.mode), ready(g, passed))
        free, mode = finish(g, other.mode, other.duration, start), other.mode
        longest = max(longest, free + job_tail(g, passed))
        if longest > g.moves[ALLOWED].estimate or may_lead_to(g, node.job_next, passed):
            return
        banned |= is_banned(g, passed, step)
        if anywhere or passed == last:
            tail = max(job_tail(g, step), rest_before(g, node.mode, other.machine_next))
            start = max(free + gap(g, mode, node.mode), ready(g, step))
            estimate = float(max(longest, finish(g, node.mode, node.duration, start) + tail))
            consider(g, step, node.mode, passed, 0, estimate, banned and estimate >= g.walk[0].best)


@kernel
def _slide_earlier(g: Graph, step: int, anywhere: bool, first: int) -> None:
    """Consider the place ahead of the block's first step, or `anywhere` up to there."""
    nodes, node = g.nodes, g.nodes[step]
    rest, mode = nodes[node.machine_next].rest, nodes[node.machine_next].mode
    longest, banned, passed = 0, False, step
    while passed != first:
        passed = nodes[passed].machine_prev
        other = nodes[passed]
        tail = max(rest + gap(g, other.mode, mode), job_tail(g, passed))
        rest, mode = with_tail(g, other.mode, other.duration, tail), other.mode
        longest = max(longest, ready(g, passed) + rest)
        if longest > g.moves[ALLOWED].estimate or may_lead_to(g, passed, node.job_prev):
            return
        banned |= is_banned(g, step, passed)
        if anywhere or passed == first:
            after = other.machine_prev
            start = max(ready(g, step), free_after(g, after, node.mode))
            tail = max(rest + gap(g, node.mode, mode), job_tail(g, step))
            estimate = float(max(longest, finish(g, node.mode, node.duration, start) + tail))
            consider(g, step, node.mode, after, 0, estimate, banned and estimate >= g.walk[0].best)


@kernel
def _try_other_machines(g: Graph, step: int) -> None:
    """Consider every place on every other machine that can take the step."""
    nodes, node, allowed = g.nodes, g.nodes[step], g.moves[ALLOWED]
    arrival, tail = ready(g, step), job_tail(g, step)
    next_mode = nodes[node.machine_next].mode
    left_behind = free_after(g, node.machine_prev, next_mode) + nodes[node.machine_next].rest
    for mode in range(g.first_mode[step], g.first_mode[step + 1]):
        after, duration = anchor_of(g, mode), g.modes[mode].work
        if after == anchor_of(g, node.mode):
            continue
        banned = is_banned(g, step, after)
        waste = int(g.walk[0].thrift * (duration - node.duration))
        while max(arrival, nodes[after].end) + duration + tail + waste <= allowed.estimate:
            end = finish(g, mode, duration, max(arrival, free_after(g, after, mode)))
            before = nodes[after].machine_next
            estimate = max(left_behind, end + max(tail, rest_before(g, mode, before)))
            if estimate + waste <= allowed.estimate:
                if may_lead_to(g, node.job_next, after):
                    break
                if not may_lead_to(g, before, node.job_prev):
                    barred = banned and estimate >= g.walk[0].best
                    consider(g, step, mode, after, 0, float(estimate + waste), barred)
            if not nodes[before].duration:
                break
            after = before
