"""The paths as a widget, and what the arrow keys do on it."""

from collections.abc import Hashable, Sequence

import numpy as np
from PySide6.QtCore import QSize

from ganttry.engine import Focus
from ganttry.engine.charts import Bar

from ..gantt.keys import Keys
from ..gantt.view import GanttView
from .canvas import PathCanvas
from .legend import PathLegend

_JOURNEYS_IN_VIEW = 4.5


class PathKeys(Keys):
    """Left and right go from path to path, and up and down along one, from tail to tail."""

    _canvas: PathCanvas

    def _current(self) -> Bar | None:
        canvas, bar = self._canvas, super()._current()
        handle = None if canvas.handle is None else canvas.placed.bars[canvas.handle]
        return handle if handle and bar and handle.item == bar.item else bar

    def _neighbour(self, bar: Bar | None, right: int, down: int) -> int | None:
        canvas, layout = self._canvas, self._canvas.placed
        handle, canvas.handle = canvas.handle, None
        canvas.redraw()
        if bar is None:
            return super()._neighbour(bar, right, down)
        own = layout.of([bar.item])
        if right:
            firsts = [bars[0] for bars in layout.by_item.values()]
            at = firsts.index(own[0]) + right
            return firsts[at] if 0 <= at < len(firsts) else None
        own = own[np.argsort(layout.lane[own] * down)].tolist()
        at = min(own.index(handle) + 1, len(own) - 1) if handle in own else 0
        canvas.handle = int(own[at])
        return canvas.handle


class PathsView(GanttView):
    canvas: PathCanvas
    canvas_type, keys_type, legend_type = PathCanvas, PathKeys, PathLegend

    def sizeHint(self) -> QSize:
        return super().sizeHint().expandedTo(QSize(0, 500))

    def reveal(self, items: Sequence[Hashable]) -> None:
        """A path that shows anywhere is left where it is."""
        layout = self.canvas.placed
        if not layout.mask(items[:1])[layout.visible(self.canvas.frame)].any():
            super().reveal(items)

    def focus(self) -> Focus:
        focus, handle = super().focus(), self.canvas.handle
        if handle is not None and (bar := self.canvas.placed.bars[handle]).item in focus.items:
            return Focus(self.view, focus.items, bar.row, bar.start)
        return focus

    def _readable_span(self) -> float:
        layout = self.canvas.placed
        journeys = np.bincount(layout.path, layout.end - layout.came)
        return float(np.median(journeys)) * _JOURNEYS_IN_VIEW
