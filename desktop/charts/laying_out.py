"""The slow half of showing a chart, which needs no widget and so runs off the window's thread."""

from importlib import import_module

from ganttry.engine.charts import Gantt, Grid, Listing, Paths, Plot

from .gantt.layout import Layout
from .gantt.style import Style
from .paths.layout import PathLayout

Chart = Gantt | Grid | Listing | Plot
LaidOut = Layout | Grid | Listing | Plot


def lay_out(chart: Chart, style: Style) -> LaidOut:
    for slow_to_import in ("pyqtgraph", "numpy.ma"):  # which drawing it will need
        import_module(slow_to_import)
    if isinstance(chart, Paths):
        return PathLayout(chart)
    return Layout(chart, style=style) if isinstance(chart, Gantt) else chart
