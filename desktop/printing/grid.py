"""A grid on pages, with its cover lines under the last rows."""

import math
from collections.abc import Collection, Hashable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from ganttry.engine.charts import Gantt, Grid
from ganttry.engine.tables import Clock

from ..charts.gantt.axes import names_width, paint_names
from ..charts.gantt.layout import Frame, Layout
from ..charts.grid.cells import as_bars, write_cells
from ..charts.grid.columns import Columns
from ..charts.grid.cover import KEY, CoverLines
from .bars import bar_keys, paint_closed_sign, paint_outlined
from .drawing import SMALL, Drawing, Page, Span, inside, metrics, outline
from .gantt import frames

_ONE_LINE, _TWO_LINES, _TALLEST_LANE, _COVER_LINE, _GAP = 22, 34, 110, 20, 6
_WIDEST_COLUMN, _SQUEEZE = 260, 0.88
_WEEK = 7
_write_unshrunk = partial(write_cells, "")
_Strip = tuple[float, Frame, bool]
"""Where it begins down the page, what it shows, and whether that is cover."""


class GridDrawing(Drawing):
    def __init__(self, grid: Grid, span: Span | None, conflicts: Collection[Hashable]) -> None:
        self._grid, self._conflicts = grid, conflicts
        self._layout = Layout(Gantt(Clock(), grid.rows, as_bars(grid.cells)), grid.groups)
        self._columns = Columns(grid, metrics(SMALL))
        self._cover = CoverLines(grid.covers)
        first, last = span or (0, len(grid.columns))
        self._shown = range(max(0, math.floor(first)), min(len(grid.columns), math.ceil(last)))
        self._names = names_width([*grid.rows, *self._cover.rows], metrics())
        self._head = self._columns.tiers * metrics(SMALL).height() + 10
        self._thinnest = _TWO_LINES if any(cell.note for cell in grid.cells) else _ONE_LINE
        self._cover_height = (len(grid.covers) * _COVER_LINE + _GAP) * bool(grid.covers)
        keys = bar_keys(self._layout, "Against a wish")
        keys += [("Not available", paint_closed_sign)] * bool(len(self._layout.off))
        self.keys = keys + [(KEY, None)] * bool(grid.covers)

    def whole_size(self) -> QSizeF:
        rows = max(1, self._layout.tops[-1]) * (self._thinnest + 2) + self._cover_height
        width = len(self._shown) * (self._columns.readable + 2)
        return QSizeF(self._names + width, self._head + rows + 1)

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        width, height = room.width() - self._names, room.height() - self._head
        step, shown = self._columns_on_a_page(width), self._shown
        scale = min(width / step, _WIDEST_COLUMN)
        runs = [shown[at : at + step] for at in range(0, len(shown), step)] or [range(1)]
        return [
            Page(self._caption(run), partial(self._paint, strips))
            for run in runs
            for strips in self._strips((run.start, run.stop), QSizeF(len(run) * scale, height))
        ]

    def _columns_on_a_page(self, width: float) -> int:
        """Whole bands or weeks where some fit, and about as many on each page."""
        count, fitting = max(1, len(self._shown)), width / (self._columns.readable * _SQUEEZE)
        if count <= fitting:
            return count
        cycle = self._grid.bands[0][1] if self._grid.bands else _WEEK
        cycle = cycle if 0 < cycle <= fitting else 1
        pages = math.ceil(count / (max(1, fitting // cycle) * cycle))
        return math.ceil(count / pages / cycle) * cycle

    def _strips(self, span: Span, room: QSizeF) -> list[list[_Strip]]:
        filling = (room.height() - self._cover_height) / max(1, self._layout.tops[-1])
        lane = math.floor(min(max(filling, self._thinnest), _TALLEST_LANE))
        rows = [replace(frame, padding=(1, 1)) for frame in frames(self._layout, span, room, lane)]
        pages: list[list[_Strip]] = [[(0, frame, False)] for frame in rows]
        if self._grid.covers:
            covers = frames(self._cover.layout, span, room, _COVER_LINE)
            if rows[-1].height + self._cover_height <= room.height():
                pages[-1].append((round(rows[-1].height) + _GAP, covers[0], True))
            else:
                pages += [[(0, frame, True)] for frame in covers]
        return pages

    def _caption(self, run: range) -> str:
        if not self._shown:
            return ""
        bands = [name for name, of in self._columns.bands if run[0] in of or run[-1] in of]
        return " to ".join(dict.fromkeys(bands or map(self._columns.name, (run[0], run[-1]))))

    def _paint(self, strips: list[_Strip], painter: QPainter) -> None:
        columns, first = self._columns, strips[0][1]
        with inside(painter, QRectF(self._names, 0, first.width, self._head), SMALL) as box:
            columns.paint_headings(painter, box, first)
        for top, frame, is_cover in strips:
            top, layout = self._head + top, self._cover.layout if is_cover else self._layout
            with inside(painter, QRectF(0, top, self._names, frame.height)) as box:
                paint_names(painter, box, layout, frame, ())
            with inside(painter, QRectF(self._names, top, frame.width, frame.height), SMALL):
                if is_cover:
                    self._cover.paint(painter, columns, frame)
                else:
                    columns.paint_background(painter, layout, frame)
                    paint_outlined(painter, layout, frame, self._conflicts, _write_unshrunk)
            outline(painter, QRectF(0, top, self._names + frame.width, frame.height))
