"""From a solution of the model to a schedule, with its crews, changeovers and past."""

from collections.abc import Iterator
from typing import TypeAlias

from ortools.sat.python.cp_model import CpSolver, CpSolverSolutionCallback

from ganttry.engine.shop import Activity, Key, Machine, Mode, Piece, Schedule, ShopPlan

from ..hours import Span
from ..staffing import Stint, staffed
from .changeovers import changeover_time
from .model import Model
from .tasks import Choice

Solution: TypeAlias = CpSolver | CpSolverSolutionCallback


def schedule_of(model: Model, solution: Solution) -> Schedule:
    plan, taken = model.plan, choices_of(model, solution)
    work = staffed(plan, [stint for choice in taken for stint in _stints(model, solution, choice)])
    changeovers = [
        piece
        for machine in plan.machines.values()
        if machine.changeovers
        for piece in _changeovers(plan, machine, _stays(solution, taken, machine))
    ]
    return Schedule((*_past(plan), *work.pieces, *changeovers))


def choices_of(model: Model, solution: Solution) -> list[Choice]:
    return [choice for choice in model.choices if solution.value(choice.taken)]


def _stints(model: Model, solution: Solution, choice: Choice) -> Iterator[Stint]:
    if not choice.stretches:
        start = solution.value(model.tasks[choice.key].start)
        yield Stint(choice.key, choice.mode, start, start)
    posts = [post for post in model.crews.posts[choice] if solution.value(post.taken)]
    for stretch in choice.stretches:
        if solution.value(stretch.present):
            start, skills = solution.value(stretch.start), stretch.phase.skills
            named = tuple(
                (post.worker.name, post.skill)
                for post in posts
                if skills and (post.pause is None or post.pause.stretch is stretch)
            )
            end = start + solution.value(stretch.work)
            yield Stint(choice.key, choice.mode, start, end, skills, named)


def _past(plan: ShopPlan) -> Iterator[Piece]:
    for key, progress in plan.progress.items():
        end = plan.now if progress.finished is None else progress.finished
        activity = Activity.MAINTENANCE if key.job in plan.maintenance else Activity.WORK
        yield Piece(key, progress.machine, progress.started, end, activity=activity)


def _stays(solution: Solution, taken: list[Choice], machine: Machine) -> list[Stint]:
    stays = [
        Stint(choice.key, choice.mode, solution.value(stay.start), solution.value(stay.end))
        for choice in taken
        if choice.mode.machine == machine.name
        for stay in choice.stays
    ]
    return sorted(stays, key=lambda stay: stay.start)


def _changeovers(plan: ShopPlan, machine: Machine, stays: list[Stint]) -> Iterator[Piece]:
    """Each as late as it can be, in the time that the machine has free since its last family."""
    last: tuple[Key, Mode] | None = None
    free: list[Span] = []
    idle_since = plan.now
    for stay in stays:
        free += machine.calendar.windows(idle_since, stay.start)
        idle_since = stay.end
        if stay.mode.family:
            needed = changeover_time(plan, machine, last, stay.key, stay.mode)
            while needed and free:
                opens, end = free.pop()
                start = max(opens, end - needed)
                needed -= end - start
                yield Piece(stay.key, machine.name, start, end, activity=Activity.CHANGEOVER)
            last, free = (stay.key, stay.mode), []
