"""Repair that moves as few trains as it can.

A train that has lost its path either takes the nearest one between all the others, or takes a
nearer one and displaces those in its way, which then choose in turn. The choices are searched best
first, for a fixed number of steps. A repair costs the time by which each train shifts, and for each
train that moves a quarter of a typical journey: so one more train moves only to spare the others
more than that.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..check import Conflict
from ..pathing import Dispatcher
from ..plan import RailPlan
from .nearest import distance, nearest
from .usage import Times, Usage, visits_of

_FEWEST_STEPS, _MOST_STEPS, _LEG_STEPS = 4, 24, 40_000
"""The search takes `_LEG_STEPS / legs` steps, within these limits."""


class StuckError(Exception):
    """Its argument is a train for which no path was found."""


class _Repair(NamedTuple):
    """The `settled` trains move no more, and the `waiting` ones are off the line."""

    settled: Mapping[str, Times]
    waiting: frozenset[str]
    cost: int = 0


class _Line:
    """A dispatcher that goes from one set of changes to the next by their difference. A train
    without times still holds the legs to which it is pinned."""

    def __init__(self, plan: RailPlan, usual: Mapping[str, Times]) -> None:
        self.dispatcher, self._plan, self._usual = Dispatcher(plan), plan, usual
        self._changes: Mapping[str, Times | None] = {}
        for name in sorted(plan.trains, key=lambda name: usual.get(name, ())):
            self._place(name, usual.get(name))

    def show(self, changes: Mapping[str, Times | None]) -> None:
        """Empty times take even a train's pins off the line."""
        for name in {*self._changes, *changes}:
            usual = self._usual.get(name)
            if (times := changes.get(name, usual)) != self._changes.get(name, usual):
                self._place(name, times)
        self._changes = changes

    def _place(self, name: str, times: Times | None) -> None:
        if times == ():
            self.dispatcher.remove(name)
        else:
            self.dispatcher.add(name, times or [leg.pinned for leg in self._plan.trains[name].legs])


class FewestMoves:
    def __init__(
        self, usage: Usage, wishes: Mapping[str, Times], conflicts: list[Conflict]
    ) -> None:
        self._usage, self._plan = usage, usage.plan
        trains = usage.plan.trains
        self._wishes = wishes
        self._troubles = Counter(name for conflict in conflicts for name in conflict.trains)
        sound = {name: own for name, own in usage.times.items() if name not in self._troubles}
        self._kept: Mapping[str, Times] = {}
        self._all, self._fixed = _Line(usage.plan, sound), _Line(usage.plan, {})
        legs = [leg for train in trains.values() for leg in train.legs]
        self._price = sum(leg.run_time + leg.dwell for leg in legs) // max(1, 4 * len(trains))
        self._steps = max(_FEWEST_STEPS, min(_MOST_STEPS, _LEG_STEPS // max(1, len(legs))))

    def allows(self, held: Mapping[str, Times]) -> bool:
        """Whether the trains keep their own rules, and clear closures, pins and each other."""
        placed: dict[str, Times] = {}
        for name, times in held.items():
            if not _is_free(self._fixed, placed, name, times):
                return False
            placed[name] = times
        return True

    def repair(self, held: Mapping[str, Times], *, earlier: bool = True) -> Mapping[str, Times]:
        """New times for the trains that need them, around those `held`. Raises StuckError."""
        start, order = self._start(held), count()
        best = self._finish(start, earlier)
        heap = [(0, next(order), start)]
        for _ in range(self._steps):
            if not heap or (not best.waiting and heap[0][0] >= best.cost):
                break
            repair = heappop(heap)[-1]
            for choice in self._choices(repair, earlier) if repair.waiting else ():
                best = min(best, choice, key=_rank)
                heappush(
                    heap, (choice.cost + self._price * len(choice.waiting), next(order), choice)
                )
        if heap and (best.waiting or heap[0][0] < best.cost):
            best = min(best, self._finish(heap[0][-1], earlier), key=_rank)
        if best.waiting:
            raise StuckError(self._next(best))
        return best.settled

    def between(self, name: str) -> Times | None:
        """The earliest path of a train that has none, with every other left where it is."""
        self._all.show({**{other: self._usage.times[other] for other in self._troubles}, name: ()})
        return self._all.dispatcher.earliest(name)

    def _start(self, held: Mapping[str, Times]) -> _Repair:
        """Of the trains that were in conflict already, as many as can keep their times."""
        times, trains = self._usage.times, self._plan.trains
        waiting = {*self._troubles, *(trains.keys() - times.keys())} - held.keys()
        kept: dict[str, Times] = {}
        for name in sorted(waiting & times.keys(), key=lambda n: (self._troubles[n], times[n], n)):
            if _is_free(self._all, {**held, **kept}, name, times[name]):
                kept[name] = times[name]
        self._kept, waiting = kept, waiting - kept.keys()
        for name, own in held.items():
            waiting |= self._displaced(_Repair(held, frozenset(waiting)), name, own)
        return _Repair(held, frozenset(waiting))

    def _finish(self, repair: _Repair, earlier: bool) -> _Repair:
        """Displacing no more trains than it must. Some are left waiting only if it is stuck."""
        while repair.waiting and (choice := next(self._choices(repair, earlier), None)):
            repair = choice
        return repair

    def _next(self, repair: _Repair) -> str:
        def urgency(name: str) -> tuple[bool, int, str]:
            is_free = all(leg.pinned is None for leg in self._plan.trains[name].legs)
            return is_free, self._wishes[name][0], name

        return min(repair.waiting, key=urgency)

    def _choices(self, repair: _Repair, earlier: bool) -> Iterator[_Repair]:
        name = self._next(repair)
        wish, off = self._wishes[name], {**repair.settled, name: ()}
        self._all.show({**self._kept, **dict.fromkeys(repair.waiting), **off})
        if between := nearest(self._all.dispatcher, name, wish, earlier=earlier):
            yield self._settle(repair, name, between, set())
        self._fixed.show(off)
        pushing = nearest(self._fixed.dispatcher, name, wish, earlier=earlier)
        if pushing and pushing != between:
            yield self._settle(repair, name, pushing, self._displaced(repair, name, pushing))

    def _settle(self, repair: _Repair, name: str, times: Times, displaced: set[str]) -> _Repair:
        cost = distance(times, self._wishes[name])
        cost += self._price * (times != self._usage.times.get(name))
        waiting = (repair.waiting - {name}) | displaced
        return _Repair({**repair.settled, name: times}, waiting, repair.cost + cost)

    def _displaced(self, repair: _Repair, name: str, times: Times) -> set[str]:
        """The trains that must give way to this path. It is clear of the settled ones."""
        plan, usage = self._plan, self._usage.changed(repair.settled, repair.waiting)
        train, found = plan.trains[name], set[str]()
        for place, visit in visits_of(plan, train, times):
            while crowd := usage.in_the_way(place, visit, found):
                free = (other for other in crowd if other.train not in repair.settled)
                ranked = [(plan.trains[v.train].legs[v.leg].pinned is None, v) for v in free]
                found.add(max(ranked)[1].train)
        return found


def _is_free(line: _Line, changes: Mapping[str, Times], name: str, times: Times) -> bool:
    line.show({**changes, name: ()})
    return line.dispatcher.earliest(name, fixed=dict(enumerate(times))) == times


def _rank(repair: _Repair) -> tuple[bool, int]:
    return bool(repair.waiting), repair.cost
