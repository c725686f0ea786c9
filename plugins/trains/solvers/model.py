"""A rail plan for CP-SAT: a job shop whose machines are tracks, with stations as shared resources.

Each leg has a window for its departure, so the same model serves the whole plan and a few trains
among others that stay as they are.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from ..pathing.records import NEVER, NONE, Line
from ..pathing.signals import separation
from .goal import Goal, Term


class Model:
    def __init__(self, line: Line, earliest: Sequence[int], latest: Sequence[int]) -> None:
        self.cp = cp_model.CpModel()
        self._line, self._earliest, self._latest = line, earliest, latest
        self._free = [leg for leg, time in enumerate(earliest) if time < latest[leg]]
        self._variables = {leg: self._departure(leg) for leg in self._free}
        self._stays: dict[int, cp_model.IntVar] = {}
        self._late: dict[int, tuple[cp_model.IntVar, int]] = {}
        self._makespan: cp_model.IntVar | None = None
        self._keep_legs_in_order()
        self._share_places()

    def leaves(self, leg: int) -> cp_model.IntVar | int:
        return self._variables.get(leg, self._earliest[leg])

    def departures(
        self, solution: cp_model.CpSolver | cp_model.CpSolverSolutionCallback
    ) -> list[int]:
        times = list(self._earliest)
        for leg, variable in self._variables.items():
            times[leg] = solution.value(variable)
        return times

    def cost(self, goal: Goal, term: Term) -> cp_model.LinearExpr:
        parts = [
            weight * self._lateness(train, due)
            for train, (weight, due) in enumerate(zip(term.lateness, goal.due, strict=True))
            if weight and due is not None
        ]
        if term.makespan:
            parts.append(term.makespan * self._last_arrival())
        return cp_model.LinearExpr.sum(parts)

    def hint(self, departures: Sequence[int], arrivals: Sequence[int]) -> None:
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        for leg, variable in self._variables.items():
            self.cp.add_hint(variable, departures[leg])
        for leg, stay in self._stays.items():
            arrival = departures[leg - 1] + self._line.run_time[leg - 1]
            self.cp.add_hint(stay, departures[leg] + 1 - arrival)
        for train, (late, due) in self._late.items():
            self.cp.add_hint(late, max(0, arrivals[train] - due))
        if self._makespan is not None:
            self.cp.add_hint(self._makespan, max(arrivals))

    def _departure(self, leg: int) -> cp_model.IntVar:
        line, section = self._line, self._line.section[leg]
        times = cp_model.Domain(self._earliest[leg], self._latest[leg])
        for at in range(line.first_closure[section], line.first_closure[section + 1]):
            closed = cp_model.Domain(line.closes[at] - line.run_time[leg] + 1, line.opens[at] - 1)
            times = times.intersection_with(closed.complement())
        return self.cp.new_int_var_from_domain(times, "")

    def _arrives(self, leg: int) -> cp_model.LinearExprT:
        run_time: int = self._line.run_time[leg]
        return self.leaves(leg) + run_time

    def _keep_legs_in_order(self) -> None:
        for first, end in pairwise(self._line.first_leg):
            for leg in range(first + 1, end):
                if leg in self._variables or leg - 1 in self._variables:
                    self.cp.add(self.leaves(leg) >= self._arrives(leg - 1) + self._line.dwell[leg])

    def _share_places(self) -> None:
        visits = defaultdict(list)
        for visit, place in enumerate(self._line.place):
            if place != NONE:
                visits[place].append(visit)
        for place, all_visits in visits.items():
            contested, tracks = list(self._contested(all_visits)), self._line.capacity[place]
            leg, is_on_track = divmod(all_visits[0], 2)
            if is_on_track and self._line.signal_headway[leg]:
                self._follow_at_a_headway([visit // 2 for visit in contested], tracks)
            else:
                self._share([self._interval(visit) for visit in contested], tracks)

    def _share(self, intervals: list[cp_model.IntervalVar], tracks: int) -> None:
        if tracks == 1:
            self.cp.add_no_overlap(intervals)
        elif len(intervals) > tracks:
            self.cp.add_cumulative(intervals, [1] * len(intervals), tracks)

    def _follow_at_a_headway(self, legs: list[int], tracks: int) -> None:
        """Of two legs that may meet, one follows the other, or they take different tracks."""
        if len(legs) <= tracks:
            return
        line, cp = self._line, self.cp
        headway = line.signal_headway[legs[0]]
        entries = [cp.new_fixed_size_interval_var(self.leaves(leg), headway, "") for leg in legs]
        self._share(entries, tracks)
        track = {leg: cp.new_int_var(0, tracks - 1, "") for leg in legs if tracks > 1}
        legs = sorted(legs, key=self._earliest.__getitem__)
        for at, one in enumerate(legs):
            for other in legs[at + 1 :]:
                if self._earliest[other] >= self._span(2 * one + 1)[1]:
                    break
                ways = [self._follows(one, other), self._follows(other, one)]
                if track:
                    ways.append(cp.new_bool_var(""))
                    cp.add(track[one] != track[other]).only_enforce_if(ways[-1])
                cp.add_bool_or(ways)

    def _follows(self, ahead: int, behind: int) -> cp_model.IntVar:
        follows, gap = self.cp.new_bool_var(""), separation(self._line, ahead, behind)
        self.cp.add(self.leaves(behind) >= self.leaves(ahead) + gap).only_enforce_if(follows)
        return follows

    def _contested(self, visits: list[int]) -> Iterator[int]:
        """Without those that are over before any free one can begin, or the other way round."""
        spans = {visit: self._span(visit) for visit in visits}
        free = [span for visit, span in spans.items() if self._is_free(visit)]
        opens = min((start for start, _ in free), default=NEVER)
        closes = max((end for _, end in free), default=0)
        return (visit for visit, (start, end) in spans.items() if start < closes and opens < end)

    def _is_free(self, visit: int) -> bool:
        return visit // 2 in self._variables or (visit - 1) // 2 in self._variables

    def _span(self, visit: int) -> tuple[int, int]:
        leg, is_on_track = divmod(visit, 2)
        if is_on_track:
            return self._earliest[leg], self._latest[leg] + self._line.blocking_time[leg]
        return self._earliest[leg - 1] + self._line.run_time[leg - 1], self._latest[leg] + 1

    def _interval(self, visit: int) -> cp_model.IntervalVar:
        leg, is_on_track = divmod(visit, 2)
        if is_on_track:
            length = self._line.blocking_time[leg]
            return self.cp.new_fixed_size_interval_var(self.leaves(leg), length, "")
        start, end = self._span(visit)
        stay = self._stays[leg] = self.cp.new_int_var(self._line.dwell[leg] + 1, end - start, "")
        return self.cp.new_interval_var(self._arrives(leg - 1), stay, self.leaves(leg) + 1, "")

    def _lateness(self, train: int, due: int) -> cp_model.IntVar:
        if train not in self._late:
            last = self._line.first_leg[train + 1] - 1
            most = max(0, self._latest[last] + self._line.run_time[last] - due)
            late = self.cp.new_int_var(0, most, "")
            self.cp.add(late >= self._arrives(last) - due)
            self._late[train] = late, due
        return self._late[train][0]

    def _last_arrival(self) -> cp_model.IntVar:
        if self._makespan is None:
            most = max(self._latest) + max(self._line.run_time)
            self._makespan = self.cp.new_int_var(0, most, "")
            for end in self._line.first_leg[1:]:
                self.cp.add(self._makespan >= self._arrives(end - 1))
        return self._makespan
