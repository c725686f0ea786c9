"""What a board is worth: a vector of costs, in order of priority.

First comes how far it is from keeping every rule, then each term of the objective, and last a
measure of compactness, which guides a search across the objective's plateaus.
"""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop, Term
from .faults import faults
from .records import Board


@kernel
def evaluate(shop: Shop, board: Board, cost: list[float]) -> None:
    makespan, tardiness, late_jobs, completion, earliness, ends = 0, 0.0, 0, 0.0, 0.0, 0.0
    for index in range(len(shop.orders)):
        order, end = shop.orders[index], order_end(shop, board, index)
        if end > -NEVER:
            makespan = max(makespan, end)
            completion += order.weight * end
            ends += end
            if end > order.due:
                tardiness += order.weight * (end - order.due)
                late_jobs += 1
            elif order.due < NEVER:
                earliness += order.early_weight * (order.due - end)
    changeover = board.totals[0].changeover
    for index in range(len(shop.terms)):
        term = shop.terms[index]
        cost[index + 1] = (
            term.makespan * makespan
            + term.tardiness * tardiness
            + term.late_jobs * late_jobs
            + term.completion * completion
            + term.earliness * earliness
            + term.changeover * changeover
        )
        if term.flow_time:
            cost[index + 1] += term.flow_time * _flow_time(shop, board)
        if term.changes or term.machine_cost or term.energy_cost or term.changeover_cost:
            for task in range(len(shop.tasks)):
                cost[index + 1] += _cost_of_task(shop, board, term, task)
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
def has_moved(shop: Shop, board: Board, task: int) -> bool:
    facts, placed = shop.tasks[task], board.placements[task]
    if facts.baseline_start >= NEVER or placed.mode == NONE:
        return False
    machine = shop.modes[placed.mode].machine
    return placed.start != facts.baseline_start or machine != facts.baseline_machine


@kernel
def _flow_time(shop: Shop, board: Board) -> int:
    total = 0
    for index in range(len(shop.orders)):
        order = shop.orders[index]
        start = order.started
        for task in range(order.first_task, order.last_task):
            if board.placements[task].mode != NONE:
                start = min(start, board.placements[task].first)
        total += max(0, order_end(shop, board, index) - start)
    return total


@kernel
def _cost_of_task(shop: Shop, board: Board, term: Term, task: int) -> float:
    placed = board.placements[task]
    if placed.mode == NONE:
        return 0.0
    mode = shop.modes[placed.mode]
    machine_cost = mode.cost
    if placed.leader == task and mode.machine != NONE:
        is_job = shop.jobs[shop.tasks[task].job].order != NONE
        machine_cost += is_job * shop.resources[mode.machine].rate * (placed.end - placed.start)
    return (
        term.machine_cost * machine_cost
        + term.energy_cost * placed.energy_cost
        + term.changeover_cost * placed.changeover_cost
        + term.changes * has_moved(shop, board, task)
    )
