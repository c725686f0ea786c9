"""One of the desk's views at a time, chosen by its tabs or, if they would not fit, from a list."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QTabBar, QWidget

from ganttry.engine import Desk

from ..widgets.parts import fill, literal
from .base import ChartView
from .gantt.layout import Layout
from .host import ChartHost
from .laying_out import LaidOut

_ROOM_FOR_LETTERS, _PIXELS_PER_LETTER, _FEW_LETTERS = 50, 21, 40
"""Tabs with more than a few letters need a pane that wide for each, beside the tools."""
_WIDEST_CHOICE = 300


class Pane(ChartHost):
    """Its owner places the `chooser`. `chart` is the widget on show, or None if there is none."""

    switched = Signal()
    """The planner has chosen another `view`, which is yet to be presented."""

    def __init__(self) -> None:
        super().__init__()
        self.view = ""
        self.chart: ChartView | None = None
        self._names: Sequence[str] = ()
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.currentChanged.connect(self._switch)
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setMaximumWidth(_WIDEST_CHOICE)
        self.choice.activated.connect(self.tabs.setCurrentIndex)
        self.chooser = QWidget()
        fill(QHBoxLayout(self.chooser), [self.tabs, self.choice])

    def present(self, desk: Desk, views: Sequence[str], laid_out: Callable[[str], LaidOut]) -> None:
        """Show the chosen view or, if it is not among these, the first."""
        self.chart = None
        if views:
            self.view = self.view if self.view in views else views[0]
            self._list(views)
            chart = laid_out(self.view)
            widget = self.view_for(chart.chart if isinstance(chart, Layout) else chart)
            widget.desk, widget.view = desk, self.view
            widget.present(chart)
            self.chart = widget

    def next_view(self) -> None:
        if self.chart:
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % len(self._names))

    def rewind(self) -> None:
        self.view = ""
        super().rewind()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._choose_tabs_or_list()

    def _choose_tabs_or_list(self) -> None:
        room = min(_ROOM_FOR_LETTERS, max(_FEW_LETTERS, self.width() // _PIXELS_PER_LETTER))
        is_crowded = sum(map(len, self._names)) > room
        self.tabs.setVisible(not is_crowded)
        self.choice.setVisible(is_crowded)

    def _list(self, views: Sequence[str]) -> None:
        self.tabs.blockSignals(True)
        if tuple(views) != self._names:
            self._names = tuple(views)
            self._choose_tabs_or_list()
            self.choice.clear()
            self.choice.addItems(list(views))
            while self.tabs.count():
                self.tabs.removeTab(0)
            for view in views:
                self.tabs.addTab(literal(view))
        self.tabs.setCurrentIndex(views.index(self.view))
        self.choice.setCurrentIndex(views.index(self.view))
        self.tabs.blockSignals(False)

    def _switch(self, at: int) -> None:
        self.view = self._names[at]
        self.switched.emit()
