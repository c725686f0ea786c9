"""What a board is worth: a vector of costs, in order of priority.

First comes how far it is from keeping every rule, then each term of the objective, and last a
measure of compactness, which guides a search across the objective's plateaus.
"""

from ...kernels import kernel
from .records import NEVER, NONE, Arc, Board, Shop

_FAULT = 1e6
"""What a task left out counts for, in ticks of lateness."""


@kernel
def evaluate(shop: Shop, board: Board, cost: list[float]) -> None:
    makespan, tardiness, late_jobs, completion, ends = 0, 0.0, 0, 0.0, 0.0
    for job in range(len(shop.orders)):
        order, end = shop.orders[job], order_end(shop, board, job)
        if order.counts and end > -NEVER:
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
def order_end(shop: Shop, board: Board, job: int) -> int:
    order = shop.orders[job]
    end = order.finished
    for task in range(order.first_task, order.last_task):
        if board.spots[task].way != NONE:
            end = max(end, board.spots[task].end)
    return end


@kernel
def faults(shop: Shop, board: Board) -> float:
    """Zero exactly when the board is a valid schedule."""
    total = _FAULT * board.totals[0].squeezed
    for job in range(len(shop.orders)):
        total += order_faults(shop, board, job)
    for index in range(len(shop.fragile)):
        total += _arc_fault(board, shop.fragile[index])
    return total


@kernel
def order_faults(shop: Shop, board: Board, job: int) -> float:
    order = shop.orders[job]
    total = _FAULT if board.holds[job].refused else 0.0
    for task in range(order.first_task, order.last_task):
        spot = board.spots[task]
        if spot.way == NONE:
            total += 2 * _FAULT
        else:
            total += max(0, spot.start - shop.tasks[task].latest, spot.end - order.deadline)
        if spot.anchored:
            for index in range(shop.tasks[task].first_before, shop.tasks[task].last_before):
                total += _arc_fault(board, shop.arcs[index])
    return total


@kernel
def _arc_fault(board: Board, arc: Arc) -> int:
    before, after = board.spots[arc.before], board.spots[arc.after]
    if before.way == NONE or after.way == NONE:
        return 0
    wait = after.start - before.end
    return max(0, arc.min_wait - wait, wait - arc.max_wait)


@kernel
def has_moved(shop: Shop, board: Board, task: int) -> bool:
    facts, spot = shop.tasks[task], board.spots[task]
    if facts.baseline_start >= NEVER or spot.way == NONE:
        return False
    return spot.start != facts.baseline_start or shop.ways[spot.way].lane != facts.baseline_lane


@kernel
def squared_shift(shop: Shop, board: Board, task: int) -> float:
    return float(board.spots[task].start - shop.tasks[task].baseline_start) ** 2


@kernel
def _changes(shop: Shop, board: Board) -> tuple[int, float]:
    changes, shifts = 0, 0.0
    for task in range(len(shop.tasks)):
        if has_moved(shop, board, task):
            changes, shifts = changes + 1, shifts + squared_shift(shop, board, task)
    return changes, shifts
