"""Budgets. Every task, on the board or not, has the price of one of its modes set aside.

It may take another mode only if the funds that are left cover the difference. So no task can spend
what a later one needs, and keeping a mode is always safe.
"""

from ...kernels import kernel
from .._core.records import Shop
from .records import Board


@kernel
def can_afford(shop: Shop, board: Board, task: int, mode: int) -> bool:
    is_covered = True
    for budget in range(len(board.funds)):
        is_covered &= _extra(shop, board, task, mode, budget) <= max(0, board.funds[budget])
    return is_covered


@kernel
def fund(shop: Shop, board: Board, task: int, mode: int) -> None:
    """Set aside this mode's price instead, whether or not the funds allow it."""
    if not board.totals[0].frugal:
        for budget in range(len(board.funds)):
            board.funds[budget] -= _extra(shop, board, task, mode, budget)
        board.placements[task].funded = mode


@kernel
def _extra(shop: Shop, board: Board, task: int, mode: int, budget: int) -> int:
    budgets, funded = len(board.funds), board.placements[task].funded
    return shop.spending[mode * budgets + budget] - shop.spending[funded * budgets + budget]
