"""Budgets. Every task, on the board or not, has the price of one of its ways set aside.

It may take another way only if the funds that are left cover the difference. So no task can spend
what a later one needs, and keeping a way is always safe.
"""

from ...kernels import kernel
from .records import Board, Shop


@kernel
def can_afford(shop: Shop, board: Board, task: int, way: int) -> bool:
    is_covered = True
    for budget in range(len(board.funds)):
        is_covered &= _extra(shop, board, task, way, budget) <= max(0, board.funds[budget])
    return is_covered


@kernel
def fund(shop: Shop, board: Board, task: int, way: int) -> None:
    """Set aside this way's price instead, whether or not the funds allow it."""
    if not board.totals[0].frugal:
        for budget in range(len(board.funds)):
            board.funds[budget] -= _extra(shop, board, task, way, budget)
        board.spots[task].funded = way


@kernel
def _extra(shop: Shop, board: Board, task: int, way: int, budget: int) -> int:
    budgets, funded = len(board.funds), board.spots[task].funded
    return shop.prices[way * budgets + budget] - shop.prices[funded * budgets + budget]
