"""The grid's scene: the Gantt chart's, with columns where that has time."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetrics, QPainter

from ganttry.engine.charts import Bar, Cell, Gantt, Grid, Mark
from ganttry.engine.tables import Clock

from ..gantt.canvas import Canvas
from ..gantt.layout import Frame, Layout
from ..gantt.move import Move
from ..gantt.overlays import Overlays
from .cells import as_bars, write_cells
from .columns import Columns
from .move import CellMove

_PADDING = 2
_ROOMY = 24
"""The pixels across a column from which its cells are padded."""


class GridCanvas(Canvas):
    def __init__(self) -> None:
        self._groups: Sequence[str] = ()
        super().__init__()
        self.columns = Columns(Grid((), (), ()), self.fontMetrics())

    def present_grid(self, grid: Grid) -> None:
        self.columns = Columns(grid, QFontMetrics(self.small_font))
        self._groups = grid.groups
        self.present(Gantt(Clock(), grid.rows, as_bars(grid.cells)))

    @property
    def frame(self) -> Frame:
        frame = super().frame
        room = (self.parentWidget() or self).width() - self.names_width  # whatever the scroll bars
        two_lines = 2 * self.fontMetrics().height() + 4 if self.columns.stack_notes(room) else 0
        padding = (_PADDING, _PADDING) if frame.scale >= _ROOMY else (0, 1)
        return replace(frame, lane_height=max(frame.lane_height, two_lines), padding=padding)

    def time_at(self, x: float) -> int | None:
        return self.columns.at(self.frame, x)

    def when(self, time: int) -> str:
        return self.columns.name(time)

    def whereabouts(self, bar: Bar) -> list[tuple[str, str]]:
        return [(bar.row, self.when(bar.start))]

    def begin_move(
        self, bar: Bar, targets: Collection[str], along: Sequence[Hashable], *, shift: bool
    ) -> Move:
        return CellMove(self.placed, bar, targets, along, len(self.columns))

    def _lay_out(self, chart: Gantt) -> Layout:
        return Layout(chart, self._groups)

    def _head_height(self) -> int:
        return int(self.columns.tiers * self.fontMetrics().height() + 8)

    def _ghost_bars(self, ghosts: Sequence[Bar | Cell | Mark]) -> list[Bar]:
        return as_bars(ghost for ghost in ghosts if isinstance(ghost, Cell))

    def _gone(self) -> list[Hashable]:
        """A cell may be another item in its new place, so that no ghost replaces the old one."""
        if not (self.held and self.proposal and self.proposal.ghosts):
            return []
        return [self.held.item, *(change.item for change in self.proposal.changes)]

    def _overlays(self, painter: QPainter, frame: Frame) -> Overlays:
        return Overlays(painter, self.placed, frame, partial(write_cells, self.columns.longest))

    def _paint_head(self, painter: QPainter, box: QRectF) -> None:
        painter.setFont(self.small_font)
        self.columns.paint_headings(painter, box, self.frame)

    def _paint_background(self, painter: QPainter, frame: Frame) -> None:
        self.columns.paint_background(painter, self.placed, frame)
