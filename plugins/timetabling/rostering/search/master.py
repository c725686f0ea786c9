"""The linear program that mixes known lines, one whole for each worker, to meet the cover.

It drives HiGHS itself, because the toolkit's `Program` cannot forget columns.
"""

from typing import NamedTuple

import highspy
import numpy as np

from ganttry.engine.toolkit import Wanted

from ..lines.automaton import Array
from ..lines.ward import Ward

_CHOOSE_SIMPLEX = 0
"""Primal after new lines, and dual after a branch."""
_SLICE_SECONDS = 0.5
_LINES_PER_ROW = 4
"""Beyond this many, the least promising half is forgotten."""


class Mix(NamedTuple):
    penalty: float
    worth: Array
    """By group, day and choice: what one more person there would save."""
    thresholds: Array
    """By worker: a line improves the mix if it costs less than this, net of its worth."""


class Master:
    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        (workers, days, _), demand = ward.costs.shape, ward.demand
        self._lines = np.empty((0, days), np.int64)
        self._owners = np.empty(0, np.int64)
        self._weights = self._reduced_costs = np.empty(0)
        self._counts = demand.under + demand.over > 0
        """By group, day and choice: whether it has a row."""
        self._cells = int(self._counts.sum())
        self._rows = (
            np.where(self._counts, self._counts.cumsum().reshape(self._counts.shape), 0) - 1
        )
        self._highs = highspy.Highs()
        options = {"output_flag": False, "presolve": "off", "simplex_strategy": _CHOOSE_SIMPLEX}
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        totals = np.append(demand.people[self._counts], np.ones(workers))
        self._highs.addRows(len(totals), totals, totals, 0, [], [], [])
        cells = np.arange(self._cells)
        self._add_columns(demand.under[self._counts], cells, cells, 1)
        self._add_columns(demand.over[self._counts], cells, cells, -1)

    def add(self, owners: Array, lines: Array) -> None:
        costs, is_member = self._ward.own_costs(owners, lines), self._ward.demand.groups[owners] > 0
        cells = self._rows[:, np.arange(lines.shape[1]), lines].transpose(1, 0, 2)
        cells = np.where(is_member[:, :, None], cells, -1).reshape(len(lines), -1)
        rows = np.column_stack([cells, self._cells + owners])
        sizes = (rows >= 0).sum(1)
        self._add_columns(costs, sizes.cumsum() - sizes, rows[rows >= 0], 1)
        self._lines = np.concatenate([self._lines, lines])
        self._owners = np.append(self._owners, owners)

    def restrict(self, costs: Array) -> Array:
        """Allow only the lines that have a finite cost. Returns the workers left without one."""
        workers, days, _ = costs.shape
        allowed = np.isfinite(costs[self._owners[:, None], np.arange(days), self._lines].sum(1))
        columns = 2 * self._cells + np.arange(len(allowed), dtype=np.int32)
        most = np.where(allowed, np.inf, 0)
        self._highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), most)
        return np.setdiff1d(np.arange(workers), self._owners[allowed])

    def solve(self, wanted: Wanted) -> Mix | None:
        """None if it is no longer wanted, or if the numbers defeat HiGHS."""
        highs, demand = self._highs, self._ward.demand
        status = highspy.HighsModelStatus.kTimeLimit
        while status == highspy.HighsModelStatus.kTimeLimit and wanted():
            highs.setOptionValue("time_limit", highs.getRunTime() + _SLICE_SECONDS)
            highs.run()
            status = highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        solution = highs.getSolution()
        self._weights = np.array(solution.col_value)[2 * self._cells :]
        self._reduced_costs = np.array(solution.col_dual)[2 * self._cells :]
        duals, worth = np.array(solution.row_dual), np.zeros_like(demand.people)
        worth[self._counts] = duals[: self._cells]
        worth = worth.clip(-demand.over, demand.under)
        return Mix(highs.getObjectiveValue(), worth, duals[self._cells :])

    def shares(self) -> Array:
        """By worker, day and choice: its share in the last mix."""
        shares, used = np.zeros_like(self._ward.costs), np.flatnonzero(self._weights > 0)
        cells = self._owners[used, None], np.arange(shares.shape[1]), self._lines[used]
        np.add.at(shares, cells, self._weights[used, None])
        return shares

    def rounded(self) -> Array:
        """Each worker's heaviest line in the last mix."""
        order = np.argsort(-self._weights, kind="stable")
        _, heaviest = np.unique(self._owners[order], return_index=True)
        lines: Array = self._lines[order[heaviest]]
        return lines

    def forget_idle_lines(self) -> None:
        """Call it straight after a solve. The lines of that mix stay."""
        if len(self._lines) <= _LINES_PER_ROW * self._highs.getNumRow():
            return
        promise = np.abs(self._reduced_costs)
        idle = np.flatnonzero(promise > max(1e-4, np.median(promise)))
        self._highs.deleteCols(len(idle), (2 * self._cells + idle).astype(np.int32))
        self._lines, self._owners = np.delete(self._lines, idle, 0), np.delete(self._owners, idle)

    def _add_columns(self, costs: Array, starts: Array, rows: Array, sign: int) -> None:
        count, entries = len(costs), np.full(len(rows), float(sign))
        least, most = np.zeros(count), np.full(count, np.inf)
        starts, rows = starts.astype(np.int32), rows.astype(np.int32)
        self._highs.addCols(count, costs, least, most, len(rows), starts, rows, entries)
