"""How far a board is from keeping every rule."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Arc, Shop
from .arcs import excess_wait, slack
from .levels import next_breach
from .records import SOUND, Board

_FAULT = 1e6
"""What a broken rule counts for, in ticks past a deadline."""


@kernel
def faults(shop: Shop, board: Board) -> float:
    """Zero exactly when the board is a valid schedule."""
    total = _FAULT * (board.totals[0].squeezed + board.totals[0].unprepared)
    for job in range(len(shop.jobs)):
        total += _FAULT if board.holds[job].refused else 0.0
    for task in range(len(shop.tasks)):
        total += _own_fault(shop, board, task)
        if board.placements[task].anchored:
            total += _arc_faults(shop, board, task)
    for budget in range(len(board.funds)):
        total += _FAULT - board.funds[budget] if board.funds[budget] < 0 else 0.0
    for index in range(len(board.fragile)):
        total += _arc_fault(shop, board, board.fragile[index])
    for level in range(len(shop.levels)):
        total += _level_fault(shop, board, level)
    return total


@kernel
def task_faults(shop: Shop, board: Board, task: int) -> float:
    """Of the broken rules that it is part of."""
    total, mode = time_faults(shop, board, task), board.placements[task].mode
    total += _FAULT if board.holds[shop.tasks[task].job].refused else 0.0
    if mode != NONE:
        for index in range(shop.modes[mode].first_flow, shop.modes[mode].last_flow):
            total += _level_fault(shop, board, shop.flows[index].level)
        total += _FAULT if unsound_stay(board, task) != NONE else 0.0
    return total


@kernel
def time_faults(shop: Shop, board: Board, task: int) -> float:
    """Of its window, its deadline and its arcs, or for not being placed."""
    return _own_fault(shop, board, task) + _arc_faults(shop, board, task)


@kernel
def unsound_stay(board: Board, task: int) -> int:
    """One of a placed task's own stays that is not sound, or NONE."""
    totals = board.totals[0]
    node = board.placements[task].chain if totals.squeezed or totals.unprepared else NONE
    while node != NONE and board.bookings[node].state == SOUND:
        node = board.bookings[node].sibling
    return node


@kernel
def _own_fault(shop: Shop, board: Board, task: int) -> float:
    facts, placed = shop.tasks[task], board.placements[task]
    if placed.mode == NONE:
        return 2 * _FAULT
    off_pin = abs(placed.start - facts.pinned) if facts.pinned < NEVER else 0
    return max(0, placed.first - facts.latest, placed.end - facts.deadline, off_pin)


@kernel
def _arc_faults(shop: Shop, board: Board, task: int) -> float:
    total = 0.0
    for index in range(shop.tasks[task].first_before, shop.tasks[task].last_after):
        total += _arc_fault(shop, board, shop.arcs[index])
    return total


@kernel
def _arc_fault(shop: Shop, board: Board, arc: Arc) -> float:
    excess = max(-slack(shop, board, arc), excess_wait(board, arc))
    return _FAULT + excess if excess > 0 else 0.0


@kernel
def _level_fault(shop: Shop, board: Board, level: int) -> float:
    total, time = 0.0, shop.now
    while time < NEVER:
        start, time, excess = next_breach(shop, board, level, time)
        total += _FAULT + min(time - start, _FAULT) + abs(excess) if excess else 0.0
    return total
