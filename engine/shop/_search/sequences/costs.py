"""The one cost that is annealed, task by task, and the score of a whole schedule."""

from ....kernels import kernel
from ..._core.records import NEVER, NONE, Order
from .cells import write
from .records import UNTIMED, State, Step

_SMOOTHING = 1 / 12


@kernel
def urgency_of(s: State, task: int) -> float:
    """What it would cost if a task of the current schedule ended one tick later."""
    number, end, weights = s.steps[task].order, s.steps[task].end, s.weights[0]
    if number == NONE:
        return 0.0
    order = s.shop.orders[number]
    weight = weights.completion + weights.tardiness * (end >= order.due)
    return weight * order.weight + s.guide[0].past_target * (end >= s.guide[0].target)


@kernel
def add_costs(s: State, task: int) -> None:
    """Add what a task that has just been timed costs to the trial."""
    trial, timing, own, weights = s.trial[0], s.timings[task], s.model.tasks[task], s.weights[0]
    if timing.changeover:
        changeover = s.shop.changeovers[timing.changeover]
        trial.cost += (
            weights.changeover * changeover.time + weights.changeover_cost * changeover.cost
        )
    trial.cost += (
        s.guide[0].fault * timing.fault
        + weights.machine_cost * timing.machine_cost
        + weights.energy_cost * timing.energy_cost
    )
    step = s.steps[task]
    note_end(
        s, step, timing.end, 0 if s.notes[task].moved == trial.number else timing.end - step.end
    )
    if own.order != NONE:
        add_order_costs(s, own.order, timing.first, timing.end)


@kernel
def note_end(s: State, step: Step, end: int, delay: int) -> None:
    trial = s.trial[0]
    trial.makespan = max(trial.makespan, end + step.tail)
    trial.changed_at = trial.count if end != step.end else trial.changed_at
    trial.drift += _SMOOTHING * (delay - trial.drift)


@kernel
def add_order_costs(s: State, number: int, first: int, end: int) -> None:
    trial = s.trial[0]
    cell = s.model.order_cells + 2 * number
    if end > s.cells[cell]:
        trial.cost += _cost_of_end(s, number, end)
        if s.cells[cell] != UNTIMED:
            trial.cost -= _cost_of_end(s, number, s.cells[cell])
        write(s, cell, end)
    if s.weights[0].flow_time and first < s.cells[cell + 1]:
        known = s.cells[cell + 1] if s.cells[cell + 1] < NEVER else 0
        trial.cost += s.weights[0].flow_time * (known - first)
        write(s, cell + 1, first)


@kernel
def _cost_of_end(s: State, number: int, end: int) -> float:
    weights, guide, order = s.weights[0], s.guide[0], s.shop.orders[number]
    cost = (weights.completion * order.weight + weights.flow_time) * end
    if end > order.due:
        cost += weights.tardiness * order.weight * (end - order.due) + weights.late_jobs
    elif order.due < NEVER:
        cost += weights.earliness * order.early_weight * (order.due - end)
    return cost + guide.past_target * max(0, end - guide.target)


@kernel
def take_score(s: State) -> None:
    """Of the current schedule. It also marks the critical paths."""
    course, faults = s.course[0], 0.0
    course.is_all_critical = 1
    changeover, changeover_cost, machine_cost, energy_cost = 0, 0.0, 0.0, 0.0
    for task in range(len(s.kept)):
        timing = s.kept[task]
        changeover += s.shop.changeovers[timing.changeover].time
        changeover_cost += s.shop.changeovers[timing.changeover].cost
        machine_cost += timing.machine_cost
        energy_cost += timing.energy_cost
        if timing.fault:
            faults += timing.fault
            _mark_path(s, task)
    makespan, late_jobs, flow_time, tardiness, completion, earliness = 0, 0, 0, 0.0, 0.0, 0.0
    for number in range(len(s.shop.orders)):
        order = s.shop.orders[number]
        first, end, last = _extent(s, order)
        if end > -NEVER:
            makespan, flow_time = max(makespan, end), flow_time + end - first
            completion += order.weight * end
            late_jobs += end > order.due
            tardiness += order.weight * max(0, end - order.due)
            earliness += order.early_weight * max(0, order.due - end) * (order.due < NEVER)
        if last != NONE and not faults and _is_costly(s, order, end):
            _mark_path(s, last)
    s.score[0] = faults
    for index in range(len(s.shop.terms)):
        term = s.shop.terms[index]
        s.score[index + 1] = (
            term.makespan * makespan
            + term.tardiness * tardiness
            + term.late_jobs * late_jobs
            + term.completion * completion
            + term.earliness * earliness
            + term.flow_time * flow_time
            + term.changeover * changeover
            + term.changeover_cost * changeover_cost
            + term.machine_cost * machine_cost
            + term.energy_cost * energy_cost
        )


@kernel
def _mark_path(s: State, task: int) -> None:
    course = s.course[0]
    course.is_all_critical = 0
    while task != NONE and s.places[task].critical_in != course.accepted:
        s.places[task].critical_in, task = course.accepted, s.kept[task].cause


@kernel
def _extent(s: State, order: Order) -> tuple[int, int, int]:
    """An order's first start and last end, and the task that ends then."""
    first, end, last = order.started, order.finished, NONE
    for task in range(order.first_task, order.last_task):
        first = min(first, s.kept[task].first)
        if s.kept[task].end >= end:
            end, last = s.kept[task].end, task
    return first, end, last


@kernel
def _is_costly(s: State, order: Order, end: int) -> bool:
    weights = s.weights[0]
    if end > order.due and weights.tardiness * order.weight + weights.late_jobs > 0:
        return True
    return end > s.guide[0].target
