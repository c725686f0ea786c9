"""A linear or integer program on HiGHS that grows by columns and rows, and can be stopped."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from ganttry.engine.shop import Record
from ganttry.engine.toolkit import Wanted

from .workload import Floats, Integers

_Status = highspy.HighsModelStatus


class Outcome(NamedTuple):
    bound: float
    """On the objective. It is infinite if there is proven to be no solution."""
    values: Floats | None = None
    """Those of a solution that is proven optimal."""


class Program:
    def __init__(self, record: Record) -> None:
        self._record = record
        self.highs = highspy.Highs()
        self.configure(output_flag=False, random_seed=record.run.seed % 2**31)
        self.configure(mip_rel_gap=0.0, mip_abs_gap=0.99)  # every objective here is whole

    def configure(self, **options: float | str) -> None:
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def add_columns(
        self, most: ArrayLike, *, least: ArrayLike = 0, cost: ArrayLike = 0
    ) -> Integers:
        most, least, cost = (np.array(a, float) for a in np.broadcast_arrays(most, least, cost))
        columns: Integers = self.highs.getNumCol() + np.arange(len(most))
        self.highs.addVars(len(most), least, most)
        self.highs.changeColsCost(len(most), columns, cost)
        return columns

    def make_whole(self, columns: Integers) -> None:
        self.highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))

    def add_rows(
        self,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        least: ArrayLike = -inf,
        most: ArrayLike = inf,
    ) -> Integers:
        """Terms are arrays of rows (counted from the first new one), columns and factors."""
        least, most = (np.array(limit, float) for limit in np.broadcast_arrays(least, most))
        parts = zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
        rows, columns, factors = (np.concatenate(part) for part in parts)
        order = rows.argsort(kind="stable")
        starts = rows[order].searchsorted(np.arange(len(least)))
        added: Integers = self.highs.getNumRow() + np.arange(len(least))
        self.highs.addRows(
            len(least), least, most, len(rows), starts, columns[order], factors[order].astype(float)
        )
        return added

    def relax(self) -> Outcome:
        """Solve it as a linear program, from the last basis."""
        self.configure(time_limit=self.highs.getRunTime() + self._record.remaining())
        self.highs.run()
        status = self.highs.getModelStatus()
        if status == _Status.kOptimal:
            values = np.array(self.highs.getSolution().col_value)
            return Outcome(self.highs.getObjectiveValue(), values)
        return Outcome(inf if status == _Status.kInfeasible else -inf)

    def minimise(
        self,
        on_solution: Callable[[Floats], object],
        wanted: Wanted,
        *,
        start: Floats | None = None,
    ) -> Outcome:
        """Solve it as an integer program, from a `start` for its first columns.

        A bound comes only at the end: the one that HiGHS shows callbacks can exceed the optimum.
        """
        highs = self.highs
        self.configure(time_limit=self._record.remaining())
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not wanted()))
        highs.cbMipSolution.subscribe(lambda e: on_solution(np.array(e.data_out.mip_solution)))
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start)), start)
        highs.run()
        highs.cbMipInterrupt.clear()
        highs.cbMipSolution.clear()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == _Status.kInfeasible:
            return Outcome(inf)
        if status == _Status.kOptimal:
            on_solution(values := np.array(highs.getSolution().col_value))
            return Outcome(round(info.objective_function_value), values)
        if status in (_Status.kInterrupt, _Status.kTimeLimit):
            return Outcome(info.mip_dual_bound)
        raise ValueError(f"HiGHS failed: {highs.modelStatusToString(status)}")
