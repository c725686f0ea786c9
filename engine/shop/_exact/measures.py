"""The objective in the model. A measure may overstate its value, which minimising undoes."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ..._objective import Number
from .._core.records import NEVER, NONE, Order
from .._plan import Job, Key, Pin
from .energy import energy_cost
from .functions import Expression
from .model import Model, in_series
from .size import scale_of


def term_of(model: Model, term: Mapping[str, Number]) -> tuple[LinearExpr, int]:
    """A term of the objective in whole numbers, and the factor that makes it so."""
    scale = scale_of(model.core.plan, term)
    parts = [
        (int(scale * weight * factor), quantity)
        for measure, weight in term.items()
        for factor, quantity in _measure(model, measure)
    ]
    return LinearExpr.weighted_sum([part[1] for part in parts], [part[0] for part in parts]), scale


def _measure(model: Model, name: str) -> Iterable[tuple[Number, Expression]]:
    """The measure as a weighted sum."""
    plan = model.core.plan
    orders: list[tuple[Job, Order]] = [
        (plan.jobs[job], order)
        for job, order in zip(model.core.orders, model.shop.orders, strict=True)
        if plan.jobs[job].operations
    ]
    dated = [(job, order) for job, order in orders if order.due < NEVER]
    match name:
        case "makespan":
            return [(1, _makespan(model, [order for _, order in orders]))]
        case "completion":
            return [(job.weight, _end(model, order)) for job, order in orders]
        case "tardiness":
            return [(job.weight, _off_due(model, order, 1)) for job, order in dated]
        case "earliness":
            return [(job.early_weight, _off_due(model, order, -1)) for job, order in dated]
        case "late jobs":
            return [(1, _is_late(model, order)) for _, order in dated]
        case "flow time":
            return [(1, _flow_time(model, order)) for _, order in orders]
    return _cost(model, name)


def _cost(model: Model, name: str) -> Iterable[tuple[Number, Expression]]:
    """A measure that does not go by the ends of the orders."""
    match name:
        case "changeover":
            return [part for machine in model.changeovers for part in machine.times]
        case "changeover cost":
            return [part for machine in model.changeovers for part in machine.costs]
        case "machine cost":
            return _machine_cost(model)
        case "energy cost":
            return energy_cost(model)
        case "changes":
            return [
                (1, _has_left(model, key, was)) for key, was in model.core.plan.baseline.items()
            ]
        case "labour cost":
            return []
    raise ValueError(f"the model has no measure {name}")


def _end(model: Model, order: Order) -> Expression:
    """What is finished ended before any task can."""
    has_tasks = order.first_task < order.last_task
    return model.last_end(order.first_task, order.last_task) if has_tasks else order.finished


def _hint(model: Model, variable: IntVar, orders: list[Order], value: Callable[[int], int]) -> None:
    """By the last end of the orders. CP-SAT improves much sooner on a hint that is complete."""
    if model.hinted_ends and orders:
        ends = [end for o in orders for end in model.hinted_ends[o.first_task : o.last_task]]
        model.cp.add_hint(variable, value(max(*ends, *(o.finished for o in orders), -NEVER)))


def _makespan(model: Model, orders: list[Order]) -> IntVar:
    makespan = model.cp.new_int_var(0, max(0, model.hours.end), "")
    for order in orders:
        model.cp.add(makespan >= _end(model, order))
    _hint(model, makespan, orders, lambda end: max(0, end))
    return makespan


def _off_due(model: Model, order: Order, sign: int) -> IntVar:
    """By how much it is late or, with a sign of -1, early."""
    furthest = model.hours.end if sign > 0 else min(order.started, model.shop.now)
    amount = model.cp.new_int_var(0, max(0, sign * (furthest - order.due)), "")
    model.cp.add(amount >= sign * (_end(model, order) - order.due))
    _hint(model, amount, [order], lambda end: max(0, sign * (end - order.due)))
    return amount


def _is_late(model: Model, order: Order) -> IntVar:
    late = model.cp.new_bool_var("")
    model.cp.add(_end(model, order) <= order.due).only_enforce_if(~late)
    _hint(model, late, [order], lambda end: int(end > order.due))
    return late


def _flow_time(model: Model, order: Order) -> Expression:
    if order.started < NEVER:
        return _end(model, order) - order.started
    flow_time = model.cp.new_int_var(
        _least_span(model, order), model.hours.end - model.shop.now, ""
    )
    start = model.first_start(order.first_task, order.last_task)
    model.cp.add(flow_time == _end(model, order) - start)
    return flow_time


def _least_span(model: Model, order: Order) -> int:
    """Its longest chain of work. CP-SAT does not see that as a difference of two times."""
    spans: dict[int, int] = {}
    for index in range(order.first_task, order.last_task):
        facts = model.shop.tasks[index]
        arcs = in_series(model.shop.arcs[facts.first_before : facts.last_before])
        before = (spans[arc.before] + arc.min_wait for arc in arcs if arc.before in spans)
        spans[index] = max(before, default=0) + model.times.choices[index].busy
    return max(spans.values())


def _machine_cost(model: Model) -> Iterator[tuple[Number, Expression]]:
    core, shop = model.core, model.shop
    for run in model.runs:
        mode = core.modes[run.leader.work.mode]
        yield mode.cost, run.leader.taken
        if mode.machine and shop.jobs[run.leader.task.facts.job].order != NONE:
            rate, task = core.plan.machines[mode.machine].rate, run.leader.task
            if rate and mode.lead_days:
                time = model.cp.new_int_var(0, model.hours.end - shop.now, "")
                model.cp.add(time == task.end - task.start).only_enforce_if(run.taken)
                yield rate, time
            else:
                yield rate * mode.work, run.taken


def _has_left(model: Model, key: Key, was: Pin) -> Expression:
    core = model.core
    if progress := core.plan.progress.get(key):
        may_start_later = core.plan._mode_begun(key).setup and (was.start or 0) > progress.started
        is_there = was.start == progress.started or may_start_later
        return int(not (is_there and was.machine == progress.machine))
    if key not in core.tasks or was.start is None:
        return 1
    task, left = model.tasks[core.tasks[key]], model.cp.new_bool_var("")
    there = (c.taken for c in task.choices if core.modes[c.work.mode].machine == was.machine)
    model.cp.add(task.start == was.start).only_enforce_if(~left)
    model.cp.add_bool_or([left, *there])
    return left
