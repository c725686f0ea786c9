"""Why a plan has no schedule: a few limits that collide, and what would make room for them.

Limits are dropped, many at a time and then one by one, for as long as the rest is still proven
infeasible. Whenever time runs out, what is left is thus a true conflict, if not the smallest.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from time import monotonic

from ortools.sat.python import cp_model

from ...toolkit import for_seconds
from ...toolkit.cpsat import new_solver, solve_while
from .._check import check
from .._core import lower
from .._plan import Operation, ShopPlan, Staffing
from .decoding import schedule_of
from .limits import Limit, limits_of, with_only
from .model import Model, formulate

_SECONDS, _SECONDS_PER_TRIAL = 3.0, 0.5
_MOST_NAMED = 8
_PLENTY = 10**9


def why_infeasible(plan: ShopPlan, known_until: int, remaining: Callable[[], float]) -> str:
    trials = _Trials(known_until, min(_SECONDS, remaining() / 2), remaining)
    conflict = _narrowed(plan, trials)
    colliding = with_only(plan, conflict)
    remedies = [words for words, eased in _remedies(colliding) if trials.has_schedule(eased)]
    if skills := [skill for skill, eased in _hirings(colliding) if trials.has_schedule(eased)]:
        remedies.append(f"more people had {' or '.join(skills)}")
    advice = f" There would be room if {', or if '.join(remedies)}." if remedies else ""
    return _in_words(conflict, _short_materials(colliding, trials)) + advice


class _Trials:
    """Short solves of variants of the plan, within one budget of time."""

    def __init__(self, known_until: int, seconds: float, remaining: Callable[[], float]) -> None:
        self._known_until, self._ends, self._remaining = (
            known_until,
            monotonic() + seconds,
            remaining,
        )

    def have_time(self) -> bool:
        return monotonic() < self._ends and self._remaining() > 0

    def is_infeasible(self, plan: ShopPlan) -> bool:
        if not self.have_time():
            return False
        model = self._model(plan)
        return self._solve(new_solver(1), model.cp) == cp_model.INFEASIBLE

    def has_schedule(self, plan: ShopPlan) -> bool:
        if not self.have_time():
            return False
        model, solver = self._model(plan), new_solver(1)
        is_solved = self._solve(solver, model.cp) == cp_model.OPTIMAL
        return is_solved and check(plan, schedule_of(model, solver)).valid

    def _model(self, plan: ShopPlan) -> Model:
        return formulate(lower(plan, self._known_until), self._known_until)

    def _solve(self, solver: cp_model.CpSolver, cp: cp_model.CpModel) -> cp_model.CpSolverStatus:
        return solve_while(solver, cp, for_seconds(_SECONDS_PER_TRIAL, self.have_time))


def _narrowed(plan: ShopPlan, trials: _Trials) -> list[Limit]:
    conflict = limits_of(plan)
    batch = len(conflict)
    while batch:
        position = 0
        while position < len(conflict) and trials.have_time():
            rest = conflict[:position] + conflict[position + batch :]
            if trials.is_infeasible(with_only(plan, rest)):
                conflict = rest
            else:
                position += batch
        batch //= 2
    return conflict


def _short_materials(plan: ShopPlan, trials: _Trials) -> list[str]:
    """A few whose bounds leave no schedule by themselves, if the plan has none only for those."""
    kept = list(plan.materials)
    if not kept or not trials.has_schedule(_with_bounds_of(plan, [])):
        return []
    for name in plan.materials:
        rest = [other for other in kept if other != name]
        if rest and trials.is_infeasible(_with_bounds_of(plan, rest)):
            kept = rest
    return kept


def _with_bounds_of(plan: ShopPlan, names: Sequence[str]) -> ShopPlan:
    materials = {
        name: material if name in names else replace(material, max=None, lead_time=0)
        for name, material in plan.materials.items()
    }
    return replace(plan, materials=materials)


def _remedies(plan: ShopPlan) -> Iterator[tuple[str, ShopPlan]]:
    if plan.workers and plan.staffing is Staffing.DEDICATED:
        yield "crews could hand over", replace(plan, staffing=Staffing.HANDOVER)
    for pool in plan.pools:
        yield f"the pool {pool} were larger", replace(plan, pools={**plan.pools, pool: _PLENTY})
    for budget in plan.budgets:
        budgets = {**plan.budgets, budget: _PLENTY**2}
        yield f"the budget {budget} were larger", replace(plan, budgets=budgets)
    if any(machine.changeovers for machine in plan.machines.values()):
        machines = {name: replace(m, changeovers={}) for name, m in plan.machines.items()}
        yield "changeovers took no time", replace(plan, machines=machines)
    if any(mode.blocks for operation in plan.operations.values() for mode in operation.modes):
        jobs = {
            name: replace(job, operations=tuple(map(_with_buffer, job.operations)))
            for name, job in plan.jobs.items()
        }
        yield "no step blocked its machine", replace(plan, jobs=jobs)
    for name, material in plan.materials.items():
        bought = {**plan.materials, name: replace(material, lead_time=0)}
        yield f"there were more {name}", replace(plan, materials=bought)
        if material.max is not None:
            larger = {**plan.materials, name: replace(material, max=None)}
            yield f"{name} had a higher max", replace(plan, materials=larger)


def _with_buffer(operation: Operation) -> Operation:
    return replace(operation, modes=tuple(replace(mode, blocks=False) for mode in operation.modes))


def _hirings(plan: ShopPlan) -> Iterator[tuple[str, ShopPlan]]:
    """The plan with twice the people in one skill, for each skill."""
    for skill in sorted({skill for worker in plan.workers.values() for skill in worker.skills}):
        able = [worker for worker in plan.workers.values() if skill in worker.skills]
        hired = [replace(w, name=f"{w.name}; {skill}", skills=(skill,)) for w in able]
        workers = {**plan.workers, **{worker.name: worker for worker in hired}}
        yield skill, replace(plan, workers=workers)


def _in_words(conflict: Sequence[Limit], materials: Sequence[str]) -> str:
    levels = f"{' and '.join(materials)} within {'their' if materials[1:] else 'its'} limits"
    if materials and not conflict:
        return f"No order of the work keeps {levels}."
    if not conflict:
        return (
            "The work does not fit the shop's machines, people, pools, budgets and hours, "
            "even without deadlines, pins and max waits."
        )
    named = "; ".join(limit.words for limit in conflict[:_MOST_NAMED])
    more = f"; and {len(conflict) - _MOST_NAMED} more" if conflict[_MOST_NAMED:] else ""
    opening = "These cannot all hold" if conflict[1:] else "This cannot hold"
    return f"{opening}{f' with {levels}' * bool(materials)}: {named}{more}."
