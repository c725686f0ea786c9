"""Tabu steps for the makespan, where a step also needs a partner: a worker, or a pool of one.

A few steps of a critical path are each taken out of the graph in turn. With the heads and tails of
what is left, the longest path through any new place on a machine and with a partner is exact, as
in Dauzère-Pérès, Roux and Lasserre (1998). A step that has moved then rests for a while.
"""

from ....kernels import below, kernel
from ..._core.records import NONE
from .graph import (
    Graph,
    finish,
    free_after,
    job_tail,
    may_lead_to,
    ready,
    rest_before,
    with_tail,
)
from .memory import ALLOWED, BANNED, anchor_of, ban, consider, final_step, is_banned, keep_if_best

_SAMPLE = 5


@kernel
def walk(g: Graph, places: list[int], steps: int) -> bool:
    """Take that many steps, or return False on coming to a schedule with no move. `places` has room
    for a critical path, and then two numbers for each resource."""
    size = len(g.order)
    _time(g, 0, size - 1, NONE)
    for _ in range(steps):
        final = final_step(g)
        makespan = g.nodes[final].end + g.nodes[final].wait_after
        if keep_if_best(g, float(makespan)) and g.has_calendars:
            g.walk[0].target = makespan
            _time(g, size, size - 1, NONE)
        for index in range(2):
            g.moves[index].estimate, g.moves[index].ties = 1e300, 0
        length, tried = _critical_path(g, final, places), 0
        first, last = size, -1
        for left in range(length, 0, -1):
            index = below(g.dice, left)
            step, places[index] = places[index], places[left - 1]
            is_resting = is_banned(g, step, step)
            if tried < _SAMPLE and not (is_resting and (tried or left > 1)):
                rank = g.nodes[step].rank + 0
                _survey(g, step, places, min(first, rank), max(last, rank))
                first, last, tried = rank, rank, tried + 1
        move = g.moves[ALLOWED if g.moves[ALLOWED].ties else BANNED]
        g.walk[0].step += 1
        if move.ties:
            walk = g.walk[0]
            ban(g, move.step, move.step, walk.step + below(g.dice, 2 + length * walk.tenure // 10))
            low, high = _reinsert(g, move.step, move.mode, move.after, move.beside)
            first, last = min(first, low), max(last, high)
        elif length <= _SAMPLE and below(g.dice, 20) == 0:
            return False
        _time(g, first, last, NONE)
    return True


@kernel
def _time(g: Graph, first: int, last: int, absent: int) -> None:
    """Forwards from one rank and backwards from another. The `absent` step takes no time."""
    nodes, links = g.nodes, g.links
    for rank in range(first, len(g.order)):
        step = g.order[rank]
        node = nodes[step]
        start = max(free_after(g, node.machine_prev, node.mode), nodes[links[step].previous].end)
        start = max(start, ready(g, step))
        node.end = ready(g, step) if step == absent else finish(g, node.mode, node.duration, start)
    for rank in range(last, -1, -1):
        step = g.order[rank]
        node = nodes[step]
        tail = max(rest_before(g, node.mode, node.machine_next), nodes[links[step].next].rest)
        tail = max(tail, job_tail(g, step))
        node.rest = (
            job_tail(g, step) if step == absent else with_tail(g, node.mode, node.duration, tail)
        )


@kernel
def _critical_path(g: Graph, step: int, path: list[int]) -> int:
    length = 0
    while g.nodes[step].duration:
        path[length], node = step, g.nodes[step]
        length += 1
        beside = g.links[step].previous + 0
        by_job = 3 * ready(g, step) + below(g.dice, 3)
        by_machine = 3 * free_after(g, node.machine_prev, node.mode) + below(g.dice, 3)
        if 3 * g.nodes[beside].end + 1 > max(by_job, by_machine):
            step = beside
        else:
            step = node.machine_prev + 0 if by_machine > by_job else node.job_prev + 0
    return length


@kernel
def _unlink(g: Graph, step: int) -> None:
    node, link = g.nodes[step], g.links[step]
    g.nodes[node.machine_prev].machine_next = node.machine_next
    g.nodes[node.machine_next].machine_prev = node.machine_prev
    if g.modes[node.mode].partner != NONE:
        g.links[link.previous].next, g.links[link.next].previous = link.next, link.previous


@kernel
def _link(g: Graph, step: int, mode: int, after: int, beside: int) -> None:
    node, link = g.nodes[step], g.links[step]
    node.mode, node.duration = mode, g.modes[mode].work
    node.machine_prev, node.machine_next = after, g.nodes[after].machine_next
    g.nodes[after].machine_next = g.nodes[node.machine_next].machine_prev = step
    link.previous = link.next = len(g.nodes) - 1
    if g.modes[mode].partner != NONE:
        link.previous, link.next = beside, g.links[beside].next
        g.links[beside].next = g.links[link.next].previous = step


@kernel
def _reinsert(g: Graph, step: int, mode: int, after: int, beside: int) -> tuple[int, int]:
    """Returns the ranks from which to time forwards and backwards."""
    nodes, node, link = g.nodes, g.nodes[step], g.links[step]
    _unlink(g, step)
    _link(g, step, mode, after, beside)
    low = high = node.rank + 0
    earliest, latest = -1, len(g.order)
    for other in (after, link.previous + 0):
        earliest = max(earliest, nodes[other].rank) if nodes[other].duration else earliest
    for other in (node.machine_next + 0, link.next + 0):
        latest = min(latest, nodes[other].rank) if nodes[other].duration else latest
    if earliest > low or latest < low:
        _sort(g, min(low, latest), max(high, earliest))
    return min(low, latest), max(high, earliest)


@kernel
def _sort(g: Graph, low: int, high: int) -> None:
    """Mend the order between two ranks: each pass takes the steps whose predecessors are taken."""
    nodes, count = g.nodes, high - low + 1
    for index in range(count):
        g.held[index] = g.order[low + index]
        nodes[g.held[index]].rank = -1
    while count:
        left = 0
        for index in range(count):
            step = g.held[index]
            node = nodes[step]
            ranks = nodes[node.job_prev].rank | nodes[node.machine_prev].rank
            if ranks | nodes[g.links[step].previous].rank < 0:
                g.held[left] = step
                left += 1
            else:
                g.order[low], node.rank = step, low
                low += 1
        count = left


@kernel
def _survey(g: Graph, step: int, places: list[int], first: int, last: int) -> None:
    """Consider the best places in each mode. The times are stale from those ranks on, and are left
    so from the step's own."""
    node, link, size = g.nodes[step], g.links[step], len(g.order)
    was, was_after, was_beside = node.mode + 0, node.machine_prev + 0, link.previous + 0
    _unlink(g, step)
    _time(g, first, last, step)
    arrival, tail, allowed = ready(g, step), job_tail(g, step), g.moves[ALLOWED]
    places[len(places) - 1] += 1
    for mode in range(g.first_mode[step], g.first_mode[step + 1]):
        duration, partner = g.modes[mode].work, g.modes[mode].partner
        waste = g.walk[0].thrift * (duration - node.duration)
        if arrival + duration + tail + waste > allowed.estimate:
            break
        after = _first_place(g, step, places, anchor_of(g, mode), True)
        beside = len(g.nodes) - 1
        if partner != NONE:
            beside = _first_place(g, step, places, size + partner, False)
        while True:
            before, behind = g.nodes[after].machine_next + 0, g.links[beside].next + 0
            start = max(arrival, free_after(g, after, mode), g.nodes[beside].end)
            end = finish(g, mode, duration, start)
            if end + tail + waste > allowed.estimate or _must_follow(
                g, node.job_next, after, beside
            ):
                break
            by_machine, by_partner = rest_before(g, mode, before), g.nodes[behind].rest
            estimate = end + max(tail, by_machine, by_partner) + waste
            is_same = mode == was and after == was_after and beside == was_beside
            is_wanted = estimate <= allowed.estimate and not is_same
            if is_wanted and not (may_lead_to(g, before, beside) or may_lead_to(g, behind, after)):
                consider(g, step, mode, after, beside, estimate, False)
            if max(by_machine, by_partner) <= tail and not (is_same or g.has_gaps):
                break
            if g.nodes[before].duration and by_machine >= by_partner:
                after = before
            elif g.nodes[behind].duration:
                beside = behind
            else:
                break
    _link(g, step, was, was_after, was_beside)


@kernel
def _must_follow(g: Graph, job_next: int, after: int, beside: int) -> bool:
    return may_lead_to(g, job_next, after) or may_lead_to(g, job_next, beside)


@kernel
def _first_place(g: Graph, step: int, places: list[int], anchor: int, is_machine: bool) -> int:
    """The last node of a sequence that has ended when the step arrives. No later one can lead to
    the step before it in its job. It is looked up once in a survey."""
    slot = len(g.order) + 2 * (anchor - len(g.order))
    if places[slot] != places[len(places) - 1]:
        node, arrival = anchor, ready(g, step)
        while True:
            other = g.nodes[node].machine_next + 0 if is_machine else g.links[node].next + 0
            if other == anchor or g.nodes[other].end > arrival:
                break
            if may_lead_to(g, g.nodes[step].job_next, other):
                break
            node = other
        places[slot], places[slot + 1] = places[len(places) - 1], node
    return places[slot + 1]
