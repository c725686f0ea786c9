"""Tabu steps for any cost that grows with the jobs' ends, such as weighted tardiness.

As in García-León, Dauzère-Pérès and Mati (MISTA 2015), moves come from the critical paths of the
jobs that cost something, one kind of move both resequences and reassigns, and heads and tails
together rule out cycles. Instead of estimating every move from one set of tails for each job, a
random sample of moves is timed exactly, and the first that saves anything is taken.
"""

from ....kernels import below, kernel
from ..chains import Price, Prices, clock_time, cost_of_end
from .graph import (
    Graph,
    Move,
    free_after,
    gap,
    may_lead_to,
    ready,
    relocate,
    time_backwards,
    time_forwards,
)
from .memory import anchor_of, ban_undoing, is_banned, keep_if_best

CANDIDATES = 512
_TRIALS = 20
"""The most moves that one step times."""
_REACH = 3
"""The most steps that one move passes."""
_STRIDE = 521
"""A prime above the room for candidates, so that striding visits each once."""


@kernel
def walk(g: Graph, prices: Prices, surveyed_at: list[int], steps: int) -> bool:
    """Take that many steps, or return False on coming to a schedule with no move. Critical paths
    share their beginnings, so each node has the last step at which it was surveyed."""
    first = 0
    for _ in range(steps):
        time_forwards(g, first)
        cost, makespan = _cost(g, prices)
        g.walk[0].target = makespan
        time_backwards(g, len(g.order) - 1)
        keep_if_best(g, cost)
        g.walk[0].step += 1
        count = _gather(g, prices, surveyed_at, makespan)
        if not count:
            return False
        chosen, stale = _choose(g, prices, count, cost)
        move = g.moves[chosen]
        ban_undoing(g, move)
        first = min(stale, relocate(g, move.step, move.mode, move.after)[0])
    return True


@kernel
def _end(g: Graph, price: Price) -> int:
    return g.nodes[price.step].end + price.wait


@kernel
def _cost(g: Graph, prices: Prices) -> tuple[float, int]:
    """The cost and the makespan."""
    cost, makespan = 0.0, 0
    for index in range(len(prices.ends)):
        end = _end(g, prices.ends[index])
        makespan = max(makespan, end)
        cost += cost_of_end(prices, prices.ends[index], end)
    for step in range(len(g.order) if prices.changeover and g.has_gaps else 0):
        node = g.nodes[step]
        cost += prices.changeover * gap(g, g.nodes[node.machine_prev].mode, node.mode)
    return cost + prices.makespan * clock_time(prices, makespan), makespan


@kernel
def _gather(g: Graph, prices: Prices, surveyed_at: list[int], makespan: int) -> int:
    """List moves for one costly job after another, from a random one on. Returns their count."""
    count, jobs = 0, len(prices.ends)
    offset = below(g.dice, jobs)
    for index in range(jobs):
        price = prices.ends[(offset + index) % jobs]
        end = _end(g, price)
        late = end > price.open_due and price.per_tick_late + price.if_late > 0
        if (
            late
            or price.per_tick + prices.changeover > 0
            or (end == makespan and prices.makespan > 0)
        ):
            count = _survey_path(g, surveyed_at, price.step, count)
            if count >= _TRIALS:
                break
    return count


@kernel
def _survey_path(g: Graph, surveyed_at: list[int], step: int, count: int) -> int:
    """Follow a critical path backwards. At either edge of a block, one of the two steps may pass
    the other, and any step may change machines. Returns the new count."""
    nodes, last = g.nodes, step
    while nodes[step].duration and surveyed_at[step] != g.walk[0].step and count + 2 <= CANDIDATES:
        surveyed_at[step] = g.walk[0].step
        count += _add_reassignment(g, g.moves[count], step)
        if not _is_held_up(g, step):
            step = last = nodes[step].job_prev + 0
            continue
        previous = nodes[step].machine_prev + 0
        if step == last or g.has_gaps or not _is_held_up(g, previous):
            if below(g.dice, 2):
                count += _add_advance(g, g.moves[count], step)
            else:
                count += _add_delay(g, g.moves[count], previous)
        step = previous
    return count


@kernel
def _is_held_up(g: Graph, step: int) -> bool:
    """Whether it waits for a step on its machine rather than for its job."""
    node = g.nodes[step]
    is_busy = g.nodes[node.machine_prev].duration > 0
    return is_busy and free_after(g, node.machine_prev, node.mode) > ready(g, step)


@kernel
def _add_advance(g: Graph, move: Move, step: int) -> int:
    """Move ahead of a few steps that keep it waiting. Returns the count added."""
    nodes, node = g.nodes, g.nodes[step]
    after, move.is_banned = node.machine_prev, 0
    for _ in range(1 + below(g.dice, _REACH)):
        is_in_the_mode = nodes[after].duration and free_after(g, after, node.mode) > ready(g, step)
        if not is_in_the_mode or may_lead_to(g, after, node.job_prev):
            break
        move.is_banned |= is_banned(g, step, after)
        after = nodes[after].machine_prev
    move.step, move.mode, move.after = step, node.mode, after
    return int(after != node.machine_prev)


@kernel
def _add_delay(g: Graph, move: Move, step: int) -> int:
    """Move behind a few steps that it keeps waiting. Returns the count added."""
    nodes, node = g.nodes, g.nodes[step]
    after, move.is_banned = step, 0
    for _ in range(1 + below(g.dice, _REACH)):
        passed = nodes[after].machine_next + 0
        if not nodes[passed].duration or not _is_held_up(g, passed):
            break
        if may_lead_to(g, node.job_next, passed):
            break
        move.is_banned |= is_banned(g, passed, step)
        after = passed
    move.step, move.mode, move.after = step, node.mode, after
    return int(after != step)


@kernel
def _add_reassignment(g: Graph, move: Move, step: int) -> int:
    """Move to a random other machine, at about the time when the job arrives there."""
    nodes, node = g.nodes, g.nodes[step]
    others = g.first_mode[step + 1] - g.first_mode[step] - 1
    if not others:
        return 0
    mode = g.first_mode[step] + below(g.dice, others)
    mode += mode >= node.mode
    after = anchor_of(g, mode)
    if after == anchor_of(g, node.mode):
        return 0
    move.is_banned, arrival = is_banned(g, step, after), ready(g, step)
    time = arrival + below(g.dice, node.end - arrival)
    before = nodes[after].machine_next + 0
    while nodes[before].duration and (
        nodes[before].end <= time or may_lead_to(g, before, node.job_prev)
    ):
        after, before = before, nodes[before].machine_next + 0
    move.step, move.mode, move.after = step, mode, after
    return int(not may_lead_to(g, node.job_next, after))


@kernel
def _choose(g: Graph, prices: Prices, count: int, cost: float) -> tuple[int, int]:
    """Try moves until one saves, else take the least bad that is allowed, else any.

    Also returns the rank from which the trials have left the times stale.
    """
    offset = below(g.dice, count)
    chosen, least, stale = offset, 1e300, len(g.order)
    for turn in range(min(count, _TRIALS)):
        index = (offset + turn * _STRIDE) % count
        move = g.moves[index]
        if move.is_banned:
            continue
        mode, after = g.nodes[move.step].mode + 0, g.nodes[move.step].machine_prev + 0
        first, _ = relocate(g, move.step, move.mode, move.after)
        time_forwards(g, min(stale, first))
        trial, _ = _cost(g, prices)
        stale = min(first, relocate(g, move.step, mode, after)[0])
        if trial < least:
            chosen, least = index, trial
            if trial < cost:
                break
    return chosen, stale
