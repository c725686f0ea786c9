"""Annealing the same graph where ending early costs too, so that steps may wait on purpose.

Each step in turn is put at its due date, or as soon after as it can be. If it is then late, it
moves earlier together with all that holds it up, for as long as that saves more than it costs.
"""

import math

from ....kernels import below, kernel, uniform
from ..._core.records import NEVER, NONE
from ..chains import Prices, clock_time, cost_of_end
from .graph import Graph, finish, free_after, ready, relocate
from .memory import anchor_of, keep_if_best

PRICE, KEPT_END, MARK, STUCK, CHANGED = range(5)
"""The room has these for each node, and then the count of marks made."""
ROOM = 5
_AROUND = 10
"""So many steps before a change are timed again too, since they may now wait longer."""


@kernel
def walk(g: Graph, prices: Prices, room: list[int], moves: int) -> bool:
    state, size = g.walk[0], len(g.order)
    cost = _time(g, prices, room, 0, size)
    _keep(g, room, cost)
    for _ in range(moves):
        step = below(g.dice, size)
        node = g.nodes[step]
        mode, after, before = node.mode + 0, node.machine_prev + 0, node.machine_next + 0
        first, last = _move(g, room, step)
        if first == NONE:
            continue
        for other in (before, node.machine_next + 0):
            room[ROOM * other + CHANGED] = 1
        state.tried += 1
        trial = _time(g, prices, room, max(0, first - _AROUND), last + 1)
        if trial - cost <= -state.temperature * math.log(uniform(g.dice)):
            state.worsened += trial > cost
            is_due = below(g.dice, 16) == 0  # for the steps further back
            cost = _time(g, prices, room, 0, size) if is_due else trial
            _keep(g, room, cost)
        else:
            relocate(g, step, mode, after)
            for other in range(size):
                g.nodes[other].end = room[ROOM * other + KEPT_END]
                room[ROOM * other + STUCK] = 0
    return True


@kernel
def _keep(g: Graph, room: list[int], cost: float) -> None:
    """It also puts the order back in order of time, so that a change reaches few ranks."""
    keep_if_best(g, cost)
    for rank in range(len(g.order)):
        step = g.order[rank]
        node = g.nodes[step]
        room[ROOM * step + KEPT_END], room[ROOM * step + STUCK] = node.end, 0
        while rank and g.nodes[g.order[rank - 1]].end > node.end:
            g.order[rank] = g.order[rank - 1]
            g.nodes[g.order[rank]].rank = rank
            rank -= 1
        g.order[rank], node.rank = step, rank


@kernel
def _may_lead_to(g: Graph, room: list[int], source: int, target: int) -> bool:
    a, b = g.nodes[source], g.nodes[target]
    fits = room[ROOM * source + KEPT_END] <= room[ROOM * target + KEPT_END] - b.duration
    return (source == target or (fits and a.rank < b.rank)) and a.duration > 0 and b.duration > 0


@kernel
def _move(g: Graph, room: list[int], step: int) -> tuple[int, int]:
    """It passes a few steps on its machine, or goes to another at about the same time. Returns the
    ranks between which the order has changed, or NONE."""
    nodes, node = g.nodes, g.nodes[step]
    mode, after = node.mode + 0, node.machine_prev + 0
    if uniform(g.dice) < 0.3:
        mode = g.first_mode[step] + below(g.dice, g.first_mode[step + 1] - g.first_mode[step])
    if anchor_of(g, mode) != anchor_of(g, node.mode):
        after = anchor_of(g, mode)
        time = room[ROOM * step + KEPT_END] + int((3 * uniform(g.dice) - 2) * node.duration)
        while nodes[nodes[after].machine_next].duration:
            if room[ROOM * nodes[after].machine_next + KEPT_END] > time:
                break
            after = nodes[after].machine_next + 0
    else:
        is_earlier = uniform(g.dice) < 0.5
        for _ in range(1 + int(-1.2 * math.log(uniform(g.dice)))):
            further = nodes[step if after == node.machine_prev else after].machine_next + 0
            if is_earlier and nodes[after].duration:
                after = nodes[after].machine_prev + 0
            elif not is_earlier and nodes[further].duration:
                after = further
        if after == node.machine_prev:
            return NONE, NONE
    before = nodes[after].machine_next + 0
    if _may_lead_to(g, room, node.job_next, after) or _may_lead_to(g, room, before, node.job_prev):
        return NONE, NONE
    return relocate(g, step, mode, after)


