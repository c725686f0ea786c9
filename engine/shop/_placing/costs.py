"""What a board is worth: a vector of costs, in order of priority.

First comes how far it is from keeping every rule, then each term of the objective, and last a
measure of compactness, which guides a search across the objective's plateaus.
"""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Arc, Shop
from .records import Board

_FAULT = 1e6
"""What a broken rule counts for, in ticks past a deadline."""


@kernel
def evaluate(shop: Shop, board: Board, cost: list[float]) -> None:
    makespan, tardiness, late_jobs, completion, ends = 0, 0.0, 0, 0.0, 0.0
    for index in range(len(shop.orders)):
        order, end = shop.orders[index], order_end(shop, board, index)
        if end > -NEVER:
            makespan = max(makespan, end)
            completion += order.weight * end
            ends += end
            if end > order.due:
                tardiness += order.weight * (end - order.due)
                late_jobs += 1
    changeover, changes, shifts = board.totals[0].changeover, -1, 0.0
    for index in range(len(shop.terms)):
        term = shop.terms[index]
        if term.changes and changes < 0:
            changes, shifts = _changes(shop, board)
        cost[index + 1] = (
            term.makespan * makespan
            + term.tardiness * tardiness
            + term.late_jobs * late_jobs
            + term.completion * completion
            + term.changeover * changeover
            + term.changes * changes
            + term.shifts * shifts
        )
    cost[0] = faults(shop, board)
    cost[len(shop.terms) + 1] = ends + 4.0 * changeover


@kernel
def order_end(shop: Shop, board: Board, index: int) -> int:
    order = shop.orders[index]
    end = order.finished
    for task in range(order.first_task, order.last_task):
        if board.placements[task].mode != NONE:
            end = max(end, board.placements[task].end)
    return end


@kernel
def is_late(shop: Shop, board: Board, task: int) -> bool:
    """Whether its order is."""
    order = shop.jobs[shop.tasks[task].job].order
    return order != NONE and order_end(shop, board, order) > shop.orders[order].due


@kernel
def faults(shop: Shop, board: Board) -> float:
    """Zero exactly when the board is a valid schedule."""
    total = _FAULT * board.totals[0].squeezed
    for job in range(len(shop.jobs)):
        total += _FAULT if board.holds[job].refused else 0.0
    for task in range(len(shop.tasks)):
        total += _own_fault(shop, board, task)
        if board.placements[task].anchored:
            total += _faults_before(shop, board, task)
    for budget in range(len(board.funds)):
        total += _FAULT - board.funds[budget] if board.funds[budget] < 0 else 0.0
    for index in range(len(board.fragile)):
        total += _arc_fault(board, board.fragile[index])
    return total


@kernel
def is_at_fault(shop: Shop, board: Board, task: int) -> bool:
    """Whether it is part of a broken rule, changeovers aside."""
    facts = shop.tasks[task]
    total = _own_fault(shop, board, task) + board.holds[facts.job].refused
    for index in range(facts.first_before, facts.last_after):
        total += _arc_fault(board, shop.arcs[index])
    return total > 0


@kernel
def _own_fault(shop: Shop, board: Board, task: int) -> float:
    facts, placed = shop.tasks[task], board.placements[task]
    if placed.mode == NONE:
        return 2 * _FAULT
    return max(0, placed.start - facts.latest, placed.end - facts.deadline)


@kernel
def _faults_before(shop: Shop, board: Board, task: int) -> float:
    total = 0.0
    for index in range(shop.tasks[task].first_before, shop.tasks[task].last_before):
        total += _arc_fault(board, shop.arcs[index])
    return total


@kernel
def _arc_fault(board: Board, arc: Arc) -> float:
    before, after = board.placements[arc.before], board.placements[arc.after]
    if before.mode == NONE or after.mode == NONE:
        return 0.0
    wait = after.start - before.end
    excess = max(arc.min_wait - wait, wait - arc.max_wait)
    return _FAULT + excess if excess > 0 else 0.0


@kernel
def has_moved(shop: Shop, board: Board, task: int) -> bool:
    facts, placed = shop.tasks[task], board.placements[task]
    if facts.baseline_start >= NEVER or placed.mode == NONE:
        return False
    return (
        placed.start != facts.baseline_start
        or shop.modes[placed.mode].machine != facts.baseline_machine
    )


@kernel
def squared_shift(shop: Shop, board: Board, task: int) -> float:
    return float(board.placements[task].start - shop.tasks[task].baseline_start) ** 2


@kernel
def _changes(shop: Shop, board: Board) -> tuple[int, float]:
    changes, shifts = 0, 0.0
    for task in range(len(shop.tasks)):
        if has_moved(shop, board, task):
            changes, shifts = changes + 1, shifts + squared_shift(shop, board, task)
    return changes, shifts
