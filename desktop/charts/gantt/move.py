"""A bar being dragged: where it would land, and what it snaps to."""

from collections.abc import Collection, Hashable, Sequence

import numpy as np

from ganttry.engine import Drag
from ganttry.engine.charts import Bar, Look

from .layout import Array, Frame, Layout
from .ticks import grain

_SNAP_PIXELS = 7
_KEY_PIXELS = 10
_SLIP = 0.3
"""In lanes."""


class Move:
    """`start` is where the item's work would begin. A drop needs `row` among the `targets`."""

    def __init__(
        self, layout: Layout, bar: Bar, targets: Collection[str], along: Sequence[Hashable]
    ) -> None:
        self._layout = layout
        self.item, self.from_row, self.targets = bar.item, bar.row, targets
        held = layout.items_of(bar)
        self.along = tuple(item for item in along if item not in held and item in layout.by_item)
        self._alone = bool(bar.batch) and bar.row in layout.opened
        work = layout.work_of(bar.item)
        self.origin = int(layout.start[work].min())
        self._length = int(layout.end[work].max()) - self.origin
        self.start, self.row = self.origin, bar.row

    @property
    def is_home(self) -> bool:
        return (self.start, self.row) == (self.origin, self.from_row)

    def drag(self, view: str) -> Drag:
        place = self.start, self.row, self.from_row
        return Drag(view, self.item, *place, along=self.along, alone=self._alone)

    def bars(self) -> list[Bar]:
        """What is being dragged, at its new place."""
        layout, shift = self._layout, self.start - self.origin
        held = [layout.bars[at] for item in (self.item, *self.along) for at in layout.work_of(item)]
        return [
            bar._replace(
                start=bar.start + shift,
                end=bar.end + shift,
                row=self.row if (bar.item, bar.row) == (self.item, self.from_row) else bar.row,
            )
            for bar in held
        ]

    def follow_in_rows(self, lane: float) -> None:
        """Go to the row under the pointer, unless it has only just slipped off a target."""
        layout, tops = self._layout, self._layout.tops

        def distance(row: int) -> float:
            return float(max(tops[row] - lane, lane - tops[row + 1]))

        nearest = min(self._rows(), key=distance)
        under = layout.row_at(min(max(lane, 0), tops[-1] - 0.5))
        is_near = distance(nearest) < _SLIP
        self.row = layout.chart.rows[nearest if under is None or is_near else under].name

    def follow_in_time(self, frame: Frame, grip: float, time: float, *, snap: bool) -> None:
        """Go with the pointer, which took hold at the time `grip`."""
        wanted = frame.time(frame.x(self.origin) + frame.x(time) - frame.x(grip))
        self.start = self._snapped(frame, wanted) if snap else round(wanted)

    def step_in_time(self, frame: Frame, direction: int) -> None:
        """Go one notch earlier or later, stopping at anything that a drag would snap to."""
        notch = grain(self._layout.chart.clock, _KEY_PIXELS / frame.scale)
        ahead = (self._magnets() - self.start) * direction
        to_notch = (-self.start * direction) % notch or notch
        self.start += direction * int(ahead[ahead > 0].min(initial=to_notch))

    def step_in_rows(self, direction: int) -> None:
        here = self._layout.row_index[self.row]
        if ahead := [row for row in self._rows() if (row - here) * direction > 0]:
            self.row = self._layout.chart.rows[ahead[0 if direction > 0 else -1]].name

    def _rows(self) -> list[int]:
        index = self._layout.row_index
        return sorted({index[name] for name in (*self.targets, self.from_row) if name in index})

    def _snapped(self, frame: Frame, wanted: float) -> int:
        magnets = self._magnets()
        distances = np.abs(frame.x(magnets) - frame.x(wanted))
        if distances.min() <= _SNAP_PIXELS:
            return int(magnets[np.argmin(distances)])
        notch = grain(self._layout.chart.clock, 1 / frame.scale)
        return round(frame.fold.after(wanted) / notch) * notch

    def _magnets(self) -> Array:
        """The starts that put the bar by a neighbour, in a batch, at a shift's start or home."""
        layout = self._layout
        row = layout.row_index[self.row]
        neighbours = layout.row == row
        neighbours[layout.of((self.item, *self.along))] = False
        shift_starts = layout.off[layout.off[:, 2] == row, 1]
        is_work = layout.has_look(Look.WORK)
        fixed = [self.origin, layout.chart.now or 0]
        if self.row in layout.batch_rows:
            fixed += [layout.bars[at].start for at in np.flatnonzero(neighbours & is_work)]
        return np.concatenate(
            (fixed, shift_starts, layout.end[neighbours], layout.start[neighbours] - self._length)
        )
