"""The weak formulation of de Souza and Wolsey, section 2.1, with a column for each start.

It needs no row for each column, as counting the starts so far does, so its relaxation is quick.
"""

from collections.abc import Sequence

import numpy as np

from ..indexed import Indexed, Lane, Terms, Values
from ..project import Project


def formulate_weak(project: Project, horizon: int, *, least: int, seed: int) -> Indexed:
    model = _WeakModel(project, horizon, least=least, seed=seed)
    model.keep_order()
    model.share_pools()
    model.minimise_makespan()
    return model


class _StartLane(Lane):
    """For each time in a window, a column that says whether the start is just then."""

    def by(self, time: int, factor: float = 1) -> Terms:
        return self._between(self.window.start, time + 1, factor)

    def covering(self, time: int, start: int, end: int, factor: float = 1) -> Terms:
        return self._between(time - end + 1, time - start + 1, factor)

    def start(self, factor: float = 1) -> Terms:
        return [(c, factor * time) for c, time in zip(self.columns, self.window, strict=True)]

    def counts(self, values: Values) -> Values:
        return super().counts(values).cumsum()

    def values(self, starts: Sequence[int]) -> Values:
        return np.diff(super().values(starts), prepend=0)

    def _between(self, first: int, stop: int, factor: float) -> Terms:
        low, high = (max(0, time - self.window.start) for time in (first, stop))
        return [(column, factor) for column in self.columns[low:high]]


class _WeakModel(Indexed):
    def keep_order(self) -> None:
        """One row for each precedence, which compares mean starts."""
        for earlier, later, lag in self._links():
            self.require(earlier.start() + later.start(-1), -lag)

    def _add_lane(self, window: range, count: int = 1) -> Lane:
        columns = [self.program.add_column(whole=True) for _ in window]
        self.program.add_row(dict.fromkeys(columns, 1), least=count, most=count)
        return _StartLane(window, range(columns[0], columns[-1] + 1))
