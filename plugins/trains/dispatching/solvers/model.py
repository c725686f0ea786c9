"""A CP-SAT model of the whole plan, or of a neighbourhood of a schedule.

Each operation is optional, and a flow picks each train's route. Two operations that share a track
come one after the other. Where no time need pass between two events, *ranks* keep their order, so
that trains cannot swap tracks within an instant.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations, pairwise

from ortools.sat.python import cp_model

from ganttry.engine.toolkit import Wanted

from ..plan import DispatchPlan, Event, Events
from ..routing.network import FINE, Network, uses_of
from .scopes import Scope

_Moment = tuple[cp_model.IntVar, cp_model.IntVar]
"""An event's time and its rank."""


class Model:
    def __init__(self, plan: DispatchPlan, network: Network, scope: Scope) -> None:
        self.model = cp_model.CpModel()
        self._plan, self._network, self._scope = plan, network, scope
        self._train: dict[int, int] = {}
        self._taken: dict[int, cp_model.IntVar] = {}
        self._start: dict[int, _Moment] = {}
        self._end: dict[int, _Moment] = {}
        self._last_end: dict[int, int] = {}

    def build(self, wanted: Wanted) -> bool:
        """Whether it was finished while still wanted."""
        for train in range(len(self._plan.trains)):
            if not wanted():
                return False
            self._choose_route(train)
        for count, (one, other, releases) in enumerate(self._rivals()):
            if count % 256 == 0 and not wanted():
                return False
            self._share_track(one, other, *releases)
        return True

    def events(self, found: cp_model.CpSolver | cp_model.CpSolverSolutionCallback) -> Events:
        trains, first = list(self._plan.trains.values()), self._network.first_operation
        taken = (at for at, is_taken in self._taken.items() if found.boolean_value(is_taken))
        timed = sorted((*map(found.value, self._start[at]), at, self._train[at]) for at in taken)
        return tuple(
            Event(time, trains[train].name, trains[train].operations[at - first[train]].name)
            for time, _, at, train in timed
        )

    def _choose_route(self, train: int) -> None:
        model, network, latest = self.model, self._network, self._scope.latest
        entry, last = network.first_operation[train], network.first_operation[train + 1] - 1
        own = [at for at in range(entry, last + 1) if at in latest]
        for at in own:
            self._train[at], self._taken[at] = train, model.new_bool_var("")
            self._start[at] = self._moment(network.earliest[at] // FINE, latest[at])
        arriving: dict[int, list[cp_model.IntVar]] = defaultdict(list)
        for at in own:
            if at != entry:
                model.add(sum(arriving[at]) == self._taken[at])
            if at != last:
                for following, is_chosen in self._lead_on(at):
                    arriving[following].append(is_chosen)
        model.add_bool_or([self._taken[last]] if last in latest else [])
        self._run_through(own)

    def _run_through(self, own: list[int]) -> None:
        """Implied by the rest, but known before the route is: the least time from each operation
        to the next that every route takes."""
        network, since, reach = self._network, list[int](), 0
        for at in own:
            if at >= reach:
                for before in since:
                    least = (network.to_go[before] - network.to_go[at]) // FINE
                    in_time = self._start[before][0] + least <= self._start[at][0]
                    self.model.add(in_time).only_enforce_if(self._taken[before])
                self.model.add(self._taken[at] == 1)
                since = []
            since.append(at)
            reach = max([reach, *self._successors(at)])

    def _successors(self, at: int) -> list[int]:
        network = self._network
        listed = network.successor[network.first_successor[at] : network.first_successor[at + 1]]
        return [following for following in listed if following in self._scope.latest]

    def _lead_on(self, at: int) -> Iterator[tuple[int, cp_model.IntVar]]:
        model, network, latest = self.model, self._network, self._scope.latest
        successors = self._successors(at)
        self._last_end[at] = max([latest[at], *(latest[following] for following in successors)])
        if len(successors) == 1:
            self._end[at], choices = self._start[successors[0]], [self._taken[at]]
        else:
            self._end[at] = self._moment(network.earliest[at] // FINE, self._last_end[at])
            choices = [model.new_bool_var("") for _ in successors]
            model.add(sum(choices) == self._taken[at])
            for following, is_chosen in zip(successors, choices, strict=True):
                for end, start in zip(self._end[at], self._start[following], strict=True):
                    model.add(end == start).only_enforce_if(is_chosen)
        duration = network.duration[at] // FINE
        self._in_order(self._start[at], duration, self._end[at], [self._taken[at]])
        return zip(successors, choices, strict=True)

    def cost(self) -> cp_model.LinearExprT:
        """To be called once. It is no less than the schedule's, and equal when minimised."""
        model, network, terms = self.model, self._network, []
        for at, taken in self._taken.items():
            start, latest = self._start[at][0], self._scope.latest[at]
            for cost in range(network.first_cost[at], network.first_cost[at + 1]):
                due = network.due[cost]
                if network.weight[cost] and latest > due:
                    delay = model.new_int_var(0, latest - due, "")
                    model.add(delay >= start - due).only_enforce_if(taken)
                    terms.append(int(network.weight[cost]) * delay)
                if network.penalty[cost] and latest >= due:
                    is_due = model.new_bool_var("")
                    model.add(start < due).only_enforce_if(taken, ~is_due)
                    terms.append(int(network.penalty[cost]) * is_due)
        return cp_model.LinearExpr.sum(terms)

    def _rivals(self) -> Iterator[tuple[int, int, tuple[int, int]]]:
        """The pairs that could meet on a track, each with the longest release times."""
        network, kept = self._network, self._scope.kept
        releases: dict[int, dict[int, int]] = {at: {} for at in self._taken}
        users = defaultdict(list)
        for at, own in releases.items():
            for use in uses_of(network, at):
                own[network.track[use]] = network.release[use] // FINE
                users[network.track[use]].append(at)
        for track, sharing in users.items():
            for one, other in self._pairs(sharing, kept):
                shared = releases[one].keys() & releases[other].keys()
                if self._train[one] != self._train[other] and (
                    track == min(shared) or (one in kept and other in kept)
                ):
                    longest = (max(releases[at][each] for each in shared) for at in (one, other))
                    yield one, other, (next(longest), next(longest))

    def _pairs(
        self, sharing: Collection[int], kept: Mapping[int, int]
    ) -> Iterator[tuple[int, int]]:
        """Of those that keep their order, only each train's and the next train's first."""
        free = [at for at in sharing if at not in kept]
        in_order = sorted((at for at in sharing if at in kept), key=lambda at: (kept[at], at))
        yield from combinations(free, 2)
        yield from ((one, other) for one in free for other in in_order)
        visit: list[int] = []
        for one, other in pairwise(in_order):
            visit.append(one)
            if self._train[one] != self._train[other]:
                yield from ((at, other) for at in visit)
                visit = []

    def _share_track(self, one: int, other: int, release: int, others_release: int) -> None:
        if self._is_gone(one, release, other) or self._is_gone(other, others_release, one):
            return
        if one in self._scope.kept and other in self._scope.kept:
            self._in_order(self._end[one], release, self._start[other], [])
            return
        both, is_first = [self._taken[one], self._taken[other]], self.model.new_bool_var("")
        ways = ((one, release, other, is_first), (other, others_release, one, ~is_first))
        for first, closed, second, literal in ways:
            if first in self._end:
                self._in_order(self._end[first], closed, self._start[second], [literal, *both])
            else:  # a train's last operation never ends
                self.model.add_bool_or([~literal, *(~taken for taken in both)])

    def _is_gone(self, one: int, release: int, other: int) -> bool:
        """Whether one has freed its tracks, come what may, before the other can start."""
        last_end = self._last_end.get(one)
        return last_end is not None and last_end + release < self._network.earliest[other] // FINE

    def _in_order(
        self, first: _Moment, gap: int, second: _Moment, when: list[cp_model.LiteralT]
    ) -> None:
        self.model.add(first[0] + gap <= second[0]).only_enforce_if(when)
        if not gap:
            self.model.add(first[1] < second[1]).only_enforce_if(when)

    def _moment(self, earliest: int, latest: int) -> _Moment:
        rank = self.model.new_int_var(0, len(self._scope.latest), "")
        return self.model.new_int_var(earliest, latest, ""), rank
