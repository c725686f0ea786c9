"""A widget of panels over one axis: what is on show, and how it is zoomed and scrolled."""

from collections.abc import Collection, Hashable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout

from ganttry.engine import Focus, Proposal
from ganttry.engine.charts import Marker, Plot

from ...widgets.parts import fill
from ..base import ChartView, Emphasis
from .painting import PaintedCanvas

_MOST_MAGNIFIED = 20


class PanelsView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self.canvas = PaintedCanvas()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFocusProxy(self.canvas)
        self.plot = self.canvas.plot
        """As it stands, while the canvas may show a preview."""
        self._is_fresh = True
        fill(QVBoxLayout(self), [self.canvas])

    def present(self, chart: Plot) -> None:
        if self._is_fresh or chart.length != self.plot.length:
            self._is_fresh, self.canvas.span = False, (0, chart.length)
        self.plot = chart
        self.end_drag()

    def emphasise(self, emphasis: Emphasis) -> None:
        self.canvas.emphasis = emphasis
        self.canvas.draw_lines()
        self.canvas.viewport().update()

    def preview(self, proposal: Proposal | None) -> None:
        self.canvas.proposal = proposal
        self.canvas.viewport().update()
        if proposal and proposal.plot:
            self.canvas.present(proposal.plot, keep_scales=True)

    def end_drag(self) -> None:
        self.canvas.proposal = None
        self.canvas.present(self.plot)

    def rewind(self) -> None:
        self._is_fresh = True

    def fit(self) -> None:
        self.show_span(0, self.plot.length)

    def span_in_view(self) -> tuple[float, float]:
        return self.canvas.span

    def zoom(self, factor: float, about: float | None = None) -> None:
        begin, end = self.canvas.span
        about = (begin + end) / 2 if about is None else about
        width = max((end - begin) / factor, self.plot.length / _MOST_MAGNIFIED)
        self.show_span(about - (about - begin) * width / (end - begin), width)

    def show_span(self, begin: float, width: float) -> None:
        width = min(width, self.plot.length)
        begin = max(0, min(begin, self.plot.length - width))
        self.canvas.span = begin, begin + width
        self.canvas.lay_out()

    def bring_in(self, position: float) -> None:
        begin, end = self.canvas.span
        if not begin <= position <= end:
            self.show_span(position - (end - begin) / 2, end - begin)

    def reveal(self, items: Sequence[Hashable]) -> None:
        if marker := next(filter(None, map(self.markers().get, items)), None):
            self.bring_in(marker.position)

    def items(self) -> Collection[Hashable]:
        return self.markers().keys()

    def markers(self) -> dict[Hashable, Marker]:
        """One for each item, from left to right."""
        found = (m for panel in self.plot.panels for m in panel.markers if m.item is not None)
        return {marker.item: marker for marker in sorted(found, key=lambda m: m.position)}

    def focus(self) -> Focus:
        return Focus(self.view, tuple(self.canvas.emphasis.selected))
