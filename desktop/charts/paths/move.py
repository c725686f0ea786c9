"""A path being dragged: all of it, or the part from one place on."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ganttry.engine import Drag
from ganttry.engine.charts import Bar

from ..gantt.layout import Frame, Layout
from ..gantt.move import Move
from ..gantt.ticks import grain

_KEY_PIXELS = 2


class PathMove(Move):
    """`start` is when the item would leave the row at which it was taken."""

    def __init__(
        self, layout: Layout, bar: Bar, along: Sequence[Hashable], *, onward: bool
    ) -> None:
        super().__init__(layout, bar, (bar.row,), () if onward else along)
        self.start = self.origin = bar.start
        self.onward = onward

    def drag(self, view: str) -> Drag:
        return replace(super().drag(view), onward=self.onward)

    def bars(self) -> list[Bar]:
        return [bar for bar in super().bars() if bar.start >= self.start or not self.onward]

    def follow_in_rows(self, lane: float) -> None:
        """A path keeps its places."""

    def step_in_time(self, frame: Frame, direction: int) -> None:
        self.start += direction * grain(self._layout.chart.clock, _KEY_PIXELS / frame.scale)

    def _snapped(self, frame: Frame, wanted: float) -> int:
        """By round steps from where it was, so that it can be put back."""
        notch = grain(self._layout.chart.clock, 0.5 / frame.scale)
        return self.origin + round((wanted - self.origin) / notch) * notch
