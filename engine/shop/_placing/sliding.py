"""Putting a schedule back in its old order of work, with nothing earlier than it was."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .arcs import is_held, is_too_early
from .booking import remove, restore
from .placing import place
from .records import SQUEEZED, Board, Position
from .regrouping import take_off
from .settling import keep_ties
from .stays import last_stay
from .trials import best_trial

_REWINDS_PER_TASK = 50


@kernel
def slide(
    shop: Shop, board: Board, olds: list[Position], order: list[int], first: int, reassigns: bool
) -> None:
    """Take off every task from an entry of the order on, and put them back in that order: just as
    they were where that still fits, and else as soon after as can be. If it `reassigns`, a task
    that is pushed takes another machine where that gets it done sooner."""
    _clear(shop, board, order, first, len(order))
    index, rewinds = first, _REWINDS_PER_TASK * len(order)
    while index < len(order):
        task, index = order[index], index + 1
        if board.placements[task].mode != NONE or is_held(shop, board, task):
            continue
        if not put_back(shop, board, olds, task):
            _push(shop, board, task, olds[task], reassigns)
        entry = _blocked_entry(shop, board, order, index - 1) if rewinds > 0 else NONE
        if entry == NONE:
            keep_ties(shop, board, shop.tasks[task].job)
        else:
            _clear(shop, board, order, entry, index)
            index, rewinds = entry, rewinds - (index - entry)


@kernel
def _clear(shop: Shop, board: Board, order: list[int], first: int, last: int) -> None:
    for index in range(first, last):
        placed = board.placements[order[index]]
        is_whole = last == len(order) and not _has_held_member(shop, board, placed.leader)
        if placed.mode != NONE and is_whole:
            remove(shop, board, placed.leader)
        elif not is_held(shop, board, order[index]):
            take_off(shop, board, order[index])


@kernel
def _blocked_entry(shop: Shop, board: Board, order: list[int], entry: int) -> int:
    """If the task at an entry has work before it block a machine for longer, what comes next there
    has to slide too. Raises its floor, and returns its earlier entry, or NONE."""
    facts = shop.tasks[order[entry]]
    for index in range(facts.first_before, facts.last_before if board.totals[0].squeezed else 0):
        before = shop.arcs[index].before
        mode = board.placements[before].mode
        if mode == NONE or not shop.modes[mode].blocks:
            continue
        node = last_stay(board, before, shop.modes[mode].machine)
        if node == NONE:
            continue
        stay = board.bookings[node]
        victim = board.bookings[stay.next].task
        if board.bookings[stay.next].state != SQUEEZED or is_held(shop, board, victim):
            continue
        was = board.placements[victim]
        was.floor = max(was.floor, was.start + 1, stay.leaves)
        while entry >= 0 and order[entry] != victim:
            entry -= 1
        return entry
    return NONE


@kernel
def put_back(shop: Shop, board: Board, olds: list[Position], task: int) -> bool:
    """Restore the run that a task was in, if all its members are off the board and ready."""
    leader = member = olds[task].leader
    if leader == NONE:
        return False
    while member != NONE:
        was, placed = olds[member], board.placements[member]
        if is_held(shop, board, member) or was.start < placed.floor or was.end < placed.end_floor:
            return False
        if is_too_early(shop, board, member, was.mode, was.first, was.end):
            return False
        member = was.next_member
    return restore(shop, board, olds, leader)


@kernel
def _has_held_member(shop: Shop, board: Board, member: int) -> bool:
    while member != NONE and not is_held(shop, board, member):
        member = board.placements[member].next_member
    return member != NONE


@kernel
def _push(shop: Shop, board: Board, task: int, was: Position, reassigns: bool) -> None:
    facts, placed = shop.tasks[task], board.placements[task]
    placed.floor, placed.wanted_mode = max(placed.floor, was.start), was.mode
    if reassigns and facts.last_mode - facts.first_mode > 1:
        own = best_trial(shop, board, task, 0, NEVER, True)
        own_end, placed.wanted_mode = NEVER if own == NONE else board.trials[own].end, NONE
        best = best_trial(shop, board, task, 0, NEVER, True)
        if best == NONE or board.trials[best].end >= own_end:
            placed.wanted_mode = was.mode
    while not place(shop, board, task, 0, NEVER) and placed.wanted_mode != NONE:
        placed.wanted_mode = NONE
