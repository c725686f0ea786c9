"""The pyqtgraph scene: the bars in a view box, with the time above and the names beside it."""

from collections import deque
from collections.abc import Callable, Collection, Hashable, Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QGraphicsView

from ganttry.engine import Proposal
from ganttry.engine._chart_extras import extras
from ganttry.engine.charts import Bar, Cell, Gantt, Grid, Mark, Row
from ganttry.engine.tables import Clock

from ...widgets import theme
from ...widgets.text import scaled
from ..base import Emphasis
from .axes import names_width, paint_names, paint_time
from .bars import paint_background
from .baseline import left_behind
from .layout import Frame, Layout
from .legend import DOWNTIME
from .move import Move
from .overlays import Overlays
from .ticks import Ticks, ticks_in

_TALLEST_LANE = 46


class _Pane(pg.GraphicsWidget):  # type: ignore[misc]
    """A rectangle of the scene that a function paints, in pixels."""

    def __init__(self, paint: Callable[[QPainter, QRectF], None]) -> None:
        super().__init__()
        self._paint = paint

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setClipRect(self.rect())
        self._paint(painter, self.rect())


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """`box` holds the stretch of time on show, and `scrolled` the pixels of rows above it."""

    def __init__(self) -> None:
        self._panes: tuple[_Pane, ...] = ()
        super().__init__(background=None)
        self.placed = self._lay_out(Gantt(Clock(), (), ()))
        self.emphasis = Emphasis()
        self.held: Move | None = None
        self.proposal: Proposal | None = None
        self._ghosts: Layout | None = None
        self._previews: deque[tuple[Proposal, Layout, Layout]] = deque(maxlen=3)
        self._baseline: tuple[Layout, Gantt | Grid, Layout] | None = None
        self.band: QRectF | None = None
        self.scrolled = 0
        self.has_head = True
        self.names_width = 0
        self.other_rows: Sequence[Row] = ()
        """Rows drawn elsewhere, whose names need the same width."""
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self._panes = tuple(map(_Pane, (self._paint_head, self._paint_names, self._paint_plot)))
        for item in (self.box, *self._panes):
            self.addItem(item)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)

    @property
    def plot(self) -> QRectF:
        """Where the bars are, in the widget."""
        return QRectF(self.rect()).adjusted(
            self.names_width, self._head_height() * self.has_head, 0, 0
        )

    @property
    def small_font(self) -> QFont:
        return scaled(self.font(), 0.9)

    @property
    def frame(self) -> Frame:
        plot, lanes = self.plot, max(1, self.placed.tops[-1])
        thinnest = self.fontMetrics().height() + 6
        lane_height = max(thinnest, min(_TALLEST_LANE, (plot.height() - 1) / lanes))
        begin, end = self.box.viewRange()[0]
        return Frame(
            begin,
            end,
            plot.width(),
            plot.height(),
            lane_height,
            self.scrolled,
            fold=self.placed.fold,
        )

    def point(self, time: float, lane: float) -> QPoint:
        """Where a time and a lane are, in the widget."""
        frame = self.frame
        return (self.plot.topLeft() + QPointF(frame.x(time), frame.y(lane))).toPoint()

    def time_at(self, x: float) -> int | None:
        """The tick at some pixels into the plot."""
        return max(0, round(self.frame.time(x))) if x >= 0 else None

    def when(self, time: int) -> str:
        return self.placed.chart.clock.show(time)

    def whereabouts(self, bar: Bar) -> list[tuple[str, str]]:
        """Facts about a bar of which the desk knows nothing."""
        return [("From", self.when(bar.start)), ("To", self.when(bar.end))]

    def row_at(self, y: float) -> Row | None:
        """The row at some pixels down the plot."""
        at = self.placed.row_at(self.frame.lane(y)) if y >= 0 else None
        return None if at is None else self.placed.chart.rows[at]

    def remark_at(self, point: QPointF) -> str:
        """About whatever is drawn at a point of the plot that matters more than a bar."""
        frame, row = self.frame, self.row_at(point.y())
        if row and point.x() >= 0 and self.placed.bar_at(frame, point.x(), point.y()) is None:
            for name, start, end, reason in extras(self.placed.chart).downtimes:
                if name == row.name and start <= frame.time(point.x()) <= end:
                    title = ": ".join(filter(None, (name, reason or DOWNTIME.lower())))
                    return f"{title}\nfrom {self.when(start)}\nto {self.when(end)}"
        return ""

    def point_at(self, point: QPointF | None) -> Qt.CursorShape:
        """Note where the pointer is in the plot. Gives its shape over something to drag."""
        return Qt.CursorShape.OpenHandCursor

    def begin_move(
        self, bar: Bar, targets: Collection[str], along: Sequence[Hashable], *, shift: bool
    ) -> Move:
        return Move(self.placed, bar, targets, along)

    @property
    def baseline(self) -> Layout | None:
        """What another scenario has elsewhere. It is laid out once for each pair of charts."""
        chart, kept = self.emphasis.baseline, self._baseline
        if chart is None:
            return None
        if not (kept and kept[0] is self.placed and kept[1] is chart):
            self._baseline = kept = self.placed, chart, self._left_behind(chart)
        return kept[2]

    def present(self, given: Gantt | Layout) -> None:
        self.placed = given if isinstance(given, Layout) else self._lay_out(given)
        chart = self.placed.chart
        metrics = self.fontMetrics()
        self.fit_names(max(names_width(rows, metrics) for rows in (chart.rows, self.other_rows)))

    def fit_names(self, width: int) -> None:
        self.names_width = width
        self._arrange()

    def preview(self, proposal: Proposal | None) -> None:
        self.proposal = proposal
        self._ghosts = self.ghosts_of(proposal) if proposal else None
        self.redraw()

    def ghosts_of(self, proposal: Proposal) -> Layout:
        """From any thread. The last few are kept."""
        placed = self.placed
        for known, among, ghosts in tuple(self._previews):
            if known is proposal and among is placed:
                return ghosts
        ghosts = placed.with_bars(self._ghost_bars(proposal.ghosts))
        self._previews.append((proposal, placed, ghosts))
        return ghosts

    def redraw(self) -> None:
        self.viewport().update()

    def resizeEvent(self, event: object) -> None:
        super().resizeEvent(event)
        if self._panes:
            self._arrange()

    def drawBackground(self, painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, QColor(theme.current().base))

    def _arrange(self) -> None:
        plot, (time, names, bars) = self.plot, self._panes
        time.setGeometry(QRectF(plot.left(), 0, plot.width(), plot.top()))
        names.setGeometry(QRectF(0, plot.top(), plot.left(), plot.height()))
        bars.setGeometry(plot)
        self.box.setGeometry(plot)
        self.redraw()

    def _lay_out(self, chart: Gantt) -> Layout:
        return Layout(chart)

    def _ticks(self, frame: Frame) -> Ticks:
        return ticks_in(self.placed.chart.clock, frame)

    def _head_height(self) -> int:
        tiers = 2 if self.placed.chart.clock.dated else 1
        return int(tiers * (self.fontMetrics().height() + 5) + 2)

    def _ghost_bars(self, ghosts: Sequence[Bar | Cell | Mark]) -> list[Bar]:
        return [ghost for ghost in ghosts if isinstance(ghost, Bar)]

    def _left_behind(self, chart: Gantt | Grid) -> Layout:
        """A cell in a new place may be another item, so cells are known by their labels."""
        if isinstance(chart, Gantt):
            return left_behind(self.placed, chart)
        cells = Gantt(Clock(), chart.rows, self._ghost_bars(chart.cells))
        return left_behind(self.placed, cells, by_label=True)

    def _gone(self) -> list[Hashable]:
        """The items that the drag would do away with."""
        return []

    def _overlays(self, painter: QPainter, frame: Frame) -> Overlays:
        return Overlays(painter, self.placed, frame)

    def _paint_head(self, painter: QPainter, box: QRectF) -> None:
        if self.has_head:
            painter.setFont(self.small_font)
            paint_time(painter, box, self.frame, self._ticks(self.frame))

    def _paint_background(self, painter: QPainter, frame: Frame) -> None:
        paint_background(painter, self.placed, frame, self._ticks(frame))

    def _paint_names(self, painter: QPainter, box: QRectF) -> None:
        painter.setFont(self.font())
        paint_names(painter, box, self.placed, self.frame, self.held.targets if self.held else ())

    def _paint_plot(self, painter: QPainter, _box: QRectF) -> None:
        frame, emphasis = self.frame, self.emphasis
        overlays = self._overlays(painter, frame)
        painter.setFont(self.small_font)
        self._paint_background(painter, frame)
        if self.held:
            overlays.targets(self.held)
        if self._ghosts:
            overlays.ghosts(self._ghosts, self._gone(), coloured=emphasis.coloured)
        elif self.held:
            overlays.bars(Emphasis(conflicts=emphasis.conflicts, coloured=emphasis.coloured))
        else:
            overlays.compared(self.baseline, emphasis)
            overlays.waits(emphasis)
        overlays.marks(emphasis.selected)
        painter.setFont(self.font())
        if self.held:
            overlays.held(self.held, self.when(self.held.start), self.proposal)
        if self.band:
            overlays.band(self.band)
