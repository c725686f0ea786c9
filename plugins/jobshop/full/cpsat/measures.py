"""The objective in the model. A measure may overstate its value, which minimising undoes."""

from collections.abc import Mapping

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ganttry.engine import Number
from ganttry.engine.shop import Job, Key, Pin

from ...scoring import denominator
from .model import Model
from .tasks import Expression


def term_of(model: Model, term: Mapping[str, Number]) -> LinearExpr:
    """A term of the objective, times its denominator."""
    scale = denominator(model.plan, term)
    parts = [
        (int(scale * weight * factor), quantity)
        for measure, weight in term.items()
        for factor, quantity in _measure(model, measure)
    ]
    return LinearExpr.weighted_sum([part[1] for part in parts], [part[0] for part in parts])


def _measure(model: Model, name: str) -> list[tuple[Number, Expression]]:
    """The measure as a weighted sum."""
    jobs = model.plan.jobs.values()
    dated = [(job, job.due) for job in jobs if job.due is not None]
    match name:
        case "makespan":
            return [(1, _makespan(model))]
        case "completion":
            return [(job.weight, model.job_ends[job.name]) for job in jobs]
        case "tardiness":
            return [(job.weight, _delay(model, job, due)) for job, due in dated]
        case "late jobs":
            return [(1, _is_late(model, job, due)) for job, due in dated]
        case "changeover":
            return [(1, model.changeover_time)]
        case "changes":
            return [(1, _has_left(model, key, was)) for key, was in model.plan.baseline.items()]
        case "labour cost":
            return []
    raise ValueError(f"the model has no measure {name}")


def _makespan(model: Model) -> IntVar:
    makespan = model.cp.new_int_var(0, model.hours.end, "")
    for end in model.job_ends.values():
        model.cp.add(makespan >= end)
    return makespan


def _delay(model: Model, job: Job, due: int) -> IntVar:
    delay = model.cp.new_int_var(0, max(0, model.hours.end - due), "")
    model.cp.add(delay >= model.job_ends[job.name] - due)
    return delay


def _is_late(model: Model, job: Job, due: int) -> IntVar:
    late = model.cp.new_bool_var("")
    model.cp.add(model.job_ends[job.name] <= due).only_enforce_if(~late)
    return late


def _has_left(model: Model, key: Key, was: Pin) -> Expression:
    if progress := model.plan.progress.get(key):
        return int(was != Pin(progress.started, progress.machine))
    if key not in model.tasks or was.start is None:
        return 1
    task, left = model.tasks[key], model.cp.new_bool_var("")
    model.cp.add(task.start == was.start).only_enforce_if(~left)
    model.cp.add_bool_or([left, *(c.taken for c in task.choices if c.mode.machine == was.machine)])
    return left
