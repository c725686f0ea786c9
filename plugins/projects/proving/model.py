"""A project as a CP-SAT model. Without `staff_crews` it is a relaxation: every moment can be
staffed, but people may have to change places in the middle of an activity."""

from collections.abc import Callable, Sequence
from itertools import combinations

from ortools.sat.python import cp_model

from ..project import Project, Way
from ..teams import Trade
from .crews import Crews, Value
from .energy import Windows
from .limits import Limit


class Model:
    """The schedules that take from `least` to `most`, which the windows must fit in."""

    def __init__(self, project: Project, windows: Windows, least: int, most: int) -> None:
        self.project = project
        self.cp = cp = cp_model.CpModel()
        self.makespan = cp.new_int_var(least, most, "")
        self.starts: list[cp_model.IntVar] = []
        self.ends: list[cp_model.LinearExprT] = []
        self.chosen: list[list[cp_model.IntVar]] = []
        self.spans: list[cp_model.IntervalVar] = []
        self._orders: dict[tuple[int, int], cp_model.IntVar] = {}
        for index, (head, tail) in enumerate(zip(*windows, strict=True)):
            self._add_activity(index, head, most - tail)
            cp.add(self.ends[index] + tail <= self.makespan)
        cp.minimize(self.makespan)

    def _add_activity(self, index: int, earliest: int, due: int) -> None:
        cp, activity = self.cp, self.project.activities[index]
        start = cp.new_int_var(earliest, due - activity.shortest, "")
        self.starts.append(start)
        self.chosen.append([cp.new_bool_var("") for _ in activity.ways])
        cp.add_exactly_one(self.chosen[index])
        duration = self._amount(index, lambda way: way.duration)
        if isinstance(duration, int):
            self.spans.append(cp.new_fixed_size_interval_var(start, duration, ""))
            self.ends.append(start + duration)
        else:
            end = cp.new_int_var(earliest + activity.shortest, due, "")
            self.spans.append(cp.new_interval_var(start, duration, end, ""))
            self.ends.append(end)

    def _amount(self, index: int, of: Callable[[Way], int]) -> cp_model.IntVar | int:
        """What the activity's chosen way has."""
        amounts = [of(way) for way in self.project.activities[index].ways]
        if len(set(amounts)) == 1:
            return amounts[0]
        amount = self.cp.new_int_var_from_domain(cp_model.Domain.from_values(amounts), "")
        for chosen, value in zip(self.chosen[index], amounts, strict=True):
            self.cp.add(amount == value).only_enforce_if(chosen)
        return amount

    def keep_order(self) -> None:
        for start, activity in zip(self.starts, self.project.activities, strict=True):
            for earlier, wait in activity.after:
                self.cp.add(start >= self.ends[earlier] + wait)

    def keep_budgets(self) -> None:
        ways = [way for activity in self.project.activities for way in activity.ways]
        chosen = [flag for flags in self.chosen for flag in flags]
        for budget, size in enumerate(self.project.budgets):
            spends = [way.spends[budget] for way in ways]
            self.cp.add(cp_model.LinearExpr.weighted_sum(chosen, spends) <= size)

    def share_pools(self) -> None:
        spans: list[list[cp_model.IntervalVar]] = [[] for _ in self.project.sizes]
        amounts: list[list[int]] = [[] for _ in self.project.sizes]
        for index, activity in enumerate(self.project.activities):
            for way, chosen in zip(activity.ways, self.chosen[index], strict=True):
                for use in way.uses:
                    begins, lasts = self.starts[index] + use.start, use.end - use.start
                    span = self.cp.new_optional_fixed_size_interval_var(begins, lasts, chosen, "")
                    spans[use.pool].append(span)
                    amounts[use.pool].append(use.amount)
        for pool, size in enumerate(self.project.sizes):
            self.cp.add_cumulative(spans[pool], amounts[pool], size)

    def share_skills(self, trade: Trade) -> None:
        needed = [self._amount(index, trade.demand) for index in range(len(self.spans))]
        self.cp.add_cumulative(self.spans, needed, trade.size)

    def keep_within(self, limit: Limit) -> None:
        takers = [index for index, takes in enumerate(limit.takes) if takes]
        spans = [self.spans[index] for index in takers]
        if limit.size == 1:
            self.cp.add_no_overlap(spans)
        else:
            self.cp.add_cumulative(spans, [limit.takes[index] for index in takers], limit.size)

    def staff_crews(self) -> Crews:
        crews = Crews(self.cp, self.project, list(map(self._needs, range(len(self.spans)))))
        for background, busy in crews.busy.items():
            if (people := len(crews.peers[background])) > 1:
                self.cp.add_cumulative([self.spans[n] for n in busy], list(busy.values()), people)
            else:
                self._keep_apart(busy)
        return crews

    def _keep_apart(self, busy: dict[int, cp_model.IntVar]) -> None:
        """One person's activities follow one another."""
        for one, other in combinations(busy, 2):
            if not self.project.ordered(one, other):
                orders = self._precedes(one, other), self._precedes(other, one)
                self.cp.add_bool_or(~busy[one], ~busy[other], *orders)

    def _precedes(self, one: int, other: int) -> cp_model.IntVar:
        if (one, other) not in self._orders:
            self._orders[one, other] = precedes = self.cp.new_bool_var("")
            end, start = self.ends[one], self.starts[other]
            self.cp.add(end <= start).only_enforce_if(precedes)
            self.cp.add(end > start).only_enforce_if(~precedes)
        return self._orders[one, other]

    def _needs(self, index: int) -> dict[int, cp_model.LinearExprT]:
        ways = self.project.activities[index].ways
        return {
            skill: self._amount(index, Trade((skill,), 0).demand)
            for skill in range(len(self.project.skills))
            if any(way.needs[skill] for way in ways)
        }

    def read(self, value: Value) -> tuple[Sequence[int], Sequence[int]]:
        """Each activity's start and way."""
        ways = [[value(flag) for flag in flags].index(1) for flags in self.chosen]
        return [value(start) for start in self.starts], ways
