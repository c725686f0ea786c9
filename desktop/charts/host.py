"""The place where a chart is shown, in the widget for its type."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from ganttry.engine._pictures import HeatMap, Matrix, Network
from ganttry.engine.charts import Gantt, Grid, Listing, Paths, Plot
from ganttry.engine.tables import Clock

from .base import ChartView
from .heat_map import HeatMapView
from .listing import ListingView
from .matrix import MatrixView
from .network import NetworkView

_LEAST_HEIGHT = 60
"""Whatever a chart would like, it must not push the window off a small screen."""


def _gantt_view() -> ChartView:
    from .gantt.view import GanttView  # pyqtgraph is not needed for the first screen

    return GanttView()


def _grid_view() -> ChartView:
    from .grid.view import GridView

    return GridView()


def _paths_view() -> ChartView:
    from .paths.view import PathsView

    return PathsView()


def _plot_view() -> ChartView:
    from .plot.view import PlotView

    return PlotView()


VIEWS: dict[type, Callable[[], ChartView]] = {
    Gantt: _gantt_view,
    Grid: _grid_view,
    HeatMap: HeatMapView,
    Listing: ListingView,
    Matrix: MatrixView,
    Network: NetworkView,
    Paths: _paths_view,
    Plot: _plot_view,
}


class ChartHost(QStackedWidget):
    created = Signal(object)
    """A `ChartView` made for a type of chart not seen before, to be connected to."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(_LEAST_HEIGHT)
        self.views: dict[type, ChartView] = {}

    def view_for(self, chart: object) -> ChartView:
        """Bring the widget for this type of chart to the front."""
        if type(chart) not in self.views:
            self.views[type(chart)] = view = VIEWS[type(chart)]()
            self.addWidget(view)
            self.created.emit(view)
        view = self.views[type(chart)]
        self.setCurrentWidget(view)
        return view

    def prepare(self) -> None:
        """Use a pause to build the widget that is slowest to import."""
        if not self.views:
            self.view_for(Gantt(Clock(), (), ()))

    def rewind(self) -> None:
        for view in self.views.values():
            view.rewind()
