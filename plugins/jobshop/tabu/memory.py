"""What a tabu walk remembers between steps: its best schedule, its bans and its dice."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.kernels import kernel

from .graph import Graph, Indices, Move, Records

STATE = np.dtype(
    [
        ("step", np.int64),
        ("improved_at", np.int64),
        ("best", np.float64),
        ("tenure", np.int64),  # a ban lasts this many steps at least, and at most twice as many
        ("thrift", np.float64),  # what a tick of extra work adds to a reassignment's estimate
        ("dice", np.int64),
    ]
)
BAN_SLOTS = 2**15
"""Bans are hashed. Few are in force at once, and a collision only bans a move too many."""
_LONG_BAN, _LONG_BAN_ODDS = 100, 20
"""Short bans search closely but let a walk go round in circles, which a rare long one breaks."""


class Memory(NamedTuple):
    state: Records
    """One record."""
    bans: NDArray[np.int64]
    """The step until which an operation may not precede another, or join a machine's anchor."""
    best_order: Indices
    best_modes: Indices
    best_starts: NDArray[np.int64]


@kernel
def roll(state: Records, sides: int) -> int:
    """A random number below `sides`, from the 48-bit linear congruential generator of POSIX."""
    state[0].dice = (state[0].dice * 0x5DEECE66D + 11) & (2**48 - 1)
    number: int = ((state[0].dice >> 17) * sides) >> 31
    return number


@kernel
def slot(first: int, second: int) -> np.uint32:
    return np.uint32((np.int64(first) * 40503 + np.int64(second)) & (BAN_SLOTS - 1))


@kernel
def ban_undoing(graph: Graph, memory: Memory, move: Move) -> None:
    """Ban what a move is about to give up: its machine, or each order that it reverses."""
    nodes, state = graph.nodes, memory.state[0]
    node = nodes[move.operation]
    until = state.step + state.tenure + roll(memory.state, state.tenure + 1)
    if roll(memory.state, _LONG_BAN_ODDS) == 0:
        until += roll(memory.state, _LONG_BAN)
    if move.mode != node.mode:
        memory.bans[slot(move.operation, graph.modes[node.mode].anchor)] = until
    elif nodes[move.after].rank > node.rank:
        passed = node.machine_next
        while passed != nodes[move.after].machine_next:
            memory.bans[slot(move.operation, passed)] = until
            passed = nodes[passed].machine_next
    else:
        passed = node.machine_prev
        while passed != move.after:
            memory.bans[slot(passed, move.operation)] = until
            passed = nodes[passed].machine_prev


@kernel
def keep_if_best(graph: Graph, memory: Memory, cost: float) -> None:
    state = memory.state[0]
    if cost < state.best:
        state.best, state.improved_at = cost, state.step
        for index in range(len(graph.order)):
            memory.best_order[index] = graph.order[index]
            memory.best_modes[index] = graph.nodes[index].mode
            memory.best_starts[index] = graph.nodes[index].end - graph.nodes[index].duration
