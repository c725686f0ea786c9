"""The plan as arrays: the work to do and the people to be had, period by period.

A *period* is a stretch in which no job is released or due, and nobody comes or goes. A *team* is
everyone with the same skills. A *roster* holds a number from 0 to 1 for each choice.

Products of matrices are written with `einsum` or on flags throughout this package: BLAS would
spend far longer waking its threads than multiplying.
"""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.shop import Duty, Job, Key, Option, ShopPlan, Worker

Flags: TypeAlias = NDArray[np.bool_]
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Roster: TypeAlias = Floats
Span: TypeAlias = tuple[int, int]

_MOST_PRICE = 10**7
"""Beyond this, a solver's tolerances would blur the difference between two prices."""


class Task(NamedTuple):
    key: Key
    skill: str
    work: int
    release: int
    deadline: int


class Choice(NamedTuple):
    worker: Worker
    option: Option

    @property
    def duty(self) -> Duty:
        return Duty(self.worker.name, self.option.shift, self.option.skill)

    @property
    def skills(self) -> tuple[str, ...]:
        return (self.option.skill,) if self.option.skill else self.worker.skills

    def hours(self, start: int, end: int) -> list[Span]:
        absences = self.worker.calendar.absences
        return replace(self.option.hours, absences=absences).windows(start, end)


class Workload:
    def __init__(self, plan: ShopPlan) -> None:
        self.plan = plan
        self.tasks = [_task(job, plan.now) for job in plan.jobs.values()]
        self.skills = sorted({task.skill for task in self.tasks})
        self.choices = [choice for worker in plan.workers.values() for choice in _choices(worker)]
        self.unit = _unit([Fraction(choice.option.cost) for choice in self.choices])
        self.prices = np.array([c.option.cost // self.unit for c in self.choices], dtype=float)
        """Each choice's cost in whole `unit`s, rounded down where costs have endless decimals."""

        dates = [date for task in self.tasks for date in (task.release, task.deadline)]
        extent = min(dates), max(dates)
        certain = {name: w.calendar.windows(*extent) for name, w in plan.workers.items()}
        offered = [choice.hours(*extent) for choice in self.choices]
        changes = [time for spans in (*certain.values(), *offered) for s in spans for time in s]
        self.handovers: Integers = np.array(sorted({*extent, *changes}))
        """When anyone can come or go."""
        self.edges: Integers = np.array(sorted({*dates, *changes}))
        self.lengths: Integers = np.diff(self.edges)

        self.work: Integers = np.array([task.work for task in self.tasks])
        self.skill: Integers = np.array([self.skills.index(task.skill) for task in self.tasks])
        self.windows: Flags = np.array([self.during([(t.release, t.deadline)]) for t in self.tasks])
        """By task and period."""

        teams: dict[tuple[bool, ...], int] = {}

        def team(skills: tuple[str, ...]) -> int:
            return teams.setdefault(tuple(skill in skills for skill in self.skills), len(teams))

        home = {name: team(worker.skills) for name, worker in plan.workers.items()}
        self.joins: Integers = np.array([team(choice.skills) for choice in self.choices])
        self.leaves: Integers = np.array([home[choice.worker.name] for choice in self.choices])
        self.teams: Flags = np.array(list(teams))
        """By team and skill."""

        there = {name: self.during(spans) for name, spans in certain.items()}
        self.certain: Floats = np.zeros((len(teams), len(self.lengths)))
        """The people there under any roster, by team and period."""
        for name, periods in there.items():
            self.certain[home[name]] += periods
        self.covers: Floats = np.array([self.during(spans) for spans in offered], dtype=float)
        """By choice and period: when it puts someone in the team that it `joins`."""
        self.repeats: Floats = self.covers * [there[c.worker.name] for c in self.choices]
        """When that person was there anyway, in the team that the choice `leaves`."""

    def during(self, spans: Iterable[Span]) -> Flags:
        """The periods within these stretches."""
        periods = np.zeros(len(self.lengths), dtype=bool)
        for start, end in spans:
            periods[self.edges.searchsorted(start) : self.edges.searchsorted(end)] = True
        return periods

    def people(self, roster: Roster) -> Floats:
        """How many are there, by team and period."""
        people = self.certain.copy()
        for choice in np.flatnonzero(roster):
            people[self.joins[choice]] += roster[choice] * self.covers[choice]
            people[self.leaves[choice]] -= roster[choice] * self.repeats[choice]
        return people

    def worth(self, value: Floats) -> tuple[float, Floats]:
        """Given the value of a person by team and period: the worth of the people who are there
        for certain, and what each choice adds to it."""
        gained = np.einsum("ck,ck->c", value[self.joins], self.covers)
        lost = np.einsum("ck,ck->c", value[self.leaves], self.repeats)
        return float((value * self.certain).sum()), gained - lost

    def roster_of(self, duties: Iterable[Duty]) -> Roster:
        """A duty may name a skill although its option leaves that open."""
        offered = {choice.duty: index for index, choice in enumerate(self.choices)}
        roster = np.zeros(len(self.choices))
        for worker, shift, skill, _ in duties:
            exact = Duty(worker, shift, skill)
            roster[offered[exact if exact in offered else Duty(worker, shift)]] = 1
        return roster

    def taken(self, roster: Roster) -> list[Choice]:
        return [choice for choice, share in zip(self.choices, roster, strict=True) if share > 0.5]


def _task(job: Job, now: int) -> Task:
    (operation,) = job.operations
    (mode,) = operation.modes
    ((skill, _),) = mode.skills
    assert job.deadline is not None
    return Task(operation.key, skill, mode.work, max(job.release, now), job.deadline)


def _choices(worker: Worker) -> list[Choice]:
    return [Choice(worker, option) for option in worker.options]


def _unit(costs: list[Fraction]) -> Fraction:
    common = Fraction(gcd(*(c.numerator for c in costs)), lcm(*(c.denominator for c in costs)))
    return max(common, max(costs) / _MOST_PRICE) or Fraction(1)
