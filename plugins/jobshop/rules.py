"""Dispatching rules, as surveyed by Panwalkar and Iskander (1977), and the tasks that they rank."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from ganttry.engine.shop import Job, Key, Mode, Operation, ShopPlan


@dataclass(slots=True)
class Task:
    """An operation on its way through the simulated shop."""

    job: Job
    operation: Operation
    mode: Mode
    ready: int
    work_left: int = 0
    """The least time from its start to the end of its job."""
    waiting_for: int = 0
    followers: list[tuple["Task", int]] = field(default_factory=list)
    """Each with the least wait after this one's end."""


class Rule(NamedTuple):
    """`rank` is given a task and the time. The lowest goes first, and of equals the first in."""

    name: str
    title: str
    summary: str
    rank: Callable[[Task, int], float]
    drifts: bool = False


def _first_in(task: Task, now: int) -> float:
    return task.ready


def _earliest_due(task: Task, now: int) -> float:
    return inf if task.job.due is None else task.job.due


def _shortest(task: Task, now: int) -> float:
    return task.mode.work


def _most_work(task: Task, now: int) -> float:
    return -task.work_left


def _critical_ratio(task: Task, now: int) -> float:
    return (_earliest_due(task, now) - now) / max(task.work_left, 1)


def _modified_due(task: Task, now: int) -> float:
    time_left = 0 if task.job.due is None else task.job.due - now
    return max(task.work_left, time_left) / float(task.job.weight) if task.job.weight else inf


FIRST_IN = Rule(
    "first-in",
    "First in, first out",
    "Each machine takes the operation that has waited longest.",
    _first_in,
)
EARLIEST_DUE = Rule(
    "earliest-due",
    "Earliest due date",
    "Each machine takes the job that is due first.",
    _earliest_due,
)
SHORTEST = Rule(
    "shortest",
    "Shortest operation",
    "Each machine takes its shortest waiting operation.",
    _shortest,
)
MOST_WORK = Rule(
    "most-work",
    "Most work remaining",
    "Each machine takes the job with the most work still ahead of it.",
    _most_work,
)
CRITICAL_RATIO = Rule(
    "critical-ratio",
    "Critical ratio",
    "Each machine takes the job with the least time to its due date per unit of work left.",
    _critical_ratio,
    drifts=True,
)
RULES = (FIRST_IN, EARLIEST_DUE, SHORTEST, MOST_WORK, CRITICAL_RATIO)
"""The rules that a planner can choose by name."""

MODIFIED_DUE = Rule(
    "modified-due",
    "Weighted modified due date",
    "Each machine takes the job with the least time or work left, whichever is more, per weight.",
    _modified_due,
    drifts=True,
)


def tasks_of(plan: ShopPlan) -> list[Task]:
    tasks: dict[Key, Task] = {}
    for job in plan.jobs.values():
        for operation in job.operations:
            quickest = min(operation.modes, key=lambda mode: mode.work)
            task = tasks[operation.key] = Task(job, operation, quickest, max(job.release, plan.now))
            for link in operation.after:
                _follow(tasks[link.before], task, link.min_wait)
    for task in reversed(tasks.values()):
        ahead = max((wait + follower.work_left for follower, wait in task.followers), default=0)
        task.work_left = task.mode.work + ahead
    for job in plan.jobs.values():
        earlier = [tasks[step.key] for name in job.after for step in plan.jobs[name].operations]
        for before in earlier:
            for first in (step for step in job.operations if not step.after):
                _follow(before, tasks[first.key], job.lag)
    return list(tasks.values())


def _follow(before: Task, after: Task, wait: int) -> None:
    before.followers.append((after, wait))
    after.waiting_for += 1
