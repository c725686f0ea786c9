"""The key to the ways in which this chart's bars are drawn."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ganttry.engine.charts import Bar, Gantt, Look, Row
from ganttry.engine.tables import Clock

from ...widgets import theme
from ...widgets.text import scaled
from .bars import paint_bars
from .layout import Frame, Layout

_SAMPLE, _GAP = 18, 12
_NAMES = {
    Look.UNATTENDED: "Unattended",
    Look.PAUSE: "Paused",
    Look.SETUP: "Changeover",
    Look.SERVICE: "Maintenance",
    Look.DONE: "Done",
}


def signs(layout: Layout, alert: str) -> list[tuple[str, Look, bool, bool]]:
    """The ways of drawing that occur, by name, each with its look and whether late or pinned."""
    looks = [
        (name, look, False, False) for look, name in _NAMES.items() if layout.has_look(look).any()
    ]
    late, pinned = (alert, Look.WORK, True, False), ("Pinned", Look.WORK, False, True)
    return looks + [late] * bool(layout.late.any()) + [pinned] * bool(layout.pinned.any())


class Legend(QWidget):
    """Its samples are a little chart of their own, in which a tick is a pixel."""

    def __init__(self) -> None:
        super().__init__()
        self.setFont(scaled(self.font(), 0.85))
        self._samples: list[Bar] = []
        self._remark = 0, ""

    def describe(self, layout: Layout, alert: str = "Late", remark: str = "") -> None:
        """`alert` is what a red underline means here, and the `remark` follows the samples."""
        self._samples, x = [], _GAP
        for name, look, late, pinned in signs(layout, alert):
            self._samples.append(Bar(name, "", x, x + _SAMPLE, "", "", look, late, pinned))
            x += _SAMPLE + 4 + self.fontMetrics().horizontalAdvance(name) + _GAP
        self._remark = x, remark
        self.setMaximumWidth(
            x + (self.fontMetrics().horizontalAdvance(remark) + _GAP) * bool(remark)
        )
        self.setFixedHeight(self.fontMetrics().height() + 8 if self._samples or remark else 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        samples = Layout(Gantt(Clock(), [Row("")], self._samples))
        frame = Frame(0, self.width(), self.width(), self.height(), self.height() - 4, -2)
        with QPainter(self) as painter:
            paint_bars(painter, samples, frame, samples.visible(frame))
            painter.setPen(QColor(theme.current().muted))
            for x, words in [
                *((bar.end + 4, str(bar.item)) for bar in self._samples),
                self._remark,
            ]:
                painter.drawText(x, self.fontMetrics().ascent() + 4, words)
