"""Benders decomposition, after Guyon et al., section 3.

The master chooses a roster, and a linear program finds the least overtime that would get the work
done with it. If it needs any, the dual prices of the teams' time give a cut.
"""

from math import inf

import numpy as np

from ganttry.engine.toolkit.highs import Program

from .allocation import add_allocation
from .cuts import TOLERANCE, Cut
from .incumbent import Incumbent
from .master import Master
from .workload import Roster


class _Overtime:
    def __init__(self, best: Incumbent) -> None:
        self._load, self._record = best.load, best.record
        self._program = Program(best.record.run.seed)
        self._limits = add_allocation(self._program, best.load, None, overtime=True)

    def cuts(self, roster: Roster) -> list[Cut]:
        load = self._load
        self._program.limit_rows(self._limits, least=-inf, most=load.people(roster) * load.lengths)
        relaxed = self._program.relax(seconds=self._record.remaining())
        overtime, duals = relaxed.bound, relaxed.duals
        if duals is None:  # either no overtime would help, or the time is up
            return [Cut(np.zeros_like(roster), float(overtime == inf))]
        if overtime < TOLERANCE:
            return []
        prices = -duals[self._limits].round()
        _, gains = load.worth(prices * load.lengths)
        return [Cut(gains, round(overtime) + float(gains @ roster))]


def minimise(best: Incumbent) -> None:
    Master(best, _Overtime(best).cuts).close(best.is_open)
