"""Minimises the objective term by term, holding the earlier terms at their proven best.

The model follows the calendars about as far as the best schedule reaches. Should its optimum lean
on the time beyond, a second search keeps within the known hours, and then the model looks further.
"""

from ortools.sat.python import cp_model

from ...toolkit import EXACT_UP_TO, Wanted
from ...toolkit.cpsat import descend, new_solver
from .._builder import build
from .._core import Core, lower
from .._core.records import NEVER
from .._record import RunRecord
from .decoding import Solution, schedule_of
from .horizon import first_look, settled_from
from .measures import term_of
from .model import Model, formulate
from .reasons import why_infeasible
from .size import LARGEST, is_countable, size

_MOST_WIDENINGS = 4
_GAIN_FROM_WAITING = {"earliness", "flow time", "energy cost"}
"""CP-SAT starts work early, and would creep towards their best a tick at a time. It bisects."""


def minimise(core: Core, record: RunRecord, workers: int, wanted: Wanted) -> None:
    plan = core.written
    at_least, widenings = plan.now, 0
    while wanted() and record.is_open() and (term := record.open_term) is not None:
        known_until = max(first_look(core, record.schedule), at_least)
        if _is_all_within_reach(core, known_until):
            known_until = max(known_until, settled_from(core))
        if known_until >= core.horizon:
            core = lower(plan, known_until)
        if size(core, known_until) > LARGEST:
            return
        model = formulate(core, known_until)
        if not is_countable(core.plan, model.hours.end):
            return
        status = _descend(model, record, term, workers, wanted, proving=True)
        if status == cp_model.INFEASIBLE and record.schedule is None:
            record.prove_infeasible(why_infeasible(plan, known_until, record.remaining))
        elif status == cp_model.OPTIMAL and record.open_term == term:
            if known_until >= settled_from(core):
                return  # the checker has refused what the model permits
            _descend(formulate(core, known_until), record, term, workers, wanted, proving=False)
            if record.open_term == term:
                if widenings == _MOST_WIDENINGS:
                    return
                at_least = _widened(core, known_until)
                widenings += 1


def _is_all_within_reach(core: Core, known_until: int) -> bool:
    """Whether following the calendars to their end makes the model hardly any larger."""
    settled = settled_from(core)
    return settled < NEVER and size(core, settled) <= min(LARGEST, 1.25 * size(core, known_until))


def _widened(core: Core, known_until: int) -> int:
    settled = settled_from(core)
    return settled if settled < NEVER else 2 * known_until - core.shop.now + 1


def _descend(
    model: Model, record: RunRecord, term: int, workers: int, wanted: Wanted, *, proving: bool
) -> cp_model.CpSolverStatus:
    cp = model.cp
    if record.schedule and workers > 1:
        model.hint(record.schedule)
    costs = [term_of(model, one) for one in model.core.plan.objective.terms[: term + 1]]
    if model.hours.known_until < settled_from(model.core):
        # A bound from the true calendars may exceed all that the model's shorter ones can cost.
        cost, scale = costs[-1]
        costs[-1] = cost + cp.new_int_var(0, EXACT_UP_TO, ""), scale
    if not proving:
        model.stay_within_known_hours()
    solver = new_solver(workers, record.run.seed)
    solver.parameters.use_dynamic_precedence_in_disjunctive = True
    if _GAIN_FROM_WAITING & model.core.plan.objective.terms[term].keys():
        solver.parameters.binary_search_num_conflicts = 100

    def take(solution: Solution) -> None:
        if not record.offer(schedule_of(model, solution, record.run.start)):
            _rebuild(model, solution, record)

    return descend(record, solver, cp, costs, take, wanted, proving=proving)


def _rebuild(model: Model, solution: Solution, record: RunRecord) -> None:
    """Have the builder follow a solution's order and modes, under the true calendars."""
    core = model.core
    starts = {core.keys[task.index]: solution.value(task.start) for task in model.tasks}
    taken = (choice.work for choice in model.choices if solution.value(choice.taken))
    modes = {core.keys[work.task]: core.modes[work.mode] for work in taken}
    record.offer(build(core.written, starts, in_series=True, modes=modes))
