"""The slow half of showing a chart, which needs no widget and so runs off the window's thread."""

from importlib import import_module

from ganttry.engine._pictures import HeatMap
from ganttry.engine.charts import Gantt, Grid, Listing, Paths, Plot

from .gantt.layout import Layout
from .gantt.style import Style
from .paths.layout import PathLayout

Chart = Gantt | Grid | Listing | Plot | HeatMap
LaidOut = Layout | Grid | Listing | Plot | HeatMap


def import_for_drawing() -> None:
    """What is slow to import, and would otherwise be imported on the window's thread."""
    for name in ("pyqtgraph", "numpy.ma"):
        import_module(name)


def lay_out(chart: Chart, style: Style) -> LaidOut:
    import_for_drawing()
    if isinstance(chart, Paths):
        return PathLayout(chart)
    return Layout(chart, style=style) if isinstance(chart, Gantt) else chart
