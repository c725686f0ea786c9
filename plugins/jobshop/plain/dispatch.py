"""Dispatching by a rule.

The shop is simulated event by event. An operation that becomes ready joins the queue of the
machine that would finish it first, and a machine that falls free takes its most urgent one.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from ganttry.engine.shop import Key, Mode, Piece, ShopPlan

from ..rules import Rule, Task, tasks_of

_RERANK_SHARE = 16
"""Where urgency drifts with time, a queue is ranked anew once one part in this many has left."""


class Placement(NamedTuple):
    key: Key
    mode: Mode
    start: int

    @property
    def piece(self) -> Piece:
        return Piece(self.key, self.mode.machine, self.start, self.start + self.mode.work)


def dispatch(plan: ShopPlan, rule: Rule) -> list[Placement]:
    """Every step of every job in order of start, and so after all that it must follow.

    It takes any shop plan, but heeds only precedence, releases, least waits and machines. Where
    the plan has other rules the times are no schedule, and the order is a builder's input.
    """
    return _Floor(rule).run(tasks_of(plan))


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
