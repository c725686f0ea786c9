"""Benders decomposition, after Guyon et al., section 3.

The master chooses a roster, and a linear program finds the least overtime that would get the work
done with it. If it needs any, the dual prices of the teams' time give a cut.
"""

from math import inf

import numpy as np

from .allocation import add_allocation
from .cuts import TOLERANCE, Cut
from .incumbent import Incumbent
from .master import Master
from .program import Program
from .workload import Roster


class _Overtime:
    def __init__(self, best: Incumbent) -> None:
        self._load = best.load
        self._program = Program(best.record)
        self._limits = add_allocation(self._program, best.load, None, overtime=True)

    def cuts(self, roster: Roster) -> list[Cut]:
        load, highs, rows = self._load, self._program.highs, self._limits.ravel()
        hours = (load.people(roster) * load.lengths).ravel()
        highs.changeRowsBounds(len(rows), rows, np.full(len(rows), -inf), hours)
        overtime, values = self._program.relax()
        if values is None:  # either no overtime would help, or the time is up
            return [Cut(np.zeros_like(roster), float(overtime == inf))]
        if overtime < TOLERANCE:
            return []
        prices = -np.array(highs.getSolution().row_dual)[self._limits].round()
        _, gains = load.worth(prices * load.lengths)
        return [Cut(gains, round(overtime) + float(gains @ roster))]


def minimise(best: Incumbent) -> None:
    Master(best, _Overtime(best).cuts).close(best.is_open)
