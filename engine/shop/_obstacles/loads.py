"""Bounds on the makespan from the work that falls to machines, people and pools."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from heapq import nlargest, nsmallest
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from ...toolkit import one_machine_bound
from .._calendar import WEEK, levels
from .._core.records import NEVER, NONE, Mode
from .._core.trades import able_workers, trades
from .times import Times

_MOST_OF_A_KIND = 32
"""Only the busiest sets of machines, trades and pools are looked at closely."""
_EFFORT = 60_000
"""And no more of a kind than have about this many tasks between them."""
_MOST_DRAG = 6
"""Calendars are followed for this many times as long as the work takes without them."""
_ALWAYS = -1


class _Demand(NamedTuple):
    """What a task needs of a resource at least, over time in all, and at most, in units at once."""

    amount: int
    width: int


_Demands: TypeAlias = dict[int, _Demand]
"""By the first mode of the tasks that have it."""


class _Resource(NamedTuple):
    units: tuple[tuple[int, int], ...]
    """How many it has on each calendar."""
    demands: _Demands

    @property
    def size(self) -> int:
        return sum(count for _, count in self.units)


def least_makespan(times: Times) -> int:
    return max(_Loads(times).bounds(), default=0)


class _Loads:
    def __init__(self, times: Times) -> None:
        self._times, self._shop = times, times.shop
        self._tasks: dict[int, list[int]] = defaultdict(list)
        for index, task in enumerate(self._shop.tasks):
            if self._shop.jobs[task.job].order != NONE and times.choices[index].work:
                self._tasks[task.first_mode].append(index)

    def bounds(self) -> Iterator[int]:
        for kind in (self._machines(), self._ovens(), self._people(), self._pools()):
            effort = _EFFORT
            for resource in nlargest(_MOST_OF_A_KIND, filter(self._is_used, kind), self._load):
                if effort > 0:
                    effort -= sum(len(self._tasks[first]) for first in resource.demands)
                    yield from self._bounds_of(resource)

    def _is_used(self, resource: _Resource) -> bool:
        return bool(resource.size and resource.demands)

    def _load(self, resource: _Resource) -> float:
        demands = resource.demands.items()
        return sum(len(self._tasks[first]) * d.amount for first, d in demands) / resource.size

    def _bounds_of(self, resource: _Resource) -> Iterator[int]:
        heads, tails = self._times.firsts, self._times.tails
        work = [
            (heads[task], amount, tails[task], width)
            for first, (amount, width) in resource.demands.items()
            for task in self._tasks[first]
        ]
        if resource.size == 1:
            yield one_machine_bound(row[:3] for row in work)
        else:
            yield _shared_load(work, resource.size)
        until = max(row[0] for row in work) + WEEK + int(_MOST_DRAG * self._load(resource))
        supply = self._supply(resource.units, min(until, self._times.core.horizon))
        if resource.size > 1 or supply.has_breaks:
            yield from _within_hours(work, supply)

    def _machines(self) -> Iterator[_Resource]:
        """Each set that a task may choose from, and all together: the work that cannot leave it."""
        own: dict[frozenset[int], _Demands] = defaultdict(dict)
        for first, (task, *_) in self._tasks.items():
            choices = self._times.choices[task]
            if NONE not in choices.machines and not choices.is_batched:
                own[choices.machines][first] = _Demand(choices.busy, 1)
        yield from (self._on(some, own[some]) for some in own if len(some) == 1)
        if shared := [some for some in own if len(some) > 1]:
            busiest = nlargest(4 * _MOST_OF_A_KIND, shared, lambda some: len(own[some]))
            for machines in {frozenset[int]().union(*own), *busiest}:
                within = {f: d for some in own if some <= machines for f, d in own[some].items()}
                yield self._on(machines, within)

    def _ovens(self) -> Iterator[_Resource]:
        """What is under way may overfill one."""
        own: dict[int, _Demands] = defaultdict(dict)
        for first, (task, *_) in self._tasks.items():
            choices, facts = self._times.choices[task], self._shop.tasks[task]
            if choices.is_batched and len(choices.machines) == 1 and not facts.begun:
                modes = self._modes(first)
                least, most = min(m.size * m.work for m in modes), max(m.size for m in modes)
                own[modes[0].machine][first] = _Demand(least, most)
        for machine, demands in own.items():
            oven = self._shop.resources[machine]
            yield _Resource(((oven.calendar, oven.size),), demands)

    def _people(self) -> Iterator[_Resource]:
        shop = self._shop
        all_trades = trades(able_workers(shop).items())
        of_skill: dict[int, list[int]] = defaultdict(list)
        for number, trade in enumerate(all_trades):
            for skill in trade.skills:
                of_skill[skill].append(number)

        @cache
        def people(first_seat: int, last_seat: int) -> Counter[int]:
            return Counter(n for s in shop.seats[first_seat:last_seat] for n in of_skill[s.skill])

        def parts(mode: Mode) -> Iterator[tuple[int, int, int]]:
            if mode.machine == NONE or not shop.resources[mode.machine].size:
                has_setup = self._times.has_sure_setup(mode)
                for part in (mode, shop.modes[mode.setup]) if has_setup else (mode,):
                    for trade, count in people(part.first_seat, part.last_seat).items():
                        yield trade, count, part.tail - part.lead

        for number, demands in self._least(parts).items() if shop.seats else ():
            yield self._on(all_trades[number].workers, demands)

    def _pools(self) -> Iterator[_Resource]:
        shop = self._shop

        def parts(mode: Mode) -> Iterator[tuple[int, int, int]]:
            for phase in shop.phases[mode.first_phase : mode.last_phase]:
                for need in shop.needs[phase.first_need : phase.last_need]:
                    yield need.resource, need.amount, phase.end - phase.start

        for pool, demands in self._least(parts).items() if shop.needs else ():
            yield _Resource(((_ALWAYS, shop.resources[pool].size),), demands)

    def _least(
        self, parts: Callable[[Mode], Iterator[tuple[int, int, int]]]
    ) -> dict[int, _Demands]:
        """By resource, given each mode's (resource, units, time)."""
        found: dict[int, _Demands] = defaultdict(dict)
        for first in self._tasks:
            least: dict[int, int] | None = None
            widths: dict[int, int] = {}
            for mode in self._modes(first):
                amounts: dict[int, int] = {}
                for resource, units, time in parts(mode):
                    amounts[resource] = amounts.get(resource, 0) + units * time
                    widths[resource] = max(widths.get(resource, 0), units)
                if least is not None:
                    amounts = {r: min(n, least[r]) for r, n in amounts.items() if r in least}
                if not (least := amounts):
                    break
            for resource, amount in (least or {}).items():
                found[resource][first] = _Demand(amount, widths[resource])
        return found

    def _modes(self, first: int) -> list[Mode]:
        return self._shop.modes[first : self._shop.tasks[self._tasks[first][0]].last_mode]

    def _on(self, resources: frozenset[int], demands: _Demands) -> _Resource:
        calendars = Counter(self._shop.resources[one].calendar for one in resources)
        return _Resource(tuple(sorted(calendars.items())), demands)

    def _supply(self, units: tuple[tuple[int, int], ...], until: int) -> "_Supply":
        spans = ((*s, count) for calendar, count in units for s in self._windows(calendar, until))
        return _Supply(self._shop.now, levels(spans))

    def _windows(self, calendar: int, until: int) -> Iterator[tuple[int, int]]:
        """After `until`, it is taken to be on."""
        shop = self._shop
        if calendar == _ALWAYS:
            yield shop.now, NEVER
            return
        index = shop.first_windows[calendar]
        while (window := shop.windows[index]).start < until:
            yield window.start, min(window.end, until)
            index += 1
        yield until, NEVER


