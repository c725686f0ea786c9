"""An integer program in sparse rows, and its solution by HiGHS."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from math import inf
from typing import Any, TypeAlias

import highspy

from ganttry.engine.toolkit import Wanted

Terms: TypeAlias = Mapping[int, float]
"""Coefficients by column."""


class Program:
    def __init__(self) -> None:
        self.costs: Terms = {}
        self._most: list[float] = []
        self._known: list[float] = []
        self._rows: list[tuple[float, Terms, float]] = []

    def column(self, known: float, most: float = 1) -> int:
        """A whole number from zero, with its value in the warm start."""
        self._most.append(most)
        self._known.append(known)
        return len(self._most) - 1

    def require(self, terms: Terms, *, least: float = -inf, most: float = inf) -> None:
        self._rows.append((least, {c: factor for c, factor in terms.items() if factor}, most))

    def minimise(
        self,
        on_solution: Callable[[Sequence[float]], None],
        wanted: Wanted,
        *,
        seconds: float,
        gap: float,
        seed: int,
        warm: bool,
    ) -> None:
        """Report ever better solutions, until the gap is closed or more are not `wanted`."""
        highs = highspy.Highs()
        options = {
            "output_flag": False,
            "time_limit": seconds,
            "mip_rel_gap": gap,
            "mip_allow_restart": False,
            "mip_detect_symmetry": False,
            "mip_heuristic_run_feasibility_jump": False,
            "random_seed": seed % 2**31,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.passModel(self._as_lp())

        def interrupt_if_unwanted(event: Any) -> None:
            if not wanted():
                event.interrupt()

        highs.cbMipInterrupt.subscribe(interrupt_if_unwanted)
        highs.cbSimplexInterrupt.subscribe(interrupt_if_unwanted)
        highs.cbMipImprovingSolution.subscribe(lambda e: on_solution(e.data_out.mip_solution))
        if warm:
            start = highspy.HighsSolution()
            start.col_value = self._known
            highs.setSolution(start)
        highs.run()
        if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            on_solution(highs.getSolution().col_value)

    def _as_lp(self) -> Any:
        lp, columns = highspy.HighsLp(), range(len(self._most))
        lp.num_col_, lp.num_row_ = len(columns), len(self._rows)
        lp.col_cost_ = [self.costs.get(column, 0) for column in columns]
        lp.col_lower_, lp.col_upper_ = [0] * len(columns), self._most
        lp.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
        lp.row_lower_ = [least for least, _, _ in self._rows]
        lp.row_upper_ = [most for _, _, most in self._rows]
        matrix = lp.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = [0, *accumulate(len(terms) for _, terms, _ in self._rows)]
        matrix.index_ = [column for _, terms, _ in self._rows for column in terms]
        matrix.value_ = [factor for _, terms, _ in self._rows for factor in terms.values()]
        return lp
