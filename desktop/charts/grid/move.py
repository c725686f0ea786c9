"""A cell being dragged."""

import math
from collections.abc import Collection, Hashable, Sequence

from ganttry.engine.charts import Bar

from ..gantt.layout import Frame, Layout
from ..gantt.move import Move


class CellMove(Move):
    """It goes from column to column, and never off the grid."""

    def __init__(
        self,
        layout: Layout,
        bar: Bar,
        targets: Collection[str],
        along: Sequence[Hashable],
        columns: int,
    ) -> None:
        super().__init__(layout, bar, targets, along)
        self._columns = columns

    def follow_in_time(self, frame: Frame, grip: float, time: float, *, snap: bool) -> None:
        self._go_to(self.origin + math.floor(time) - math.floor(grip))

    def step_in_time(self, frame: Frame, direction: int) -> None:
        self._go_to(self.start + direction)

    def _go_to(self, column: int) -> None:
        self.start = max(0, min(column, self._columns - 1))
