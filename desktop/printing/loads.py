"""The rows and the key of a Gantt chart's loads."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from ganttry.engine.charts import Curve, Row

from ..charts.gantt.curves import CurvePainter
from ..charts.gantt.layout import Array
from ..charts.paths.lines import draw_lines
from ..widgets import theme


def load_row(curve: Curve) -> Row:
    """Its name ends in a space, so that it is never that of a row with bars."""
    return Row(f"{curve.name} ", note=CurvePainter(curve).summary())


def paint_limit_sign(painter: QPainter, at: Array) -> None:
    line = np.hstack((at - (9, 0), at + np.array((9, 0))))
    draw_lines(painter, line, theme.current().muted, 1, Qt.PenStyle.DashLine)
