"""The key to the ways in which this chart's bars are drawn."""

import numpy as np
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ganttry.engine._chart_extras import extras
from ganttry.engine.charts import Bar, Gantt, Look, Row
from ganttry.engine.tables import Clock

from ...widgets import theme
from ...widgets.parts import tip
from ...widgets.text import scaled
from .bars import paint_bars, paint_downtime
from .layout import Frame, Layout

_SAMPLE, _GAP = 18, 12
DOWNTIME = "Down or absent"
_NAMES = {
    Look.UNATTENDED: "Unattended",
    Look.PAUSE: "Paused",
    Look.SETUP: "Changeover",
    Look.OWN_SETUP: "Setup",
    Look.BLOCKED: "Blocked",
    Look.OUTSIDE: "At a supplier",
    Look.SERVICE: "Maintenance",
    Look.DONE: "Done",
}


def signs(layout: Layout, alert: str) -> list[tuple[str, Look, bool, bool]]:
    """The ways of drawing that occur, by name, each with its look and whether late or pinned."""
    looks = [
        (name, look, False, False) for look, name in _NAMES.items() if layout.has_look(look).any()
    ]
    late, pinned = (alert, Look.WORK, True, False), ("Pinned", Look.WORK, False, True)
    is_coloured = layout.colour_by is not None and alert in layout.shades
    return (
        looks
        + [late] * bool(layout.late.any() and not is_coloured)
        + [pinned] * bool(layout.pinned.any())
    )


def named_shades(layout: Layout) -> dict[str, int]:
    """Colours are named only while each stands for one thing."""
    shades = layout.shades
    is_telling = len(shades) > 1 or layout.colour_by
    return shades if is_telling and len(set(shades.values())) == len(shades) else {}


def remarks(layout: Layout) -> list[str]:
    """What the style does to the chart, where its samples do not show that."""
    found = [f"Only {layout.style.filter_in_words}"] if layout.style and layout.filter_by else []
    if layout.colour_by and not named_shades(layout):
        found.append(f"Coloured by {layout.colour_by.name.lower()}")
    return found


class Legend(QWidget):
    """Its samples are a little chart of their own, in which a tick is a pixel."""

    def __init__(self) -> None:
        super().__init__()
        self.setFont(scaled(self.font(), 0.85))
        self._samples: list[Bar] = []
        self._shades: list[int] = []
        self._has_downtime = False
        self._remark = 0, ""

    def describe(self, layout: Layout, alert: str = "Late", remark: str = "") -> None:
        """`alert` is what a red underline means here, and the `remark` follows the samples."""
        self._samples, x = [], _GAP
        shades = named_shades(layout) if layout.colour_by else {}
        self._shades = list(shades.values())
        remark = remark or ". ".join(remarks(layout))
        colours = [(name, Look.WORK, False, False) for name in shades]
        down = [(DOWNTIME, Look.WORK, False, False)] * bool(extras(layout.chart).downtimes)
        self._has_downtime = bool(down)
        for name, look, late, pinned in (*colours, *signs(layout, alert), *down):
            self._samples.append(Bar(name, "", x, x + _SAMPLE, "", "", look, late, pinned))
            x += _SAMPLE + 4 + self.fontMetrics().horizontalAdvance(name) + _GAP
        self._remark = x, remark
        self.setMaximumWidth(
            x + (self.fontMetrics().horizontalAdvance(remark) + _GAP) * bool(remark)
        )
        self.setFixedHeight(self.fontMetrics().height() + 8 if self._samples or remark else 0)
        self.setToolTip(tip("\n".join([*shades, remark]).strip()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        samples = Layout(Gantt(Clock(), [Row("")], self._samples))
        frame = Frame(0, self.width(), self.width(), self.height(), self.height() - 4, -2)
        with QPainter(self) as painter:
            samples.shade[: len(self._shades)] = self._shades
            bars = np.arange(len(self._samples) - self._has_downtime)
            paint_bars(painter, samples, frame, bars)
            paint_downtime(painter, samples.boxes(frame, range(len(bars), len(self._samples))))
            painter.setPen(QColor(theme.current().muted))
            for x, words in [
                *((bar.end + 4, str(bar.item)) for bar in self._samples),
                self._remark,
            ]:
                painter.drawText(x, self.fontMetrics().ascent() + 4, words)
