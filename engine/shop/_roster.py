"""What a roster makes of a plan with Options: who is there when, for what."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import product

from .._objective import Number
from ._calendar import WEEK, Calendar, Span, merge
from ._plan import Machine, Mode, Operation, Option, ShopPlan, Staffing, Worker
from ._schedule import Duty, Piece, Schedule

_Crew = tuple[tuple[str, int], ...]
_Post = tuple[str | None, str | None]
"""The only skill and the only machine that someone may serve. None is any."""

_AT = "\x1f"
"""Encloses what is added to a name. No name from a table has it."""


def option_of(plan: ShopPlan, duty: Duty) -> Option | None:
    """The row of Options that a duty takes."""
    worker = plan.workers.get(duty.worker)
    offered = [o for o in worker.options if o.shift == duty.shift] if worker else []
    offered = [option for option in offered if option.skill in (duty.skill, None)]
    return min(offered, key=lambda option: option.skill is None, default=None)


def labour_cost(plan: ShopPlan, roster: Iterable[Duty]) -> Number:
    return sum(option.cost for duty in roster if (option := option_of(plan, duty)))


def too_close(plan: ShopPlan, one: Option, other: Option) -> bool:
    """Whether one worker cannot take both, as they overlap or leave too little rest."""
    if one.shift == other.shift:
        return True
    ends = [end for option in (one, other) for _, end in option.hours.stretches]
    until = max([0, *ends]) + 2 * WEEK
    pairs = product(one.hours.windows(-WEEK, until), other.hours.windows(-WEEK, until))
    return any(max(a[0], b[0]) - min(a[1], b[1]) < plan.rest for a, b in pairs)


def with_hours(plan: ShopPlan, roster: Iterable[Duty] | None = None) -> ShopPlan:
    """The plan with no Options, in which workers are there in these duties too, whatever skill
    and machine those are for. Without a roster, in all their options."""
    if not plan.has_options:
        return plan
    taken: dict[str, list[Option]] = defaultdict(list)
    for duty in roster or ():
        taken[duty.worker] += filter(None, [option_of(plan, duty)])
    workers = {
        name: Worker(
            name, w.skills, _united(w.calendar, w.options if roster is None else taken[name])
        )
        for name, w in plan.workers.items()
    }
    return replace(plan, workers=workers)


class Rostered:
    """A plan with one roster settled, as a `plan` that any solver for plain shops can take.

    A worker who is held to a skill or a machine for a shift appears in it as a separate person for
    those hours, so schedules go in through `inward` and come out through `outward`.
    """

    def __init__(self, plan: ShopPlan, roster: Iterable[Duty]) -> None:
        self.roster = tuple(roster)
        self._is_posted = plan.staffing is Staffing.POSTED and plan.has_options
        self._real = plan
        self._stand_ins: dict[str, list[Worker]] = {}
        if not plan.has_options:
            self.plan = plan
            return
        for name, worker in plan.workers.items():
            self._stand_ins[name] = self._split(
                worker, [d for d in self.roster if d.worker == name]
            )
        workers = {w.name: w for stand_ins in self._stand_ins.values() for w in stand_ins}
        self.plan = replace(plan, workers=workers)
        if self._is_posted:
            self.plan = self._with_skills_by_machine(self.plan)

    def inward(self, schedule: Schedule) -> Schedule:
        if not self._stand_ins:
            return schedule
        return Schedule(tuple(piece._replace(crew=self._crew(piece)) for piece in schedule.pieces))

    def outward(self, schedule: Schedule) -> Schedule:
        if not self._stand_ins:
            return schedule
        pieces = (
            piece._replace(crew=tuple((real_name(w), real_name(skill)) for w, skill in piece.crew))
            for piece in schedule.pieces
        )
        return Schedule(tuple(pieces), self.roster)

    def _split(self, worker: Worker, duties: list[Duty]) -> list[Worker]:
        posts: dict[_Post, list[Option]] = defaultdict(list)
        for duty in duties:
            if option := option_of(self._real, duty):
                machine = (duty.machine or "") if self._is_posted else None
                posts[duty.skill if self._is_posted else option.skill, machine].append(option)
        free = _united(worker.calendar, posts.pop((None, None), []))
        nobody = replace(worker.calendar, always=False, weekly=(), stretches=())
        held = {post: _united(nobody, options) for post, options in posts.items()}
        away = [span for calendar in held.values() for span in self._all_windows(calendar)]
        free = replace(free, absences=tuple(merge([*free.absences, *away])))
        stand_ins = [Worker(worker.name, self._skills(worker, None, None), free)]
        for number, ((skill, machine), calendar) in enumerate(held.items()):
            name = _made_up(worker.name, str(number))
            stand_ins.append(Worker(name, self._skills(worker, skill, machine), calendar))
        return stand_ins

    def _skills(self, worker: Worker, skill: str | None, machine: str | None) -> tuple[str, ...]:
        skills = [s for s in worker.skills if skill in (s, None)]
        if not self._is_posted:
            return tuple(skills)
        machines = ["", *self._real.machines] if machine is None else [machine]
        return tuple(_made_up(s, m) for s in skills for m in machines)

    def _all_windows(self, calendar: Calendar) -> list[Span]:
        last = max([self._real.now, *(end for _, end in calendar.stretches)])
        return calendar.windows(0, last + 104 * WEEK)

    def _with_skills_by_machine(self, plan: ShopPlan) -> ShopPlan:
        def at(machine: str | None, crew: _Crew) -> _Crew:
            return tuple((_made_up(skill, machine), people) for skill, people in crew)

        def local(mode: Mode) -> Mode:
            setters = at(mode.machine, mode.setup_skills)
            return replace(mode, skills=at(mode.machine, mode.skills), setup_skills=setters)

        def changing_over(machine: Machine) -> Machine:
            details = {
                pair: replace(changeover, skills=at(machine.name, changeover.skills))
                for pair, changeover in machine.changeover_details.items()
            }
            return replace(machine, changeover_details=details)

        def posted(operation: Operation) -> Operation:
            return replace(operation, modes=tuple(map(local, operation.modes)))

        jobs = {
            n: replace(j, operations=tuple(map(posted, j.operations))) for n, j in plan.jobs.items()
        }
        tasks = {n: replace(t, operation=posted(t.operation)) for n, t in plan.maintenance.items()}
        machines = {name: changing_over(machine) for name, machine in plan.machines.items()}
        return replace(
            plan, jobs=jobs, maintenance=tasks, machines=machines, staffing=Staffing.HANDOVER
        )

    def _crew(self, piece: Piece) -> tuple[tuple[str, str], ...]:
        crew = []
        for name, skill in piece.crew:
            local = _made_up(skill, piece.machine) if self._is_posted else skill
            able = (w for w in self._stand_ins.get(name, ()) if local in w.skills)
            there = (w.name for w in able if w.calendar.windows(piece.start, piece.start + 1))
            crew.append((next(there, name), local))
        return tuple(crew)


def real_name(text: str) -> str:
    """A name from a rostered plan, or a sentence with some, as the planner knows it."""
    return re.sub(f"{_AT}.*?{_AT}", "", text) if _AT in text else text


def _made_up(name: str, detail: str | None) -> str:
    return f"{name}{_AT}{detail or ''}{_AT}"


def _united(calendar: Calendar, options: Iterable[Option]) -> Calendar:
    hours = [calendar, *(option.hours for option in options)]
    weekly = tuple(sorted({row for some in hours for row in some.weekly}))
    stretches = tuple(merge(span for some in hours for span in some.stretches))
    return replace(calendar, weekly=weekly, stretches=stretches) if hours[1:] else calendar
