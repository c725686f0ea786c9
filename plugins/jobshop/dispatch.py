"""Dispatching rules, as surveyed by Panwalkar and Iskander (1977).

The shop is simulated event by event. An operation that becomes ready joins the queue of the
machine that would finish it first, and a machine that falls free takes its most urgent one.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from ganttry.engine.shop import Job, Key, Mode, Operation, Piece, ShopPlan

_RERANK_SHARE = 16
"""Where urgency drifts with time, a queue is ranked anew once one part in this many has left."""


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


class Placement(NamedTuple):
    key: Key
    mode: Mode
    start: int

    @property
    def piece(self) -> Piece:
        return Piece(self.key, self.mode.machine, self.start, self.start + self.mode.work)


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


def dispatch(plan: ShopPlan, rule: Rule) -> list[Placement]:
    """Every step of every job in order of start, and so after all that it must follow.

    It takes any shop plan, but heeds only precedence, releases, least waits and machines. Where
    the plan has other rules the times are no schedule, and the order is a builder's input.
    """
    return _Floor(rule).run(tasks_of(plan))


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


@dataclass(slots=True)
class _Station:
    """A machine and its queue, a heap of (rank, ticket, task)."""

    queue: list[tuple[float, int, Task]] = field(default_factory=list)
    queued_work: int = 0
    free: int = 0
    taken_since_ranking: int = 0

    def take(self, rule: Rule, now: int) -> Task:
        self.taken_since_ranking += 1
        if rule.drifts and self.taken_since_ranking * _RERANK_SHARE >= len(self.queue):
            self.queue = [(rule.rank(task, now), ticket, task) for _, ticket, task in self.queue]
            heapify(self.queue)
            self.taken_since_ranking = 0
        task = heappop(self.queue)[2]
        self.queued_work -= task.mode.work
        self.free = now + task.mode.work
        return task


class _Floor:
    """The simulation. At any one instant, all arrivals come before any machine's choice."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._stations: defaultdict[str | None, _Station] = defaultdict(_Station)
        self._events: list[tuple[int, bool, int, Task | _Station]] = []
        self._tickets = count()
        self._placements: list[Placement] = []

    def run(self, tasks: list[Task]) -> list[Placement]:
        for task in tasks:
            if not task.waiting_for:
                self._expect(task.ready, task)
        while self._events:
            now, _, ticket, subject = heappop(self._events)
            if isinstance(subject, Task):
                self._arrive(subject, now, ticket)
            else:
                self._start(subject.take(self._rule, now), now)
                if subject.queue:
                    self._expect(subject.free, subject)
        return self._placements

    def _expect(self, time: int, subject: Task | _Station) -> None:
        heappush(self._events, (time, isinstance(subject, _Station), next(self._tickets), subject))

    def _arrive(self, task: Task, now: int, ticket: int) -> None:
        if len(task.operation.modes) > 1:
            task.mode = min(task.operation.modes, key=lambda mode: self._finish(mode, now))
        if task.mode.machine is None or not task.mode.work:
            self._start(task, now)
            return
        station = self._stations[task.mode.machine]
        if not station.queue:
            self._expect(max(now, station.free), station)
        heappush(station.queue, (self._rule.rank(task, now), ticket, task))
        station.queued_work += task.mode.work

    def _finish(self, mode: Mode, now: int) -> int:
        if not mode.work:
            return now
        station = self._stations[mode.machine]
        return max(now, station.free) + station.queued_work + mode.work

    def _start(self, task: Task, now: int) -> None:
        self._placements.append(Placement(task.operation.key, task.mode, now))
        for follower, wait in task.followers:
            follower.ready = max(follower.ready, now + task.mode.work + wait)
            follower.waiting_for -= 1
            if not follower.waiting_for:
                self._expect(follower.ready, follower)
