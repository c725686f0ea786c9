"""A widget of bars on rows: what is on show, and how it is zoomed and scrolled."""

import math
from collections.abc import Collection, Hashable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QScrollBar, QWidget

from ganttry.engine import Focus, Proposal

from ...widgets.parts import fill, size_scroll_bar
from ..base import ChartView, Emphasis
from .canvas import Canvas
from .legend import Legend

_SCROLL_STEPS = 100_000


class RowsView(ChartView):
    """What a Gantt chart and a grid have in common. The `strip` goes under the canvas."""

    legend_type: type[Legend] = Legend

    def __init__(self, canvas: Canvas, strip: QWidget) -> None:
        super().__init__()
        self.canvas = canvas
        self._legend = self.legend_type()
        self._across = QScrollBar(Qt.Orientation.Horizontal)
        self._down = QScrollBar(Qt.Orientation.Vertical)
        self._fitted = self._fresh = True
        self._last_view = ""
        self._limits, self._shortest = (0.0, 1.0), 1.0
        canvas.box.sigXRangeChanged.connect(self._follow_range)
        canvas.box.sigResized.connect(self._follow_size)
        self._across.valueChanged.connect(self._scroll_across)
        self._down.valueChanged.connect(self._scroll_down)
        self.setFocusProxy(canvas)
        self._parts = QGridLayout(self)
        self._parts.setSpacing(0)
        self._parts.setContentsMargins(0, 0, 0, 0)
        self._parts.addWidget(canvas, 0, 0)
        self._parts.addWidget(self._down, 0, 1)
        self._parts.addWidget(strip, 1, 0)
        self._parts.setRowStretch(0, 1)
        foot = fill(QHBoxLayout(), [self._legend, self._across])
        foot.setStretch(0, 3)
        foot.setStretch(1, 1)
        self._parts.addLayout(foot, 2, 0)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

    def emphasise(self, emphasis: Emphasis) -> None:
        self.canvas.emphasis = emphasis
        self.canvas.redraw()

    def prepare_preview(self, proposal: Proposal) -> None:
        self.canvas.ghosts_of(proposal)

    def preview(self, proposal: Proposal | None) -> None:
        self.canvas.preview(proposal)

    def rewind(self) -> None:
        self._fitted = self._fresh = True
        self._down.setValue(0)

    def sizeHint(self) -> QSize:
        return QSize(self.width(), 80 + 32 * int(self.canvas.placed.tops[-1]))

    def span_in_view(self) -> tuple[float, float]:
        return self.canvas.frame.begin, self.canvas.frame.end

    def zoom(self, factor: float, about: float | None = None) -> None:
        """`about` is the time that stays put: by default the selection's, or the middle."""
        frame = self.canvas.frame
        if about is None:
            chosen = self.focus().time
            in_view = chosen is not None and frame.begin <= chosen <= frame.end
            about = chosen if chosen is not None and in_view else (frame.begin + frame.end) / 2
        begin, middle, end = (frame.fold.folded(time) for time in (frame.begin, about, frame.end))
        factor = min(factor, (end - begin) / self._shortest)
        ends = middle + (begin - middle) / factor, middle + (end - middle) / factor
        self.show_times(*(float(frame.fold.unfolded(each)) for each in ends))

    def show_times(self, begin: float, end: float) -> None:
        self._fitted = False
        self.canvas.box.setXRange(begin, end, padding=0)

    def pan(self, right: float, down: float = 0) -> None:
        """Move the view by some pixels."""
        frame = self.canvas.frame
        if right:
            self.show_times(frame.time(right), frame.time(frame.width + right))
        self._down.setValue(self._down.value() + round(down))

    @property
    def rows_overflow(self) -> bool:
        return self._down.maximum() > 0

    def reveal(self, items: Sequence[Hashable]) -> None:
        layout = self.canvas.placed
        if len(bars := layout.of(items)):
            self.bring_in(layout.start[bars[0]], layout.end[bars[0]], layout.lane[bars[0]])

    def bring_in(self, start: float, end: float, lane: int) -> None:
        """Scroll to a place, unless it is in view."""
        frame = self.canvas.frame
        outside = end <= frame.begin or start >= frame.end
        above, below = frame.y(lane), frame.y(lane + 1) - frame.height
        self.pan(frame.x(start) - frame.width / 3 if outside else 0, min(above, max(below, 0)))

    def open_or_close(self, row: str) -> None:
        """The selection goes, since it would drag the members of an opened batch as one."""
        self.picked.emit([])
        self.row_toggled.emit(row)

    def items(self) -> Collection[Hashable]:
        return self.canvas.placed.by_item.keys()

    def focus(self) -> Focus:
        layout, selected = self.canvas.placed, tuple(self.canvas.emphasis.selected)
        if selected and (work := layout.work_of(selected[-1])):
            return Focus(self.view, selected, layout.bars[work[0]].row, layout.bars[work[0]].start)
        return Focus(self.view, selected)

    def _limit(self, low: float, high: float, shortest: float) -> None:
        """Set how far the view can pan, and the shortest stretch that it can zoom in on."""
        self._limits, self._shortest = (low, high), min(shortest, high - low)
        self.canvas.box.setLimits(xMin=low, xMax=high)

    def _follow_range(self) -> None:
        self._size_scroll_bars()
        self.canvas.redraw()

    def _follow_size(self) -> None:
        self._size_scroll_bars()

    def _size_scroll_bars(self) -> None:
        frame, (low, high) = self.canvas.frame, self._limits
        per_tick = _SCROLL_STEPS / (high - low)
        page = min(_SCROLL_STEPS, round((frame.end - frame.begin) * per_tick))
        self._across.blockSignals(True)
        size_scroll_bar(self._across, _SCROLL_STEPS - page, page)
        self._across.setValue(round((frame.begin - low) * per_tick))
        self._across.blockSignals(False)
        hidden = math.floor(self.canvas.placed.tops[-1] * frame.lane_height - frame.height)
        size_scroll_bar(self._down, max(0, hidden), round(frame.height))
        self._down.setVisible(hidden > 0)

    def _scroll_across(self, value: int) -> None:
        frame, (low, high) = self.canvas.frame, self._limits
        self.pan(frame.x(low + value / _SCROLL_STEPS * (high - low)))

    def _scroll_down(self, value: int) -> None:
        self.canvas.scrolled = value
        self.canvas.redraw()
