"""One of the desk's views at a time, chosen by its tabs."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabBar

from ganttry.engine import Desk

from ..parts import literal
from .base import ChartView
from .host import ChartHost


class Pane(ChartHost):
    """Its owner places the `tabs`. `chart` is the widget on show, or None if there is none."""

    switched = Signal()
    """The planner has chosen another `view`, which is yet to be presented."""

    def __init__(self) -> None:
        super().__init__()
        self.view = ""
        self.chart: ChartView | None = None
        self._names: Sequence[str] = ()
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.currentChanged.connect(self._switch)

    def present(self, desk: Desk, views: Sequence[str]) -> None:
        """Show the chosen view or, if it is not among these, the first."""
        self.chart = None
        if views:
            self.view = self.view if self.view in views else views[0]
            self._list(views)
            chart = desk.chart(self.view)
            self.chart = self.view_for(chart)
            self.chart.desk, self.chart.view = desk, self.view
            self.chart.present(chart)

    def next_view(self) -> None:
        if self.chart:
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % len(self._names))

    def rewind(self) -> None:
        self.view = ""
        super().rewind()

    def _list(self, views: Sequence[str]) -> None:
        self.tabs.blockSignals(True)
        if tuple(views) != self._names:
            self._names = tuple(views)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for view in views:
                self.tabs.addTab(literal(view))
        self.tabs.setCurrentIndex(views.index(self.view))
        self.tabs.blockSignals(False)

    def _switch(self, at: int) -> None:
        self.view = self._names[at]
        self.switched.emit()
