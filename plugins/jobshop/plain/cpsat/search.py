"""Minimises the objective term by term, holding the earlier terms at their proven best."""

from functools import partial

from ortools.sat.python.cp_model import CpSolverSolutionCallback

from ganttry.engine.shop import RunRecord
from ganttry.engine.toolkit import Wanted
from ganttry.engine.toolkit.cpsat import descend, new_solver

from ..scoring import denominator, is_countable
from .model import Model, build


def minimise(record: RunRecord, workers: int, wanted: Wanted) -> None:
    """Improve the schedule and the bounds until they meet, or for as long as that is `wanted`."""
    plan = record.run.plan
    while wanted() and record.schedule and (term := record.open_term) is not None:
        if not is_countable(plan, term):
            return
        model, solver = build(plan, record.schedule), new_solver(workers, record.run.seed)
        solver.parameters.use_dynamic_precedence_in_disjunctive = True
        costs = [(model.term(t), denominator(plan, t)) for t in plan.objective.terms[: term + 1]]
        descend(record, solver, model.cp, costs, partial(_offer, record, model), wanted)


def _offer(record: RunRecord, model: Model, found: CpSolverSolutionCallback) -> None:
    record.offer(model.schedule(found))