@kernel
def _time(g: Graph, prices: Prices, room: list[int], first: int, last: int) -> float:
    """The steps between two ranks, and the later ones that this reaches. Returns the cost."""
    for rank in range(first, len(g.order)):
        step = g.order[rank]
        node, price = g.nodes[step], room[ROOM * step + PRICE]
        is_reached = room[ROOM * step + CHANGED] == 1 or rank < last
        for other in (node.job_prev + 0, node.machine_prev + 0):
            is_reached |= (
                other < len(g.order) and g.nodes[other].end != room[ROOM * other + KEPT_END]
            )
        if not is_reached:
            continue
        room[ROOM * step + CHANGED] = 0
        start = max(ready(g, step), free_after(g, node.machine_prev, node.mode))
        node.end, room[ROOM * step + STUCK] = finish(g, node.mode, node.duration, start), 0
        node.rest = node.end - start
        if price != NONE and prices.ends[price].per_tick_early > 0:
            node.end = max(node.end, prices.ends[price].open_due - prices.ends[price].wait)
        while _saving(g, prices, room, step) > 0 and _pull(g, prices, room, step):
            pass
    cost, makespan = 0.0, 0
    for index in range(len(prices.ends)):
        end = g.nodes[prices.ends[index].step].end + prices.ends[index].wait
        cost, makespan = cost + cost_of_end(prices, prices.ends[index], end), max(makespan, end)
    return cost + prices.makespan * clock_time(prices, makespan)


@kernel
def _saving(g: Graph, prices: Prices, room: list[int], step: int) -> float:
    """If the step ended a tick earlier."""
    if room[ROOM * step + PRICE] == NONE:
        return 0.0
    price = prices.ends[room[ROOM * step + PRICE]]
    is_late = g.nodes[step].end + price.wait > price.open_due
    return price.per_tick + (price.per_tick_late if is_late else -price.per_tick_early)


@kernel
def _pull(g: Graph, prices: Prices, room: list[int], last: int) -> bool:
    """Move the step earlier with those that hold it up and, if that does not pay by itself, with
    late ones that they hold up too. Returns whether it did. A node's `rest` is its length."""
    room[len(room) - 1] += 1
    count, saving = _add_closure(g, prices, room, last, 0)
    if saving == -math.inf:
        room[ROOM * last + STUCK] = 1
        return False
    index = 0
    while index < count and saving <= 0:
        node = g.nodes[g.held[index]]
        for other in (node.job_next + 0, node.machine_next + 0):
            is_timed = g.nodes[other].duration > 0 and g.nodes[other].rank < g.nodes[last].rank
            is_new = is_timed and room[ROOM * other + MARK] != room[len(room) - 1]
            if is_new and not room[ROOM * other + STUCK] and _saving(g, prices, room, other) > 0:
                more, extra = _add_closure(g, prices, room, other, count)
                for dropped in range(count, more if extra <= 0 else count):
                    room[ROOM * g.held[dropped] + MARK] = 0
                count, saving = (more, saving + extra) if extra > 0 else (count, saving)
        index += 1
    if saving > 0:
        _shift(g, prices, room, count)
    return saving > 0


@kernel
def _add_closure(
    g: Graph, prices: Prices, room: list[int], step: int, count: int
) -> tuple[int, float]:
    """Add a step and all that hold it up to the held ones. Returns their new count, and the saving
    of those added, which is minus infinity if they cannot move."""
    mark, index, saving = room[len(room) - 1], count, 0.0
    g.held[count], room[ROOM * step + MARK] = step, mark
    count += 1
    while index < count:
        step = g.held[index]
        node, index, saving = g.nodes[step], index + 1, saving + _saving(g, prices, room, step)
        for side in range(2):
            other = node.machine_prev + 0 if side else node.job_prev + 0
            limit = free_after(g, other, node.mode) if side else ready(g, step)
            if limit < node.end - node.rest or room[ROOM * other + MARK] == mark:
                continue
            if not g.nodes[other].duration or room[ROOM * other + STUCK]:
                return count, -math.inf
            g.held[count], room[ROOM * other + MARK] = other, mark
            count += 1
    return count, saving


@kernel
def _shift(g: Graph, prices: Prices, room: list[int], count: int) -> None:
    """As far as the next step that is in the way, or the next due date."""
    mark, shift = room[len(room) - 1], NEVER
    for index in range(count):
        step = g.held[index]
        node, price = g.nodes[step], room[ROOM * step + PRICE]
        if room[ROOM * node.job_prev + MARK] != mark:
            shift = min(shift, node.end - node.rest - ready(g, step))
        if room[ROOM * node.machine_prev + MARK] != mark:
            shift = min(shift, node.end - node.rest - free_after(g, node.machine_prev, node.mode))
        if price != NONE and node.end + prices.ends[price].wait > prices.ends[price].open_due:
            shift = min(shift, node.end + prices.ends[price].wait - prices.ends[price].open_due)
    for index in range(count):
        g.nodes[g.held[index]].end -= shift
