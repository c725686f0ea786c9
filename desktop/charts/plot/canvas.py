"""The pyqtgraph scene: a view box for each panel."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGraphicsView

from ganttry.engine.charts import Line, Plot

from ...widgets import theme
from .layout import PlotLayout


class Canvas(pg.GraphicsView, PlotLayout):  # type: ignore[misc]
    def __init__(self) -> None:
        self._boxes: list[pg.ViewBox] = []
        super().__init__(background=None)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)

    def present(self, plot: Plot, *, keep_scales: bool = False) -> None:
        self.scale_to(plot, keep_scales=keep_scales)
        while len(self._boxes) < len(plot.panels):
            self._boxes.append(pg.ViewBox(enableMouse=False, enableMenu=False))
            self._boxes[-1].disableAutoRange()
            self.addItem(self._boxes[-1])
        self.draw_lines()
        self.lay_out()

    def draw_lines(self) -> None:
        for box in self._boxes:
            box.clear()
        for box, panel in zip(self._boxes, self.plot.panels, strict=False):
            for line in panel.lines:
                if line.points and (line.item is None or line.item in self.emphasis.selected):
                    box.addItem(self._curve(line), ignoreBounds=True)

    def lay_out(self) -> None:
        self.place()
        for box, area, top in zip(self._boxes, self.areas, self.tops, strict=False):
            box.setGeometry(area)
            box.setRange(xRange=self.span, yRange=(0, top), padding=0)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.lay_out()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.draw_lines()

    def _curve(self, line: Line) -> pg.PlotCurveItem:
        shade, (xs, ys) = self.shade(line.group), zip(*line.points, strict=True)
        style = Qt.PenStyle.SolidLine if line.item is None else Qt.PenStyle.DashLine
        width = 1.2 if line.shaded or line.item is not None else 2
        pen = pg.mkPen(theme.line_colour(shade), width=width, style=style)
        curve = pg.PlotCurveItem(list(xs), list(ys), pen=pen, antialias=True)
        if line.shaded:
            curve.setFillLevel(0)
            curve.setBrush(theme.colour(theme.GROUP_COLOURS[shade], 0.68))
        return curve
