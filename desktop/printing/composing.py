"""From what was asked for to the pages that show it."""

import os
import sys

from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QApplication

from ganttry.engine import InputError
from ganttry.engine.charts import Gantt, Grid, Listing, Paths

from ..charts.gantt.style import Style
from ..plan.trade_offs import points_of
from .drawing import Drawing
from .gantt import GanttDrawing
from .grid import GridDrawing
from .listing import ListingDrawing
from .pages import PagedDrawing
from .paths import PathsDrawing
from .plots import CurveDrawing, PlotDrawing
from .printout import TRADE_OFF, Printout


def prepare_to_draw() -> None:
    """Start Qt, with no use for a display. Raises InputError if it has no font to write with."""
    if QApplication.instance() is None:
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)  # the desktop's own would want a display
        platform = "windows" if sys.platform == "win32" else "offscreen"  # which finds fonts
        QApplication(["ganttry", "-platform", platform])
    if not QFontMetrics(QFont()).inFontUcs4(ord("A")):
        raise InputError(
            "No font is installed, so nothing can be written on the pages. On Debian or Ubuntu, "
            "install one with:\n\n    sudo apt-get install fonts-dejavu-core\n"
        )


def compose(printout: Printout) -> PagedDrawing:
    prepare_to_draw()
    return PagedDrawing(_drawing(printout), printout.title, printout.paper, printout.warning)


def _drawing(printout: Printout) -> Drawing:
    study, span = printout.study, printout.span
    if printout.name == TRADE_OFF and printout.trade_offs:
        points = points_of(printout.trade_offs)
        in_use = (point for point in points if point.study.schedule == study.schedule)
        return CurveDrawing(points, next(in_use, None))
    chart = printout.content
    conflicts = {item for p in study.problems if not p.warning for item in p.items}
    if isinstance(chart, Listing):
        return ListingDrawing(chart)
    if isinstance(chart, Paths):
        return PathsDrawing(chart, span, conflicts)
    if isinstance(chart, Gantt):
        return GanttDrawing(chart, span, conflicts, printout.style or Style())
    return (
        GridDrawing(chart, span, conflicts) if isinstance(chart, Grid) else PlotDrawing(chart, span)
    )
