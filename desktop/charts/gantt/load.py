"""The strip under the bars that shows one load against its limit."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QVBoxLayout, QWidget

from ganttry.engine.charts import Curve

from ...widgets import theme
from ...widgets.parts import fill, label, tip
from .fold import NO_FOLD, Fold

_HEIGHT = 74


class LoadStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._curves: Sequence[Curve] = ()
        self._until, self._fold = 0.0, NO_FOLD
        self.choice = QComboBox()
        self.choice.activated.connect(self._draw)
        self.peak = label(tone="muted", scale=0.9, wrap=True)
        self._side = QWidget()
        fill(QVBoxLayout(self._side), [self.choice, self.peak, None], margin=5, gap=3)
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self._load, self._limit = pg.PlotCurveItem(), pg.PlotCurveItem()
        self._box.addItem(self._load)
        self._box.addItem(self._limit)
        self._plot = pg.GraphicsView()
        self._plot.setFrameShape(QFrame.Shape.NoFrame)
        self._plot.setCentralItem(self._box)
        fill(QHBoxLayout(self), [self._side, self._plot]).setContentsMargins(0, 1, 0, 0)
        self.setFixedHeight(_HEIGHT)

    def present(self, curves: Sequence[Curve], until: float, names_width: int, fold: Fold) -> None:
        self._curves, self._until, self._fold = curves, until, fold
        self._side.setFixedWidth(names_width)
        names = [curve.name for curve in curves]
        if names != [self.choice.itemText(at) for at in range(self.choice.count())]:
            chosen = self.choice.currentText()
            self.choice.clear()
            self.choice.addItems(names)
            self.choice.setCurrentText(chosen)
            self.choice.view().setMinimumWidth(self.choice.view().sizeHintForColumn(0) + 30)
        self._draw()

    def show_times(self, begin: float, end: float) -> None:
        self._box.setXRange(self._fold.folded(begin), self._fold.folded(end), padding=0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        if not self._curves:
            return
        colours, curve = theme.current(), self._curves[self.choice.currentIndex()]
        peak, most = (max((value for _, value in s), default=0) for s in (curve.load, curve.limit))
        self.choice.setToolTip(tip(f"The load on show: {curve.name}"))
        self.peak.setText(f"Peak {peak:g} of {most:g}" if curve.limit else f"Peak {peak:g}")
        self._plot.setBackground(colours.base)
        wash = theme.colour(colours.accent, 0.35)
        self._load.setData(*self._steps(curve.load), pen=colours.accent, fillLevel=0, brush=wash)
        self._limit.setData(*self._steps(curve.limit), pen=colours.muted)
        self._box.setYRange(0, max(peak, most, 1) * 1.15, padding=0)

    def _steps(self, points: Sequence[tuple[int, float]]) -> tuple[object, object]:
        """The corners of the staircase, whose last step runs on to the end of the chart."""
        times, values = np.array(points, float).reshape(-1, 2).T
        ends = np.append(times[1:], times.max(initial=self._until))[: len(times)]
        return self._fold.folded(np.column_stack((times, ends)).ravel()), np.repeat(values, 2)
