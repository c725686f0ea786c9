"""A linear or integer program on HiGHS that can grow, be changed, and be stopped."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from math import inf
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import Wanted

__all__ = ["Outcome", "Program"]

_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.int64]
_Call: TypeAlias = tuple[Any, Callable[[Any], object]]
"""One of HiGHS's hooks, and its callback."""
_Status = highspy.HighsModelStatus
_CUT_SHORT = (_Status.kInterrupt, _Status.kTimeLimit, _Status.kSolutionLimit)


@dataclass(frozen=True)
class Outcome:
    bound: float
    """No solution costs less, up to HiGHS's tolerances. It is `inf` if there is proven to be no
    solution, and `-inf` if nothing is known."""
    values: _Floats | None = None
    """By column: the optimum of a relaxation, or the best whole solution found."""
    duals: _Floats | None = None
    """By row, for a relaxation. A column's reduced cost is its cost less `entries @ duals`."""


class Program:
    """It minimises. Columns and rows are numbered from zero, in the order they are added."""

    def __init__(self, seed: int = 0) -> None:
        self._highs = highspy.Highs()
        self._new_columns: list[tuple[float, float, float, Mapping[int, float]]] = []
        self._new_rows: list[tuple[float, float, Mapping[int, float]]] = []
        self._new_whole: list[int] = []
        self._width = self._height = 0
        self._has_whole = False
        self.configure(output_flag=False, random_seed=seed % 2**31, mip_rel_gap=0.0)

    def configure(self, **options: float | str) -> None:
        """Set HiGHS's own options. Those that the installed version lacks have no effect."""
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def add_column(
        self,
        most: float = 1,
        *,
        least: float = 0,
        cost: float = 0,
        whole: bool = False,
        entries: Mapping[int, float] | None = None,
    ) -> int:
        """`entries` are its factors in rows that are already there."""
        if entries and self._new_rows:
            self._flush()
        self._new_columns.append((cost, least, most, dict(entries or {})))
        if whole:
            self._new_whole.append(self._width)
        self._width += 1
        return self._width - 1

    def add_columns(
        self, most: ArrayLike, *, least: ArrayLike = 0, cost: ArrayLike = 0
    ) -> _Indices:
        """As many as the arrays are long."""
        self._flush()
        most, least, cost = (np.array(a, float) for a in np.broadcast_arrays(most, least, cost))
        _check(self._highs.addCols(len(most), cost, least, most, 0, [], [], []))
        self._width += len(most)
        return np.arange(self._width - len(most), self._width)

    def add_row(self, terms: Mapping[int, float], *, least: float = -inf, most: float = inf) -> int:
        """`terms` are factors by column."""
        self._new_rows.append((least, most, {c: factor for c, factor in terms.items() if factor}))
        self._height += 1
        return self._height - 1

    def add_rows(
        self,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        least: ArrayLike = -inf,
        most: ArrayLike = inf,
    ) -> _Indices:
        """As many as the limits are long. Terms are arrays of rows (counted from the first new
        one), columns and factors, with no column twice in a row."""
        self._flush()
        least, most = (np.array(limit, float) for limit in np.broadcast_arrays(least, most))
        parts = zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
        rows, columns, factors = (np.concatenate(part) for part in parts)
        order = rows.argsort(kind="stable")
        starts = rows[order].searchsorted(np.arange(len(least)))
        matrix = len(rows), starts, columns[order], factors[order].astype(float)
        _check(self._highs.addRows(len(least), least, most, *matrix))
        self._height += len(least)
        return np.arange(self._height - len(least), self._height)

    def set_whole(self, columns: ArrayLike, whole: bool = True) -> None:
        self._change(self._highs.changeColsIntegrality, columns, whole, kind=np.uint8)
        self._has_whole |= whole and np.size(columns) > 0

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        self._change(self._highs.changeColsCost, columns, costs)

    def limit_columns(self, columns: ArrayLike, *, least: ArrayLike, most: ArrayLike) -> None:
        self._change(self._highs.changeColsBounds, columns, least, most)

    def limit_rows(self, rows: ArrayLike, *, least: ArrayLike, most: ArrayLike) -> None:
        self._change(self._highs.changeRowsBounds, rows, least, most)

    def relax(self, wanted: Wanted | None = None, *, seconds: float = inf) -> Outcome:
        """Solve it with no column held whole, from the last basis.

        `wanted` is asked at every pivot, which is slow while another thread runs Python.
        """
        self._flush()
        highs = self._highs
        self.configure(solve_relaxation=True, time_limit=highs.getRunTime() + max(0.0, seconds))
        _run(highs, wanted, [highs.cbSimplexInterrupt, highs.cbIpmInterrupt])
        status = highs.getModelStatus()
        if status == _Status.kModelEmpty:
            return self._without_columns()
        if status != _Status.kOptimal:
            return Outcome(inf if status == _Status.kInfeasible else -inf)
        found = highs.getSolution()
        return Outcome(
            highs.getObjectiveValue(), np.array(found.col_value), np.array(found.row_dual)
        )

    def minimise(
        self,
        on_solution: Callable[[_Floats], object],
        wanted: Wanted,
        *,
        seconds: float = inf,
        start: ArrayLike | None = None,
        improving_only: bool = True,
    ) -> Outcome:
        """Solve it in whole numbers, from a `start` for all its columns or the first of them.

        HiGHS does not ask `wanted` in presolve or the first relaxation, so give `seconds` too.
        A bound comes only at the end: the one that HiGHS shows callbacks can exceed the optimum.
        """
        self._flush()
        if self._has_whole:
            outcome = self._branch(on_solution, wanted, seconds, start, improving_only)
        else:
            outcome = self.relax(wanted, seconds=seconds)
        if outcome.values is not None:
            on_solution(outcome.values)
        return outcome

    def _branch(
        self,
        on_solution: Callable[[_Floats], object],
        wanted: Wanted,
        seconds: float,
        start: ArrayLike | None,
        improving_only: bool,
    ) -> Outcome:
        highs = self._highs
        self.configure(solve_relaxation=False, time_limit=max(0.0, seconds))
        if start is not None:
            known = np.asarray(start, float)
            highs.setSolution(len(known), np.arange(len(known)), known)
        solutions = highs.cbMipImprovingSolution if improving_only else highs.cbMipSolution
        tell = solutions, lambda event: on_solution(np.array(event.data_out.mip_solution))
        _run(highs, wanted, [highs.cbMipInterrupt], tell)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == _Status.kInfeasible:
            return Outcome(inf)
        if status != _Status.kOptimal and status not in _CUT_SHORT:
            raise ValueError(f"HiGHS failed: {highs.modelStatusToString(status)}")
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Outcome(info.mip_dual_bound)
        return Outcome(info.mip_dual_bound, np.array(highs.getSolution().col_value))

    def _without_columns(self) -> Outcome:
        model = self._highs.getLp()
        if max(model.row_lower_, default=0) > 0 or min(model.row_upper_, default=0) < 0:
            return Outcome(inf)
        return Outcome(0.0, np.zeros(0), np.zeros(self._height))

    def _change(
        self, change: Callable[..., object], at: ArrayLike, *to: ArrayLike, kind: type = float
    ) -> None:
        self._flush()
        at, *values = map(np.ravel, np.broadcast_arrays(at, *to))
        _check(change(len(at), at.astype(np.int32), *(array.astype(kind) for array in values)))

    def _flush(self) -> None:
        """What is added one at a time goes to HiGHS in bulk, which is far quicker."""
        columns, rows, whole = self._new_columns, self._new_rows, self._new_whole
        self._new_columns, self._new_rows, self._new_whole = [], [], []
        for add, new in ((self._highs.addCols, columns), (self._highs.addRows, rows)):
            if new:
                *limits, entries = zip(*new, strict=True)
                _check(add(len(new), *limits, *_packed(entries)))
        if whole:
            self.set_whole(whole)


