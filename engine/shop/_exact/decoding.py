"""From a solution of the model to a schedule, with its crews and its changeovers."""

from collections.abc import Iterator
from typing import TypeAlias

from ortools.sat.python.cp_model import CpSolver, CpSolverSolutionCallback

from .._calendar import Span, subtract
from .._core.lifting import Stint, lift
from .._core.records import NONE
from .._core.timing import changeover
from .._core.trades import Crew
from .._schedule import Activity, Schedule
from .changeovers import families_between
from .machines import Machine, Stay
from .model import Model
from .runs import Run
from .staffing import handed_over
from .work import Work

Solution: TypeAlias = CpSolver | CpSolverSolutionCallback


def schedule_of(model: Model, solution: Solution, past: Schedule | None = None) -> Schedule:
    in_batches = {choice.work for choice in model.choices if choice.is_batched}
    works = [w for w in model.works if w not in in_batches and solution.value(w.taken)]
    needing = [pair for work in works for pair in _stints(model, solution, work)]
    stints = [stint for stint, crew in needing if model.shop.dedicated or not crew]
    if not model.shop.dedicated and len(stints) < len(needing):
        stints += handed_over(model.hours, [pair for pair in needing if pair[1]])
    stints += _other_members(model, solution, stints) if in_batches else []
    for machine in model.machines:
        if machine.index in model.core.families:
            stints += _plain_changeovers(model, solution, machine)
    return lift(model.core, sorted(stints, key=lambda stint: (stint.task, stint.start)), past)


def _stints(model: Model, solution: Solution, work: Work) -> Iterator[tuple[Stint, Crew]]:
    """Each with the people that it needs."""
    if not work.stretches:
        task = model.tasks[work.task]
        yield Stint(work.task, work.mode, solution.value(task.start), solution.value(task.end)), ()
    posts = [post for post in model.crews.posts.get(work, ()) if solution.value(post.taken)]
    for stretch in work.stretches:
        if solution.value(stretch.present):
            start, crew = solution.value(stretch.start), stretch.phase.crew
            named = tuple(
                (post.worker, post.skill)
                for post in posts
                if crew and (post.stretch is None or post.stretch is stretch)
            )
            end = start + solution.value(stretch.work)
            yield Stint(work.task, work.mode, start, end, named, work.activity), crew


def _other_members(model: Model, solution: Solution, stints: list[Stint]) -> list[Stint]:
    """Each has the work of its batch's leader."""
    members = {
        run.leader.task.index: [c.work for c, is_in in run.members[1:] if solution.value(is_in)]
        for run in model.runs
        if run.members[1:] and solution.value(run.taken)
    }
    return [
        stint._replace(task=member.task, mode=member.mode)
        for stint in stints
        if stint.activity is Activity.WORK
        for member in members.get(stint.task, ())
    ]


def _plain_changeovers(model: Model, solution: Solution, machine: Machine) -> Iterator[Stint]:
    """Each as late as it can be, in the time that the machine has free since its last family."""
    shop, on = model.shop, model.hours.on(model.hours.calendar_of(machine.index))
    stays = [stay for stay in machine.stays if solution.value(stay.taken)]
    last: Run | None = None
    between: list[Stay] = []
    for stay in sorted(stays, key=lambda stay: solution.value(stay.start)):
        if (run := stay.run) and run.leader.mode.family != NONE:
            kind = changeover(shop, machine.index, *families_between(shop, last, run))
            busy = [
                (solution.value(s.start), solution.value(s.in_the_way_until(run))) for s in between
            ]
            free: list[Span] = subtract(on, [*busy, (solution.value(stay.start), model.hours.end)])
            needed, own = kind.time if kind.mode == NONE else 0, run.leader.work
            while needed and free:
                opens, end = free.pop()
                needed -= end - (start := max(opens, end - needed))
                yield Stint(own.task, own.mode, start, end, (), Activity.CHANGEOVER)
            last, between = run, []
        between.append(stay)
