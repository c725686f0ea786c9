"""The model with its limits stated for each period of time, which suits short projects.

CP-SAT learns far more from these than from its own cumulative constraint (compare Schutt, Feydy,
Stuckey and Wallace 2009). They also let it count the room left idle, of which a short schedule
can afford only so much.
"""

from collections.abc import Iterable

from ortools.sat.python import cp_model

from ..project import Project
from ..teams import Trade
from .energy import Windows
from .limits import Limit
from .model import Model

_MOST_PERIODS = 200
_MOST_STARTS = 8000
_SCARCE_PERIODS = 2
"""Idle room is counted where it amounts to fewer whole periods than this."""

Load = tuple[int, int, int, int]
"""An activity, an amount, and from when to when it takes that, counted from its start."""


def suits_periods(project: Project, windows: Windows, most: int) -> bool:
    starts = sum(most - head - tail for head, tail in zip(*windows, strict=True))
    one_way = all(len(activity.ways) == 1 for activity in project.activities)
    return one_way and most <= _MOST_PERIODS and starts <= _MOST_STARTS


class PeriodModel(Model):
    """Every activity must have just one way."""

    def __init__(self, project: Project, windows: Windows, least: int, most: int) -> None:
        super().__init__(project, windows, least, most)
        self.most = most
        self.ways = [activity.ways[0] for activity in project.activities]
        self.options = [
            range(head, most - tail - way.duration + 1)
            for head, tail, way in zip(*windows, self.ways, strict=True)
        ]
        self._by: dict[tuple[int, int], cp_model.IntVar] = {}
        self._between: dict[tuple[int, int, int], cp_model.IntVar] = {}

    def share_pools(self) -> None:
        uses = [(index, use) for index, way in enumerate(self.ways) for use in way.uses]
        for pool, size in enumerate(self.project.sizes):
            self._share(size, [(n, u.amount, u.start, u.end) for n, u in uses if u.pool == pool])

    def share_skills(self, trade: Trade) -> None:
        self._share(trade.size, self._loads(map(trade.demand, self.ways)))

    def keep_within(self, limit: Limit) -> None:
        self._share(limit.size, self._loads(limit.takes))

    def _loads(self, takes: Iterable[int]) -> list[Load]:
        return [(n, amount, 0, self.ways[n].duration) for n, amount in enumerate(takes) if amount]

    def _share(self, size: int, loads: list[Load]) -> None:
        periods: list[list[tuple[cp_model.IntVar, int]]] = [[] for _ in range(self.most)]
        for index, amount, begins, ends in loads:
            for at in range(self.options[index][0] + begins, self.options[index][-1] + ends):
                periods[at].append((self._starts_between(index, at - ends, at - begins), amount))
        spare = size * self.most - sum(
            amount * (ends - begins) for _, amount, begins, ends in loads
        )
        idle = []
        for period in periods:
            load = cp_model.LinearExpr.weighted_sum(*zip(*period, strict=True)) if period else 0
            if spare < _SCARCE_PERIODS * size:
                idle.append(self.cp.new_int_var(0, size, ""))
                self.cp.add(load + idle[-1] == size)
            else:
                self.cp.add(load <= size)
        if idle:
            self.cp.add(sum(idle) <= spare)

    def _starts_between(self, index: int, after: int, by: int) -> cp_model.IntVar:
        options = self.options[index]
        after, by = max(after, options[0] - 1), min(by, options[-1])
        if (index, after, by) not in self._between:
            self._between[index, after, by] = between = self.cp.new_bool_var("")
            early, in_time = self._starts_by(index, after), self._starts_by(index, by)
            self.cp.add_bool_and(~early, in_time).only_enforce_if(between)
            self.cp.add_bool_or(early, ~in_time, between)
        return self._between[index, after, by]

    def _starts_by(self, index: int, time: int) -> cp_model.IntVar:
        if (index, time) not in self._by:
            self._by[index, time] = by = self.cp.new_bool_var("")
            self.cp.add(self.starts[index] <= time).only_enforce_if(by)
            self.cp.add(self.starts[index] > time).only_enforce_if(~by)
        return self._by[index, time]
