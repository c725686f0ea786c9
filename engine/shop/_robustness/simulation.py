"""Carrying out an order of work many times at once, with other durations each time."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._core.records import END, NEVER, SENT, START
from .._plan import Key
from .hours import Times, Timetables, WorkingDays
from .network import Network
from .overruns import Overruns
from .stretches import Stretch, Wait

_Event: TypeAlias = tuple[Stretch, int]
"""Its START or its END."""


class Simulation:
    """Nothing starts before its published time, and work that has begun goes on when it can.

    Events that wait for each other, as when jobs swap machines, are timed again until they rest.
    Times only ever rise in that. Where overruns leave no such times, it gives up after some rounds.
    """

    def __init__(
        self, network: Network, timetables: Timetables, overruns: Overruns, runs: int
    ) -> None:
        self._network, self._timetables, self._runs = network, timetables, runs
        self._working_days = WorkingDays(network.core.shop)
        self._work: dict[Stretch, Times | int] = {}
        self._lot_overruns: dict[Stretch, Times] = {}
        self._draw(overruns)
        self._times: dict[_Event, Times] = {}
        self._released: dict[Stretch, Times] = {}
        for events in _in_order(network.stretches):
            for _ in events:
                if not sum(map(self._time, events)):
                    break
        self.ends: dict[Key, Times] = {
            key: self._times[task.work[-1], END]
            for key, task in zip(network.core.keys, network.tasks, strict=True)
        }

    def overdue(self, task: int) -> NDArray[np.bool_]:
        """The runs in which it waits for longer than a max wait allows."""
        tasks, overdue = self._network.tasks, np.zeros(self._runs, bool)
        for arc in self._network.arcs_into(task):
            if arc.max_wait < NEVER:
                since = self._times[tasks[arc.before].work[-1], END]
                overdue |= self._times[tasks[task].first, START] > since + arc.max_wait
        return overdue

    def _draw(self, overruns: Overruns) -> None:
        """An overrun lengthens the last elastic stretch, and a saving is taken from the back."""
        rows = {s[0]: (s, t.mode) for t in self._network.tasks for s in (t.setup, t.work) if s}
        for first in filter(rows.__contains__, self._network.stretches):
            row, mode = rows[first]
            elastic = [stretch for stretch in row if stretch.elastic]
            planned = sum(stretch.length for stretch in elastic)
            left = planned + (overrun := overruns.draw(planned, self._runs))
            for stretch in elastic:
                is_last = stretch is elastic[-1]
                self._work[stretch] = left if is_last else np.minimum(left, stretch.length)
                left = left - self._work[stretch]
            if mode.lot_parts:
                self._lot_overruns |= dict.fromkeys(row, overrun * mode.sent / mode.work)

    def _time(self, event: _Event) -> bool:
        """Returns whether that has changed it."""
        stretch, point = event
        was = self._times.get(event)
        time = self._times[event] = self._start(stretch) if point == START else self._end(stretch)
        return was is None or bool((time > was).any())

    def _start(self, stretch: Stretch) -> Times:
        """One that goes straight on from the stretch before it may be early."""
        goes_on = stretch.previous is not None and stretch.previous.end == stretch.start
        published = np.full(self._runs, float(self._network.plan.now if goes_on else stretch.start))
        own = [Wait(stretch.previous)] if stretch.previous else []
        after = [*self._queue(stretch), *self._waited([*own, *stretch.begins_after])]
        ready = reduce(np.maximum, after, published)
        if not stretch.length:
            return ready
        return self._timetables.hours(stretch.needs).begin(ready, stretch.unbroken)

    def _end(self, stretch: Stretch) -> Times:
        end = start = self._times[stretch, START]
        work = self._work.get(stretch, stretch.length)
        if stretch.days:
            end = self._working_days.later(start, stretch.days)
        elif stretch.length:
            end = np.maximum(start, self._timetables.hours(stretch.needs).finish(start, work))
        if stretch.previous:
            end = np.where(work > 0, end, self._times[stretch.previous, END])
        end = self._released[stretch] = reduce(np.maximum, self._waited(stretch.ends_after), end)
        if stretch.previous:  # with no work left for it, it still passes on what it queued for
            self._released[stretch] = reduce(np.maximum, self._queue(stretch), end)
        return end

    def _queue(self, stretch: Stretch) -> Iterator[Times]:
        return (self._released[other] for other in stretch.queue if other in self._released)

    def _waited(self, waits: Iterable[Wait]) -> Iterator[Times]:
        for wait in waits:
            if (time := self._times.get(_event(wait))) is None:
                continue
            if wait.point == SENT:
                work = np.maximum(0, wait.work + self._lot_overruns[wait.stretch])
                time = np.maximum(
                    time, self._timetables.hours(wait.stretch.needs).finish(time, work)
                )
            yield (self._working_days.later(time, wait.days) if wait.days else time) + wait.lag


def _event(wait: Wait) -> _Event:
    return wait.stretch, END if wait.point == END else START


def _in_order(stretches: list[Stretch]) -> Iterable[list[_Event]]:
    """Each event after those that it waits for, in one list with those that also wait for it."""
    awaited: dict[_Event, list[_Event]] = {}
    for stretch in stretches:
        before = [*stretch.queue, *filter(None, [stretch.previous])]
        awaited[stretch, START] = [*((s, END) for s in before), *map(_event, stretch.begins_after)]
        awaited[stretch, END] = [(stretch, START), *map(_event, stretch.ends_after)]
    ranks = {event: rank for rank, event in enumerate(awaited)}
    if all(ranks[other] <= ranks[event] for event, others in awaited.items() for other in others):
        return ([event] for event in awaited)
    import networkx

    groups = networkx.condensation(networkx.DiGraph(awaited))
    order = reversed(list(networkx.topological_sort(groups)))
    return (sorted(groups.nodes[group]["members"], key=ranks.__getitem__) for group in order)
