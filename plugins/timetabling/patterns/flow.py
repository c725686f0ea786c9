"""Whether a roster is enough: work flows from jobs, through skills and periods, to teams."""

from collections.abc import Iterator

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-untyped]

from .workload import Flags, Roster, Workload

_SOURCE, _SINK = 0, 1
_PARTS = 1 << 12
"""Capacities are whole numbers, so a person in a fractional roster is divided into parts."""


class Network:
    def __init__(self, load: Workload) -> None:
        self._load = load
        tasks, periods = load.windows.shape
        skills, teams = len(load.skills), len(load.teams)
        self._task_nodes = 2 + np.arange(tasks)
        self._skill_nodes = 2 + tasks + np.arange(skills * periods).reshape(skills, periods)
        first_team = 2 + tasks + skills * periods
        self._nodes = first_team + teams * periods
        self._team_nodes = np.arange(first_team, self._nodes).reshape(teams, periods)

        self._task, self._period = np.nonzero(load.windows)
        self._total = int(load.work.sum()) * _PARTS
        wanted = np.zeros((skills, periods), dtype=bool)
        wanted[load.skill[self._task], self._period] = True
        self._team, skill, self._when = np.nonzero(load.teams[:, :, None] & wanted)
        self._asking = self._skill_nodes[skill, self._when]
        self._serving = self._team_nodes[self._team, self._when]

    def bottlenecks(self, roster: Roster) -> list[Flags]:
        """The separate parts of a minimum cut, each by skill and period, in which the roster has
        too few people. There are none if it is enough."""
        flow = self._flow(roster)
        if flow.optimal_flow() == self._total:
            return []
        stuck = np.zeros(self._nodes, dtype=bool)
        stuck[flow.get_source_side_min_cut()] = True
        return self._parts(stuck[self._task_nodes], stuck[self._skill_nodes], roster)

    def _flow(self, roster: Roster) -> SimpleMaxFlow:
        load, flow = self._load, SimpleMaxFlow()
        room = np.ceil(load.people(roster) * load.lengths * _PARTS - 1e-3).astype(np.int64)
        staffed = room > 0
        serves = staffed[self._team, self._when]
        skill_nodes = self._skill_nodes[load.skill[self._task], self._period]
        for arcs in (
            (_SOURCE, self._task_nodes, load.work * _PARTS),
            (self._task_nodes[self._task], skill_nodes, load.lengths[self._period] * _PARTS),
            (self._asking[serves], self._serving[serves], self._total),
            (self._team_nodes[staffed], _SINK, room[staffed]),
        ):
            flow.add_arcs_with_capacity(*np.broadcast_arrays(*arcs))
        if (status := flow.solve(_SOURCE, _SINK)) != flow.OPTIMAL:
            raise ValueError(f"The maximum flow failed: {status}")
        return flow

    def _parts(self, tasks: Flags, cells: Flags, roster: Roster) -> list[Flags]:
        """Jobs belong together if they compete for someone in some period."""
        load = self._load
        stuck = load.windows[tasks] & cells[load.skill[tasks]]
        by_skill = load.skill[tasks][:, None] == np.arange(len(load.skills))
        needs = by_skill[:, :, None] & stuck[:, None, :]
        able = load.teams.T[load.skill[tasks]][:, :, None] & (load.people(roster) > 1e-6)
        asks = (able & stuck[:, None, :]).reshape(len(stuck), -1)
        return [needs[group].any(axis=0) for group in _rivals(asks[:, asks.any(axis=0)])]


def _rivals(asks: Flags) -> Iterator[Flags]:
    """The groups of rows that shared columns connect."""
    left = np.ones(len(asks), dtype=bool)
    while left.any():
        group = np.arange(len(asks)) == left.argmax()
        while (joining := asks[:, asks[group].any(axis=0)].any(axis=1) & ~group).any():
            group |= joining
        left &= ~group
        yield group
