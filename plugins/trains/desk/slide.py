"""One slide: conflicts are settled in order of time, each by a rule that one train follows another
there. Whatever follows a train that moves is pushed along. Legs and visits are numbered as in
`pathing.records`."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import chain, permutations, zip_longest
from typing import NamedTuple, TypeAlias

from ganttry.engine import report_progress

from ..holds import Hold, in_the_way
from ..pathing.paths import open_from
from ..pathing.records import NEVER, NONE, Line
from ..pathing.signals import separation

_Order: TypeAlias = tuple[int, int]
"""Two visits to one place, of which the second follows the first."""
_Causes: TypeAlias = dict[int, tuple[int, _Order | None]]
"""For each departure that has moved, the one that last pushed it, and by which rule."""


class Start:
    """The departures `before` any slide. Only the `unsound` legs may break a rule."""

    def __init__(self, line: Line, before: list[int], unsound: Sequence[int]) -> None:
        self.line, self.before, self.unsound = line, before, unsound
        spans = defaultdict(list)
        for visit, place in enumerate(line.place):
            if place != NONE:
                spans[place].append((*self.span(before, visit), visit))
        self._visits = {place: sorted(each) for place, each in spans.items()}
        self._longest = {
            place: max(end - start for start, end, _ in each) for place, each in spans.items()
        }

    def span(self, times: list[int], visit: int) -> tuple[int, int]:
        leg = visit // 2
        if visit % 2:
            return times[leg], times[leg] + self.line.blocking_time[leg]
        return times[leg - 1] + self.line.run_time[leg - 1], times[leg] + 1

    def visits_between(self, place: int, start: int, end: int) -> list[int]:
        """By the times that they had."""
        visits = self._visits[place]
        first = bisect_left(visits, (start - self._longest[place],))
        last = bisect_left(visits, (end,), first)
        return [visit for _, ends, visit in visits[first:last] if ends > start]


class _Push(NamedTuple):
    """When a departure moves, that of `leg` keeps `gap` away from it."""

    leg: int
    gap: int
    order: _Order | None = None
    """None within a train."""


class Tactic(NamedTuple):
    """Departures move in one `direction` only: later or, for -1, earlier. Without `keeps_order`,
    the train that is there first goes first. The `avoided` rules are the last resort."""

    direction: int = 1
    keeps_order: bool = True
    avoided: frozenset[_Order] = frozenset()


class Slide:
    """No train may shift by more than `most`. If a conflict cannot be settled, the slide is not
    `is_whole`: it has `reached` that time, and the rules `to_blame` come likeliest first."""

    def __init__(
        self,
        start: Start,
        fixed: Mapping[int, int],
        tactic: Tactic,
        most: int = NEVER,
    ) -> None:
        self.tactic, self._most = tactic, most
        self._start, self._line, self._before = start, start.line, start.before
        self._fixed, self._direction = fixed, tactic.direction
        self.times = list(start.before)
        self.shifts: dict[int, int] = {}
        """The largest of each train that has moved, but for the fixed ones."""
        self.worst = self.moves = 0
        self._pushes: dict[int, list[_Push]] = defaultdict(list)
        self._enforced: list[_Order] = []
        self._causes: _Causes = {}
        self._unchecked: list[tuple[int, int]] = []
        """A heap of visits by their starts. `_queued` holds the same."""
        self._queued: set[tuple[int, int]] = set()
        self._fixed_visits: dict[int, list[int]] = defaultdict(list)
        self.reached = 0
        self.to_blame: list[_Order] = []
        self.is_whole = self._begin() and self._settle_all()

    def _begin(self) -> bool:
        """Whether every train can keep its own rules."""
        line = self._line
        for leg, time in self._fixed.items():
            self.times[leg] = time
        for leg in self._fixed:
            for visit in (2 * leg, 2 * leg + 1):
                self._fixed_visits[line.place[visit]].append(visit)
                self._check_later(visit)
        for leg in self._start.unsound:
            if leg in self._fixed:
                continue
            ready = max(self.times[leg], line.earliest[leg])
            if leg > line.first_leg[line.train[leg]]:
                ready = max(ready, self.times[leg - 1] + line.run_time[leg - 1] + line.dwell[leg])
            if self._direction < 0 or not self._move(NONE, _Push(leg, 0), ready):
                return False
        return True

    def _settle_all(self) -> bool:
        while self._unchecked:
            self.reached, visit = entry = heappop(self._unchecked)
            self._queued.remove(entry)
            has_moved_on = self._start.span(self.times, visit)[0] != self.reached
            if not has_moved_on and (crowd := self._crowd(visit)):
                report_progress()
                if not self._settle(crowd):
                    return False
                self._check_later(visit)
        return True

    def _settle(self, crowd: list[int]) -> bool:
        """If it cannot, the blame lies with the rules that brought the trains here, the latest
        first, then with those that carried a push too far, and then with any others about these
        trains."""
        orders, self.to_blame = self._orders(crowd), []
        if any(map(self._enforce, orders)):
            return True
        chains = (_rules_behind(self._causes, self._rule(order)[0]) for order in orders)
        train = self._line.train
        trains = {train[visit // 2] for visit in crowd}
        others = (o for o in reversed(self._enforced) if any(train[v // 2] in trains for v in o))
        rules = dict.fromkeys(chain(*zip_longest(*chains), self.to_blame, others))
        self.to_blame = [order for order in rules if order and order not in orders]
        return False

    def _crowd(self, visit: int) -> list[int]:
        """With this visit, one more than the place has tracks, which all clash; or none."""
        place, times, span = self._line.place[visit], self.times, self._start.span
        start, end = span(times, visit)
        had = (start - self.worst, end) if self._direction > 0 else (start, end + self.worst)
        others, tracks = [], self._line.capacity[place]
        for other in self._start.visits_between(place, *had) + self._fixed_visits[place]:
            if other != visit:
                comes, goes = span(times, other)
                if comes < end and start < goes and other not in others:
                    others.append(other)
        if len(others) < tracks:
            return []
        if len(others) == 1 and not self._line.signal_headway[visit // 2]:
            return [*others, visit]
        crowd = in_the_way(self._hold(visit), {v: self._hold(v) for v in others}, tracks)
        return [*crowd, visit] if crowd else []

    def _hold(self, visit: int) -> Hold:
        line, leg = self._line, visit // 2
        if visit % 2 and (headway := line.signal_headway[leg]):
            near, far = self.times[leg], self.times[leg] + line.run_time[leg]
            near, far = (far, near) if line.is_reversed[leg] else (near, far)
            return Hold(near, near + headway, far, far + headway)
        return Hold.throughout(*self._start.span(self.times, visit))

    def _orders(self, crowd: list[int]) -> list[_Order]:
        """The ways to settle a conflict, the preferred first."""

        def is_new(order: _Order) -> bool:
            ahead, behind, gap = self._rule(order)
            return self._before[behind] < self._before[ahead] + gap

        def rank(order: _Order) -> tuple[bool, bool, int]:
            ahead, behind, gap = self._rule(order)
            push = open_from(self._line, behind, self.times[ahead] + gap) - self.times[behind]
            return order in self.tactic.avoided, self.tactic.keeps_order and is_new(order), push

        orders = sorted(permutations(crowd, 2), key=rank)
        return orders if self._direction > 0 else [order for order in orders if not is_new(order)]

    def _rule(self, order: _Order) -> tuple[int, int, int]:
        """Two legs, and the least time from the departure of the first to that of the second."""
        ahead, behind = order[0] // 2, order[1] // 2
        if order[0] % 2:
            return ahead, behind, separation(self._line, ahead, behind)
        return ahead, behind - 1, 1 - self._line.run_time[behind - 1]

    def _enforce(self, order: _Order) -> bool:
        ahead, behind, gap = self._rule(order)
        source, pushed = (ahead, behind)[:: self._direction]
        push = _Push(pushed, gap, order)
        self._pushes[source].append(push)
        if is_done := self._move(source, push, self.times[source] + self._direction * gap):
            self._enforced.append(order)
        else:
            self._pushes[source].pop()
        return is_done

    def _move(self, source: int, first: _Push, time: int) -> bool:
        """Move a departure and all that it pushes, or nothing. If the pushes come round to their
        `source`, and no closure explains that, the trains wait for each other for ever."""
        line, times, direction = self._line, self.times, self._direction
        had: dict[int, int] = {}
        causes: _Causes = {}
        met_closure = False
        waiting = [(0, source, first, time)]
        while waiting:
            _, cause, push, time = heappop(waiting)
            leg = push.leg
            if had and direction * (time - times[leg]) <= 0:
                continue
            opens = open_from(line, leg, time)
            is_allowed = line.earliest[leg] <= opens <= line.latest[leg] and leg not in self._fixed
            is_round = leg == source and not met_closure
            if (
                not is_allowed
                or opens - self._before[leg] > self._most
                or is_round
                or (opens > time and direction < 0)
            ):
                causes[leg] = cause, push.order
                self.to_blame += _rules_behind(causes, leg)
                for leg, time in had.items():
                    times[leg] = time
                return False
            met_closure = (met_closure and leg != source) or opens > time
            had.setdefault(leg, times[leg])
            times[leg], causes[leg] = opens, (cause, push.order)
            self.moves += 1
            for push in self._pushed_by(leg):
                time = opens + direction * push.gap
                if direction * (time - times[push.leg]) > 0:
                    heappush(waiting, (direction * times[push.leg], leg, push, time))
        self._causes |= causes
        for leg in had:
            self._note_move(leg)
        return True

    def _pushed_by(self, leg: int) -> Iterator[_Push]:
        line, other = self._line, leg + self._direction
        if 0 <= other < len(line.train) and line.train[other] == line.train[leg]:
            first = min(leg, other)
            yield _Push(other, line.run_time[first] + line.dwell[first + 1])
        yield from self._pushes.get(leg, ())

    def _note_move(self, leg: int) -> None:
        train, shift = self._line.train[leg], abs(self.times[leg] - self._before[leg])
        if shift > self.shifts.get(train, 0):
            self.shifts[train] = shift
        self.worst = max(self.worst, shift)
        for visit in range(2 * leg, min(2 * leg + 3, len(self._line.place))):
            self._check_later(visit)

    def _check_later(self, visit: int) -> None:
        if self._line.place[visit] != NONE:
            entry = self._start.span(self.times, visit)[0], visit
            if entry not in self._queued:
                self._queued.add(entry)
                heappush(self._unchecked, entry)


def _rules_behind(causes: _Causes, leg: int) -> Iterator[_Order]:
    seen = set()
    while leg in causes and leg not in seen:
        seen.add(leg)
        leg, order = causes[leg]
        if order:
            yield order
