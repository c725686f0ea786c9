"""Putting a schedule back in its old order of work, with nothing earlier than it was."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .booking import book, restore, unbook
from .placing import best_trial, is_held, keep_ties, ready_time
from .records import Board, Former


@kernel
def sweep(shop: Shop, board: Board, olds: list[Former], first: int) -> None:
    """Take off every task from an entry on, and put them back leftmost first: just as they were
    where that still fits, and else as soon after as can be."""
    for index in range(first, len(olds)):
        if not is_held(shop, board, olds[index].task):
            unbook(shop, board, olds[index].task)
    for index in range(first, len(olds)):
        was = olds[index]
        if is_held(shop, board, was.task):
            continue
        ready = ready_time(shop, board, was.task)
        if was.chain == NONE or ready > was.start or not restore(shop, board, was):
            _shift(shop, board, was, max(ready, was.start))
        keep_ties(shop, board, shop.tasks[was.task].job)


@kernel
def _shift(shop: Shop, board: Board, was: Former, earliest: int) -> None:
    """On its own machine, unless another gets it done sooner."""
    placed = board.placements[was.task]
    placed.floor, placed.wanted_mode = earliest, was.mode
    own = best_trial(shop, board, was.task, earliest, NEVER)
    own_end = NEVER if own == NONE else board.trials[own].end
    placed.wanted_mode = NONE
    best = best_trial(shop, board, was.task, earliest, NEVER)
    if own != NONE and (best == NONE or board.trials[best].end >= own_end):
        placed.wanted_mode = was.mode
        best = best_trial(shop, board, was.task, earliest, NEVER)
    if best != NONE:
        book(shop, board, board.trials[best])
    placed.wanted_mode = NONE