class _Supply:
    """How much time the units of a resource have had between them, since now."""

    def __init__(self, now: int, steps: list[tuple[int, int]]) -> None:
        self._steps = [(now, 0), *steps]
        self._times = [time for time, _ in self._steps]
        self._totals = [0]
        for (start, units), (end, _) in pairwise(self._steps):
            self._totals.append(self._totals[-1] + units * (end - start))
        self.has_breaks = len(steps) != 2 or steps[0][0] > now

    def by(self, time: int) -> int:
        index = max(0, bisect_right(self._times, time) - 1)
        return self._totals[index] + self._steps[index][1] * (time - self._times[index])

    def when(self, total: int) -> int:
        """The first time by which it has had that much. If it never has, an obstacle tells."""
        index = bisect_left(self._totals, total) - 1
        if not 0 <= index < len(self._totals) - 1:
            return 0
        start, units = self._steps[index]
        return start - (self._totals[index] - total) // units


def _within_hours(work: list[tuple[int, int, int, int]], supply: _Supply) -> Iterator[int]:
    """For all the tasks from some head on, and for all from some tail on."""
    for column in (0, 2):
        head, total, tail = NEVER, 0, NEVER
        rows = sorted(work, key=lambda row: -row[column])
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            head, total, tail = min(head, row[0]), total + row[1], min(tail, row[2])
            if total and (following is None or following[column] < row[column]):
                yield supply.when(supply.by(head) + total) + tail


def _shared_load(work: list[tuple[int, int, int, int]], size: int) -> int:
    """The n-th unit in use idles for the n-th least head and tail. How many are used is unknown."""
    if size > 4 * _MOST_OF_A_KIND:
        return 0

    def least(column: int) -> list[int]:
        rows = nsmallest(size, (row for row in work if row[3]), key=itemgetter(column))
        return [row[column] for row in rows for _ in range(min(size, row[3]))][:size]

    total, spans = sum(row[1] for row in work), []
    for used, (head, tail) in enumerate(zip(least(0), least(2), strict=True), start=1):
        total += head + tail
        spans.append(-(-total // used))
    return min(spans, default=0)