def _packed(
    lines: tuple[Mapping[int, float], ...],
) -> tuple[int, list[int], list[int], list[float]]:
    *starts, size = accumulate(map(len, lines), initial=0)
    indices = [index for line in lines for index in line]
    return size, starts, indices, [factor for line in lines for factor in line.values()]


def _check(status: object) -> None:
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refused a column or row that is unknown, repeated or out of range.")


def _run(highs: Any, wanted: Wanted | None, asking: Sequence[Any], *calls: _Call) -> None:
    """An exception must not pass through HiGHS, which would hide it or end the process. So the
    first is kept, the run is interrupted, and it is raised from here."""
    errors: list[BaseException] = []

    def guarded(callback: Callable[[Any], object], event: Any) -> None:
        try:
            if not errors:
                callback(event)
        except BaseException as error:
            errors.append(error)

    def ask(event: Any) -> None:
        guarded(lambda _: event.interrupt(wanted is not None and not wanted()), event)
        if errors:
            event.interrupt(True)

    hooked: list[_Call] = [(hook, partial(guarded, callback)) for hook, callback in calls]
    hooked += [(hook, ask) for hook in asking if wanted]
    for hook, callback in hooked:
        hook.subscribe(callback)
    try:
        highs.run()
    finally:
        for hook, _ in hooked:
            hook.clear()
    if errors:
        raise errors[0]
