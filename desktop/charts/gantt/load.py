"""The strip under the bars that shows one load or stock against its limits."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QToolTip, QVBoxLayout, QWidget

from ganttry.engine.charts import Curve

from ...widgets import theme
from ...widgets.parts import fill, label, tip
from .canvas import Canvas
from .curves import CurvePainter

_HEIGHT = 74


class LoadStrip(QWidget):
    """It shows the times that the canvas does."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._curves: Sequence[Curve] = ()
        self._shown = CurvePainter(Curve("", ()))
        self.choice = QComboBox(maxVisibleItems=20)
        self.choice.activated.connect(self._choose)
        self.summary = label(tone="muted", scale=0.9, wrap=True)
        self._side = QWidget()
        fill(QVBoxLayout(self._side), [self.choice, self.summary, None], margin=5, gap=3)
        fill(QHBoxLayout(self), [self._side, None]).setContentsMargins(0, 1, 0, 0)
        self.setFixedHeight(_HEIGHT)

    def present(self, curves: Sequence[Curve]) -> None:
        self._curves = curves
        self._side.setFixedWidth(self._canvas.names_width)
        names = [curve.name for curve in curves]
        if names != [self.choice.itemText(at) for at in range(self.choice.count())]:
            chosen = self.choice.currentText()
            self.choice.clear()
            self.choice.addItems(names)
            self.choice.setCurrentText(chosen)
            self.choice.view().setMinimumWidth(self.choice.view().sizeHintForColumn(0) + 30)
        self._choose()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, colours = self._canvas.frame, theme.current()
        box = QRectF(0, 0, frame.width, self.height())
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, QColor(colours.line))
            painter.translate(self._canvas.names_width, 0)
            painter.setClipRect(box)
            painter.setFont(self._canvas.small_font)
            self._shown.paint(painter, frame, box)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() != QEvent.Type.ToolTip:
            return super().event(event)
        time = self._canvas.time_at(event.pos().x() - self._canvas.names_width)
        if time is not None:
            title = f"{self._shown.curve.name}, {self._canvas.when(time)}"
            QToolTip.showText(event.globalPos(), tip(title, self._shown.facts_at(time)), self)
        return True

    def _choose(self) -> None:
        if self._curves:
            self._shown = CurvePainter(self._curves[self.choice.currentIndex()])
            self.choice.setToolTip(tip(f"The curve on show: {self._shown.curve.name}"))
            self.summary.setText(self._shown.summary().capitalize())
            self.update()
