"""What a tabu walk remembers between steps: its bans and its best schedule."""

from ....kernels import below, kernel
from .graph import Graph, Move

BAN_SLOTS = 2**15
"""Bans are hashed. Few are in force at once, and a collision only bans a move too many."""
ALLOWED, BANNED = 0, 1
"""The two choices of a step: the best move allowed, and failing that a random banned one."""
_LONG_BAN, _LONG_BAN_ODDS = 100, 20
"""Short bans search closely but let a walk go round in circles, which a rare long one breaks."""


@kernel
def is_banned(g: Graph, first: int, second: int) -> bool:
    """Whether a step may not come before another, or join the machine of an anchor."""
    return g.bans[_slot(first, second)] > g.walk[0].step


@kernel
def ban(g: Graph, first: int, second: int, until: int) -> None:
    g.bans[_slot(first, second)] = until


@kernel
def _slot(first: int, second: int) -> int:
    return (first * 40503 + second) & (BAN_SLOTS - 1)


@kernel
def end_of_ban(g: Graph) -> int:
    walk = g.walk[0]
    until = walk.step + walk.tenure + below(g.dice, walk.tenure + 1)
    return until + below(g.dice, _LONG_BAN) if below(g.dice, _LONG_BAN_ODDS) == 0 else until


@kernel
def anchor_of(g: Graph, mode: int) -> int:
    return len(g.order) + g.modes[mode].machine


@kernel
def ban_undoing(g: Graph, move: Move) -> None:
    """Ban what a move is about to give up: its machine, or each order that it reverses."""
    nodes, node, until = g.nodes, g.nodes[move.step], end_of_ban(g)
    if move.mode != node.mode:
        ban(g, move.step, anchor_of(g, node.mode), until)
    elif nodes[move.after].duration and nodes[move.after].rank > node.rank:
        passed = node.machine_next
        while passed != nodes[move.after].machine_next:
            ban(g, move.step, passed, until)
            passed = nodes[passed].machine_next
    else:
        passed = node.machine_prev
        while passed != move.after:
            ban(g, passed, move.step, until)
            passed = nodes[passed].machine_prev


@kernel
def consider(
    g: Graph, step: int, mode: int, after: int, beside: int, estimate: float, barred: bool
) -> None:
    """Draw evenly among equally good moves."""
    choice = g.moves[ALLOWED]
    if barred:
        choice = g.moves[BANNED]
    elif estimate > choice.estimate:
        return
    elif estimate < choice.estimate:
        choice.estimate, choice.ties = estimate, 0
    choice.ties += 1
    if choice.ties == 1 or below(g.dice, choice.ties) == 0:
        choice.step, choice.mode, choice.after, choice.beside = step, mode, after, beside


@kernel
def final_step(g: Graph) -> int:
    """The last step of a job that ends last."""
    final, makespan, ties = g.last_steps[0], 0, 0
    for index in range(len(g.last_steps)):
        step = g.last_steps[index]
        end = g.nodes[step].end + g.nodes[step].wait_after
        if end >= makespan:
            ties, makespan = ties + 1 if end == makespan else 1, end
            if ties == 1 or below(g.dice, ties) == 0:
                final = step
    return final


@kernel
def keep_if_best(g: Graph, cost: float) -> bool:
    walk = g.walk[0]
    if cost >= walk.best:
        return False
    walk.best, walk.improved_at = cost, walk.step
    for index in range(len(g.order)):
        g.best_order[index], g.best_modes[index] = g.order[index], g.nodes[index].mode
        g.best_starts[index] = g.nodes[index].end - g.nodes[index].duration
    return True
